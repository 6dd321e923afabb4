using System.Text.Json.Nodes;
using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Tests;

/// <summary>
/// WrittenInMidDay/ holds what version 0.2.0 stored of a mission whose three satellites have uplinks. Each has heard one upload. At the
/// clock, S1 is in the middle of hearing its second, and all have another to come.
/// </summary>
public sealed class MidDayStoreTests(SharedServers servers) : IDisposable
{
    private static readonly string Written = Path.Combine(Pinned.Repository, "tests", "pipeline", "Store", "WrittenInMidDay", "0.2.0");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("sqlite")]
    [InlineData("mongodb")]
    public async Task AMissionWithUploadsUnderWay_OpensWholeAndGoesOn(string kind)
    {
        var (written, address) = (Path.Combine(Written, kind), await RestoreAsync(kind));
        await using var system = await LiveSystem.StartAsync($"--store={address}");
        foreach (var (file, path) in new[] { ("mission.json", "missions/tiny"), ("schedule.json", "missions/tiny/schedule") })
        {
            EarlierVersionTests.AssertWithin(
                JsonNode.Parse(File.ReadAllText(Path.Combine(written, file))), JsonNode.Parse(await system.Http.GetStringAsync(path)));
        }

        var old = ScheduleReader.ReadFile(Path.Combine(written, "schedule.json"));
        await Command.SucceedsAsync("audit", address);
        var due = await system.GetAsync<List<SatelliteUpload>>("missions/tiny/uploads");
        Assert.Equal(old.Uplinks.Select(uplink => uplink.Contact), due.Select(upload => upload.Contact));

        // S0's upload fails, and the others' arrive.
        var failure = Tiny.Event(EventTypes.UploadFailed, new ActivityFailure(old.Uplinks[0].Contact), 320);
        var (mission, second, _) = await system.PlanAsync(failure);
        Assert.Empty(FrozenPastCheck.Violations(mission, old, second, second.FrozenUntil.Value));
        Assert.Equal(Before(old, old.Record.Clock), Before(second, old.Record.Clock));
        Assert.Equal(
            Before(old, Tiny.At(320)).Where(each => each.Satellite != "S0"),
            Before(second, Tiny.At(320)).Where(each => each.Satellite != "S0"));
        Assert.Equal(["S0"], second.Record.Satellites.Where(LacksAnUpload).Select(record => record.Satellite));

        var (_, third, _) = await system.PlanAsync(
            Tiny.Event(EventTypes.TargetsAdded, new TargetList([.. Tiny.Mission().Targets.Skip(66)]), 330),
            Tiny.Event(EventTypes.HorizonMoved, new Horizon(Tiny.At(330), Tiny.At(700)), 330));
        Assert.All(third.Uplinks, uplink =>
            Assert.Contains(third.Activities, each => each.Satellite == uplink.Satellite && each.Start > uplink.HeardAt));
        Assert.All(third.Activities.Where(each => each.Station is not null && each.Start > Tiny.At(360)), contact =>
            Assert.NotNull(contact.Files));
        await Command.SucceedsAsync("audit", address);
    }

    private static bool LacksAnUpload(SatelliteRecord record) => record.Commands.Any(command => command.LossReason == LossReason.NeverSent);

    private static List<Activity> Before(Schedule schedule, DateTimeOffset moment) =>
        [.. schedule.Activities.Where(activity => activity.End <= moment).Select(activity => activity with { DeliveredAt = null })];

    private async Task<string> RestoreAsync(string kind)
    {
        if (kind == "sqlite")
        {
            File.Copy(Path.Combine(Written, kind, "store.db"), folder["store.db"]);
            return $"sqlite:{folder["store.db"]}";
        }

        var (mongo, database) = (await servers.MongoAsync(), SharedServers.NewDatabaseName());
        await mongo.ImportAsync(database, Path.Combine(Written, kind));
        return mongo.AddressOf(database);
    }
}
