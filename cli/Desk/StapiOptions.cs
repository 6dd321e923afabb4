using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orbitflow.Cli.Operations;
using Orbitflow.Contracts;

namespace Orbitflow.Cli.Desk;

/// <summary>The argument and options that make up a STAPI request.</summary>
internal sealed class StapiOptions
{
    private readonly Argument<string> mission = new("MISSION") { Description = "The mission's id." };
    private readonly Option<double?> lat = new("--lat") { Description = "A point's latitude.", HelpName = "DEG" };
    private readonly Option<double?> lon = new("--lon") { Description = "Its longitude.", HelpName = "DEG" };
    private readonly Option<DateTimeOffset?> from = Options.Time("--from", "The earliest time. By default, the mission's clock.");
    private readonly Option<DateTimeOffset?> to = Options.Time("--to", "The latest time.");
    private readonly Option<string?> file = new("--request")
    {
        Description = "A STAPI request body, for a polygon or a filter. The other options override it.",
        HelpName = "FILE",
    };

    private readonly Option<string?> product = new Option<string?>("--product") { Description = "By default, as the geometry says." }
        .AcceptOnlyFromAmong("point", "stereo", "area");

    private readonly Option<string> url = ClientCommands.Url();

    public StapiOptions(Command command)
    {
        command.Add(mission);
        foreach (var option in new Option[] { lat, lon, from, to, file, product, url })
        {
            command.Add(option);
        }
    }

    public JsonObject Body(ParseResult command)
    {
        var body = command.GetValue(file) is { } path ? Read(path) : [];
        body["geometry"] = (command.GetValue(lat), command.GetValue(lon)) switch
        {
            ({ } north, { } east) when double.IsFinite(north + east) =>
                new JsonObject { ["type"] = "Point", ["coordinates"] = new JsonArray(east, north) },
            (null, null) when body["geometry"] is JsonObject geometry => geometry.DeepClone(),
            _ => throw new CommandException("give both --lat and --lon as numbers, or a --request with a geometry"),
        };
        var given = body["datetime"]?.ToString().Split('/') is [_, _] ends ? ends : ["..", ".."];
        if (body["datetime"] is null || command.GetValue(from) is not null || command.GetValue(to) is not null)
        {
            string End(Option<DateTimeOffset?> end, string otherwise) =>
                command.GetValue(end) is { } time ? OrbitflowJson.FormatTime(time) : otherwise;
            body["datetime"] = $"{End(from, given[0])}/{End(to, given[1])}";
        }

        return body;
    }

    public async Task<JsonObject> PostAsync(ParseResult command, string collection, JsonObject body)
    {
        var kind = command.GetValue(product) ?? (body["geometry"]!["type"]?.ToString() == "Point" ? "point" : "area");
        using var client = ClientCommands.Connect(command.GetRequiredValue(url));
        return await client.PostStapiAsync(command.GetRequiredValue(mission), kind, collection, body);
    }

    private static JsonObject Read(string path)
    {
        try
        {
            using var text = new MemoryStream(TextFile.ReadAsUtf8(path));
            return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject
                ?? throw new CommandException($"{path} must hold a JSON object");
        }
        catch (JsonException fault)
        {
            throw new CommandException($"{path} is not JSON: {fault.Message}");
        }
    }
}
