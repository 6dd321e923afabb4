using Orbitflow.Artifacts;
using Orbitflow.Publisher;
using Orbitflow.Publisher.Tests;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

/// <summary>Events that mix the rules in awkward ways. Each must get a schedule, and the right one.</summary>
[Trait("Speed", "Slow")]
public class KeepsReplanningTests
{
    private static readonly Mission Alone = TwoPasses.Mission(uplink: null);

    [Fact]
    public async Task APinBeyondTheHorizon_WaitsAndIsThenKept()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Alone));
        var later = TargetUnder("later", 3000, score: 0) with { Start = At(2500), MinSunElevationDeg = -90 };

        var (_, waiting, _) = await system.PlanAsync(Order(100, later), Say(100, "activity.pinned", "{'target':'later'}"));
        var (_, rolled, _) = await system.PlanAsync(Roll(1700, 3600));

        Assert.Contains("waits for a later horizon", Assert.Single(waiting.SuspendedPins).Reason);
        Assert.Contains(rolled.Activities, activity => activity.Target == "later");
    }

    [Fact]
    public async Task APinnedRepeatThatHasBeenFlown_OutlastsARoll()
    {
        await using var system = await LiveSystem.StartAsync();
        var daily =
            Alone.WithTarget("t1", order => order with { Start = At(0), Repeat = new(86_400) }) with { Pinned = [new() { Target = "t1" }] };
        await system.PlanAsync(Tiny.Submit(daily));

        var (mission, _, _) = await system.PlanAsync(Roll(600, 2400), Tick(700));

        Assert.Empty(mission.Pinned);
    }

    [Fact]
    public async Task APinThatAnotherMissionsBookingBlocks_IsToldSo()
    {
        await using var system = await LiveSystem.StartAsync();
        var shared = Equator.Mission.WithStation(station => station with { Shared = true }) with { Satellites = [A] };
        var (_, others, _) = await system.PlanAsync(Tiny.Submit(shared with { Id = "other" }));
        await system.PlanAsync(Tiny.Submit(shared));
        var booked = others.Activities.First(activity => activity.Station is not null);

        var (_, schedule, _) = await system.PlanAsync(
            Say(0, "activity.pinned", new ActivityRule { Satellite = "A", Station = "gs", Start = booked.Start, End = booked.End }));

        Assert.Contains("another mission", Assert.Single(schedule.SuspendedPins).Reason);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ALowBattery_DropsTheFrozenContact(bool isSteered)
    {
        await using var system = await LiveSystem.StartAsync();
        var power = new Power { CapacityWattHours = 50, MinWattHours = 10, IdleWatts = 4, SolarWatts = 20, DownlinkWatts = 300 };
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Alone.WithA(a => a with { Power = power, SteeredAntenna = isSteered })));
        var contact = first.Activities.First(activity => activity.Station is not null);

        var (_, schedule, _) = await system.PlanAsync(
            Say(Equator.Horizon.SecondsTo(contact.Start) - 90, "satellite.reported", "{'satellite':'A','batteryWattHours':8}"));

        Assert.Equal("the battery no longer allows it", schedule.FrozenLosses.Single(loss => loss.Activity.Id == contact.Id).Reason);
    }

    [Fact]
    public async Task ARollInASteeredContact_KeepsTheImagesThatAreToCome()
    {
        await using var system = await LiveSystem.StartAsync();
        var steered = Alone.WithA(a => a with { SteeredAntenna = true, MemoryMegabytes = 9000, InitialMemoryMegabytes = 8000 }) with
        {
            Targets = [TargetUnder("inside", 1000, score: 50)],
            Pinned = [new() { Satellite = "A", Station = "gs", Start = At(750), End = At(1100) }],
        };
        await system.PlanAsync(Tiny.Submit(steered));

        var (_, schedule, _) = await system.PlanAsync(Roll(780, 2400));

        Assert.Contains(schedule.Activities, activity => activity.Target == "inside");
        Assert.Contains(schedule.Activities, activity => activity.UnderWaySince == At(750) && activity.End == At(1100));
        Assert.Contains("\"planned\"", await system.Http.GetStringAsync("missions/equator/orders/inside"));
    }

    [Fact]
    public async Task ARollInASteeredContact_WithNoFreeze_CountsWhatItsRestSends()
    {
        await using var system = await LiveSystem.StartAsync();
        var steered = Alone.WithA(a => a with { SteeredAntenna = true, SettleSeconds = 0, InitialMemoryMegabytes = 1000 }) with
        {
            Planning = new() { FreezeSeconds = 0 },
            Targets = [],
        };
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(steered));
        var contact = Assert.Single(first.Activities);

        var (_, schedule, _) = await system.PlanAsync(Roll(Equator.Horizon.SecondsTo(contact.End) - 20, 2400));

        Assert.Equal(200, schedule.Activities.Sum(activity => activity.Megabytes).Value, 1e-3);
    }

    [Fact]
    public async Task ABrokenStereoSet_SparesThoseOfOtherPeriods()
    {
        await using var system = await LiveSystem.StartAsync();
        var order = TargetUnder("set", 400, score: 10) with
        {
            SizeMegabytes = 50,
            MinElevationDeg = 20,
            Start = At(0),
            Repeat = new(400),
            Stereo = new() { MaxSecondsApart = 100 },
        };
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Alone with { Planning = new() { FreezeSeconds = 600 }, Targets = [order] }));
        var views = first.Activities.Where(activity => activity.Target is not null).ToList();

        var (_, schedule, _) = await system.PlanAsync(
            Say(100, "satellite.down", new SatelliteAvailability("A", views[^1].Start.AddSeconds(-1), At(700))));

        Assert.Equal(4, views.Count);
        Assert.Equal(
            views[..2].Select(view => view.Id), schedule.Activities.Where(each => each.Target is not null).Select(view => view.Id));
    }

    [Fact]
    public async Task AViewThatWillBeLate_OfASetThatIsGivenUp_TakesNothingFromTheBound()
    {
        await using var system = await LiveSystem.StartAsync();
        var order = TargetUnder("set", 400, score: 10) with
        {
            MinElevationDeg = 20,
            DeliverWithinSeconds = 800,
            Stereo = new() { MaxSecondsApart = 100 },
        };
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Alone with { Targets = [order] }));
        var view = first.Activities.First(activity => activity.Target is not null);

        var (_, schedule, _) = await system.PlanAsync(Say(Equator.Horizon.SecondsTo(view.End) + 1, "satellite.down", "{'satellite':'A'}"));

        Assert.Equal(view.Id, Assert.Single(schedule.Activities).Id);
        Assert.Equal(schedule.Objective, schedule.Bound.Value, 1e-5);
    }

    [Fact]
    public async Task ASafeModeThatIsReportedAfterItsSatelliteHasLeft_StillErasesItsCommands()
    {
        await using var system = await LiveSystem.StartAsync();
        var idle = A with { Id = "idle", Outages = [new(At(0))] };
        await system.PlanAsync(Tiny.Submit(Alone with { Satellites = [.. Alone.Satellites, idle] }));
        await system.PlanAsync(Say(500, "satellites.removed", "{'ids':['A']}"), Roll(600, 2400));

        await system.PlanAsync(SafeMode(250, 260));
        var (_, schedule, _) = await system.PlanAsync(Tick(700));

        var commands = schedule.Record.Satellites.Single(own => own.Satellite == "A").Commands;
        Assert.Equal([null, LossReason.Erased], commands.Where(each => each.Activity.Target is not null).Select(each => each.LossReason));
    }

    [Theory]
    [InlineData("station.down", "station.up", "station.down", true)]
    [InlineData("station.down", "station.down", "station.up", false)]
    [InlineData("station.up", "station.up", "station.down", true)]
    public async Task EventsOfOneMoment_FollowTheirSequence_InAnyOrderOfArrival(string first, string second, string third, bool endsDown)
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Alone));
        var events =
            new[] { first, second, third }.Select((type, turn) => Say(100, type, "{'station':'gs'}") with { Sequence = $"{turn}" });

        var (_, schedule, _) = await system.PlanAsync([.. events.Reverse()]);

        Assert.Equal(endsDown, schedule.Activities.All(activity => activity.Station != "gs"));
    }

    [Fact]
    public async Task AnEventThatChangesNothing_IsAnsweredWithAWarning()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Alone));

        var receipt = await system.Client.PostAsync(Say(100, "station.up", "{'station':'gs'}"));

        Assert.Contains("changes nothing", Assert.Single(receipt.Warnings));
    }

    [Fact]
    public void APlanThatFailsItsCheck_IsCutDownToWhatPasses_AndSaysSo()
    {
        var overfull = new Plan { Activities = [.. Good[..2], Good[3]], Objective = 0, Bound = 20, StoppedBy = StopReason.Gap };

        var publication = Salvage.Publish(Alone, overfull, Publishing.WindowsOf(Alone), frozenUntil: null, basis: null);

        Assert.True(publication.Check.Passed);
        Assert.Equal(["t1", "t2"], publication.Schedule.Activities.Select(activity => activity.Target));
        Assert.StartsWith("The plan failed its check, so 1 of its activities", publication.Schedule.Warnings[0]);
    }
}
