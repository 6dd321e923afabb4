using Microsoft.AspNetCore.Http.HttpResults;
using Orbitflow.Contracts;
using Orbitflow.Input;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>Turns the files that an operator chooses in the console into the data of an event. It stores nothing.</summary>
internal sealed class FileRoutes(PlanningStore store)
{
    private const string ExamplePrefix = "example/";

    public void MapRoutes(IEndpointRouteBuilder routes) => routes.MapPost("/readings/{kind}", ReadAsync).ExcludeFromDescription();

    private static async Task<Dictionary<string, byte[]>> BytesOfAsync(IEnumerable<(string Name, Stream Content)> files)
    {
        Dictionary<string, byte[]> read = [];
        foreach (var (name, content) in files)
        {
            await using (content)
            {
                await content.ReadExactlyAsync(read[name] = new byte[content.Length]);
            }
        }

        return read;
    }

    private static IEnumerable<(string, Stream)> ExampleFiles() =>
        from name in typeof(FileRoutes).Assembly.GetManifestResourceNames()
        where name.StartsWith(ExamplePrefix, StringComparison.Ordinal)
        select (name[ExamplePrefix.Length..], typeof(FileRoutes).Assembly.GetManifestResourceStream(name)!);

    private static ProblemHttpResult Refusal(string cause) => TypedResults.Problem(cause, statusCode: StatusCodes.Status400BadRequest);

    /// <param name="kind">What the files hold.</param>
    /// <param name="request">With the files as a form.</param>
    /// <param name="main">The name of a mission's own file.</param>
    /// <param name="mission">The id of the mission that orders are for.</param>
    /// <param name="widthKm">Of the corridor along an outline's lines.</param>
    private async Task<IResult> ReadAsync(string kind, HttpRequest request, string? main, string? mission, double? widthKm)
    {
        try
        {
            var files = await BytesOfAsync(kind == "example" ? ExampleFiles()
                : request.HasFormContentType ? (await request.ReadFormAsync()).Files.Select(file => (file.FileName, file.OpenReadStream()))
                : []);
            var uploaded = new UploadedFiles(files);
            object? value = kind switch
            {
                _ when files.Count == 0 => null,
                "example" => uploaded.ReadMission("mission.json"),
                "mission" => uploaded.ReadMission(main ?? files.Keys.First()),
                "forecast" => uploaded.ReadForecast(),
                "outline" when widthKm is null or (> 0 and <= 1000) => uploaded.ReadOutline(widthKm),
                "orders" when await store.GetMissionAsync(mission ?? "") is { } record =>
                    uploaded.ReadOrders(await store.Artifacts.GetMissionAsync(record.Current.MissionArtifact)),
                _ => null,
            };
            return value is null
                ? Refusal("Send files of a mission, of a forecast, of an outline up to 1,000 km wide, or of a known mission's orders.")
                : TypedResults.Json(new { Value = value, uploaded.Warnings }, OrbitflowJson.Compact);
        }
        catch (Exception fault) when (fault is InputException or InvalidDataException)
        {
            return Refusal(fault.Message);
        }
    }
}
