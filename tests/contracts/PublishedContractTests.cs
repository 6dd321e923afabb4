using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Orbitflow.Tests;
using PublicApiGenerator;

namespace Orbitflow.Contracts.Tests;

public class PublishedContractTests
{
    private const string Down = """
        { "specversion": "1.0", "id": "42", "source": "/ground/norway", "type": "orbitflow.station.down",
          "subject": "walker-100", "time": "2021-08-01T19:00:00Z", "data": { "station": "norway" } }
        """;

    private static readonly Activity Image = new()
    {
        Id = "a",
        Type = ActivityType.Image,
        Satellite = "S",
        Target = "T",
        Start = DateTimeOffset.UnixEpoch,
        End = DateTimeOffset.UnixEpoch,
    };

    [Fact]
    public void PublicApi_IsPinned() =>
        Pinned.Matches(
            "tests/contracts/PublicApi.txt", typeof(Mission).Assembly.GeneratePublicApi(new() { IncludeAssemblyAttributes = false }));

    [Fact]
    public void Assembly_DependsOnTheFrameworkAlone() =>
        Assert.All(
            typeof(Mission).Assembly.GetReferencedAssemblies(),
            reference => Assert.StartsWith("System.", reference.Name, StringComparison.Ordinal));

    [Fact]
    public void Schemas_FollowTheTypes()
    {
        Matches("mission.schema.json", SchemaWriter.For(typeof(Mission)));
        Matches("schedule.schema.json", SchemaWriter.For(typeof(Schedule)));
        Matches("event.schema.json", SchemaWriter.ForEvents());
        Matches("asyncapi.json", SchemaWriter.AsyncApi());

        static void Matches(string file, JsonObject schema) =>
            Pinned.Matches($"contracts/schemas/{file}", schema.ToJsonString(OrbitflowJson.Indented));
    }

    [Fact]
    public void MissionSchema_AcceptsTheExamples()
    {
        var missions = Directory.GetFiles(Path.Combine(Pinned.Repository, "examples"), "*.json", SearchOption.AllDirectories)
            .Select(File.ReadAllText)
            .Where(text => text.Contains("\"horizon\"", StringComparison.Ordinal))
            .ToList();

        Assert.NotEmpty(missions);
        Assert.All(missions, mission => Assert.True(IsValid(SchemaWriter.For(typeof(Mission)), mission)));
        Assert.False(IsValid(SchemaWriter.For(typeof(Mission)), """{ "format": 1, "id": "no horizon", "satellites": [] }"""));
    }

    [Fact]
    public void ScheduleSchema_AcceptsWhatIsWritten()
    {
        var written = JsonSerializer.Serialize(new Schedule { Mission = "m", Objective = 1, Activities = [Image] }, OrbitflowJson.Compact);

        Assert.True(IsValid(SchemaWriter.For(typeof(Schedule)), written));
        Assert.False(IsValid(SchemaWriter.For(typeof(Schedule)), written.Replace("image", "nap", StringComparison.Ordinal)));
    }

    [Fact]
    public void EventSchema_HoldsEachTypeToItsData()
    {
        var published = new CloudEvent { Id = "m/1", Source = "/orbitflow", Type = EventTypes.SchedulePublished, Subject = "m" }
            .WithData(
                new SchedulePublication(
                    "m", 1, 1, [new("/s", "1", EventTypes.MissionSubmitted, 1)], ScheduleChange.Between([], [Image]), 1));

        Assert.True(IsValid(SchemaWriter.ForEvents(), Down));
        Assert.True(IsValid(SchemaWriter.ForEvents(), JsonSerializer.Serialize(published, OrbitflowJson.Compact)));
        Assert.False(IsValid(SchemaWriter.ForEvents(), Down.Replace("station.down", "satellite.down", StringComparison.Ordinal)));
    }

    private static bool IsValid(JsonObject schema, string json) => JsonSchema.FromText(schema.ToJsonString())
        .Evaluate(JsonElement.Parse(json, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true })).IsValid;
}
