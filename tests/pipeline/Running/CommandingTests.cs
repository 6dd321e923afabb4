using Orbitflow.Publisher.Tests;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

/// <summary>What a flight team sends up: uploads, calls and file lists, and the check of a replan against them.</summary>
public sealed class CommandingTests : IDisposable
{
    private static readonly Mission WithUplink = TwoPasses.Mission(new(20));
    private static readonly CloudEvent Urgent = Order(300, TargetUnder("urgent", 1200, score: 50));

    private static readonly Dictionary<string, (Func<Activity, Activity> Change, string Rule)> Forgeries = new()
    {
        ["a contact on board sends its files in another order"] =
            (each => each.Station == "gs" ? each with { Files = [.. each.Files.Reverse()] } : each, "files"),
        ["a new contact lists a file that is not next"] =
            (each => each.Station == "far" ? each with { Files = [new("A-t9", each.Megabytes.Value)] } : each, "files"),
        ["a call carries data"] = (each => each.Station == "far" ? each with { Call = true } : each, "call"),
        ["an image moves before the satellite has heard"] =
            (each => each.Target == "t2"
                ? each with { Id = "moved", Start = each.Start.AddSeconds(10), End = each.End.AddSeconds(10) }
                : each, "uplink"),
    };

    private readonly TempFolder folder = new();

    public static TheoryData<string> ForgeryNames => [.. Forgeries.Keys];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task AnUpload_HoldsAllFromWhenItIsHeard_AndNothingEarlier()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(WithUplink));
        Assert.Empty(await UploadsAsync(system));

        var (_, schedule, _) = await system.PlanAsync(Urgent);

        var upload = Assert.Single(await UploadsAsync(system));
        Assert.Equal(("A", "gs", schedule.Uplinks[0].HeardAt), (upload.Satellite, upload.Station, upload.HeardAt));
        Assert.All(upload.Commands, command => Assert.True(command.Time >= upload.HeardAt));
        Assert.Equal(
            schedule.Activities.Where(activity => activity.Start >= upload.HeardAt)
                .Select(activity => (activity.Id, activity.Files?.Count)),
            upload.Commands.Where(each => each.Command is CommandKind.Image or CommandKind.Downlink)
                .Select(each => (each.Activity, each.Files?.Count)));
        Assert.Contains(upload.Commands, command => command.Site == "urgent");
        await Command.SucceedsAsync("export", $"sqlite:{system.StoreFile}", "--format", "upload", "--out", folder["loads"]);
        Assert.Equal(Tiny.Json(upload), Tiny.Json(folder.Read<SatelliteUpload>(Path.Combine("loads", "A.json"))));
    }

    [Fact]
    public async Task ASatelliteWithNothingNewToHear_HasNoUpload()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(WithUplink));

        var (_, schedule, _) = await system.PlanAsync(Tick(300));

        Assert.True(Assert.Single(schedule.Uplinks).UpToDate);
        Assert.Empty(await UploadsAsync(system));
    }

    [Fact]
    public async Task AFailedUpload_GoesUpAgainInTheNextContact()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(WithUplink));
        var (_, told, _) = await system.PlanAsync(Urgent);

        var (_, after, _) = await system.PlanAsync(Say(1000, "upload.failed", new ActivityFailure(told.Uplinks[0].Contact)));

        Assert.DoesNotContain(after.Activities, activity => activity.Target == "urgent");
        Assert.Equal(800, after.Activities.Single(activity => activity.Id == told.Uplinks[0].Contact).Megabytes);
        Assert.Equal("far", after.Activities.Single(activity => activity.Id == after.Uplinks[0].Contact).Station);
    }

    [Fact]
    public async Task AfterSafeMode_ItDoesNothingUntilACallHasToldIt()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(WithUplink));

        var (_, schedule, _) = await system.PlanAsync(SafeMode(500, 700));

        var (call, heardAt) =
            (schedule.Activities.Single(activity => activity.Id == schedule.Uplinks[0].Contact), schedule.Uplinks[0].HeardAt);
        Assert.Equal((true, 0), (call.Call, call.Megabytes));
        Assert.DoesNotContain(
            schedule.Activities, activity => activity.Call != true && activity.Start > At(500) && activity.Start < heardAt);
        Assert.All(schedule.Activities.Where(activity => activity.Target is not null), image => Assert.True(image.DeliveredAt > heardAt));
    }

    [Fact]
    public async Task ALostRecorder_MakesItsOrdersWantedAgain()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(
            Tiny.Submit(Equator.Mission with { Planning = WithUplink.Planning, Targets = [TargetUnder("t", 400)], Satellites = [A] }));
        var image = first.Activities.Single(activity => activity.Target == "t");
        var follower = A with { Id = "C", Kepler = A.Kepler with { TrueAnomalyDeg = 270 } };
        var seconds = Equator.Horizon.SecondsTo(image.End) + 10;

        var (_, schedule, _) = await system.PlanAsync(
            Say(seconds, "satellites.added", new SatelliteEntries([follower])), SafeMode(seconds, 1700, recorderLost: true));

        Assert.Equal(["A", "C"], schedule.Activities.Where(activity => activity.Target == "t").Select(activity => activity.Satellite));
    }

    [Theory]
    [MemberData(nameof(ForgeryNames))]
    public async Task VerifyWithPrevious_FindsWhatTheSatelliteWasNotTold(string name)
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(WithUplink));
        var (mission, replan, _) = await system.PlanAsync(Order(200, TargetUnder("urgent", 1200, score: 50)));
        Task<Command> VerifyAsync(Schedule schedule) => Command.RunAsync(
            "verify", folder.Write("m.json", mission), folder.Write("s.json", schedule), "--previous", folder.Write("old.json", first));

        var forged = await VerifyAsync(replan with { Activities = [.. replan.Activities.Select(Forgeries[name].Change)] });

        Assert.Equal(0, (await VerifyAsync(replan)).ExitCode);
        Assert.Matches($"(?m)^{Forgeries[name].Rule}: ", forged.Output + forged.Error);
    }

    private static Task<List<SatelliteUpload>> UploadsAsync(LiveSystem system) =>
        system.GetAsync<List<SatelliteUpload>>("missions/equator/uploads");
}
