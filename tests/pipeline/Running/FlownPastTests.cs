using System.Net;
using Orbitflow.Flight;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class FlownPastTests
{
    [Fact]
    public async Task NewOrbitsAndAResubmission_LeaveWhatWasFlown()
    {
        await using var system = await LiveSystem.StartAsync();
        var mission = Tiny.Mission();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(mission));
        var elsewhere = new OrbitUpdate("S0", Kepler: mission.Satellites[0].Kepler with { TrueAnomalyDeg = 40 });

        var (_, second, _) = await system.PlanAsync(Tiny.Event(EventTypes.OrbitUpdated, elsewhere, 90));
        var (_, third, _) = await system.PlanAsync(Tiny.Submit(mission with { Targets = [] }) with { Time = Tiny.At(90) });

        Assert.True(Before(first, 90).Count > 10);
        Assert.Equal(Before(first, 90), Before(second, 90));
        Assert.Equal(Before(first, 90), Before(third, 90));
    }

    [Fact]
    public async Task ANewOrderUnderAnOldId_IsNotTakenForDone()
    {
        await using var system = await LiveSystem.StartAsync();
        var (mission, first, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var images = first.Activities.Where(activity => activity.Target is not null).ToList();
        var (done, later) = (images[0].Target, mission.Targets.Single(target => target.Id == images[^1].Target));

        var (_, edited, _) = await system.PlanAsync(Tiny.Add(mission.Targets.Single(each => each.Id == done) with { Score = 900 }, 60));
        var (_, replaced, _) = await system.PlanAsync(Tiny.Add(later with { Id = done, Score = 900 }, 61));

        Assert.Single(edited.Activities, image => image.Target == done);
        Assert.Equal(2, replaced.Activities.Count(image => image.Target == done));
    }

    [Fact]
    public async Task AContactReportedShort_LeavesTheRestOnBoard()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var contact = first.Activities.First(activity => activity.Megabytes > 500);
        var minutes = (contact.End - Tiny.Start).TotalMinutes;

        var (_, after, _) = await system.PlanAsync(Tiny.Event(EventTypes.ActivityReported, new ActivityReport(contact.Id, 1), minutes));

        Assert.Equal(1, after.Activities.Single(activity => activity.Id == contact.Id).Megabytes);
        bool WentDownInIt(Activity image) =>
            image.Satellite == contact.Satellite && image.DeliveredAt > contact.Start && image.DeliveredAt <= contact.End;
        Assert.Contains(first.Activities, WentDownInIt);
        Assert.DoesNotContain(after.Activities, WentDownInIt);
    }

    [Fact]
    public async Task ARoll_GivesTheImagesOnBoardTheirDeliveryTimes()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var onBoard = first.Activities.Where(image => image.Target is not null && image.DeliveredAt is null).Select(image => image.Id);

        var (mission, next, _) = await system.PlanAsync(Tiny.Event(EventTypes.HorizonMoved, new Horizon(Tiny.At(180), Tiny.At(400)), 180));

        Assert.NotEmpty(onBoard);
        Assert.Equal(onBoard.Order(), next.CarriedOver.Select(image => image.Id).Order());
        var delivered = next.CarriedOver.First(image => image.DeliveredAt is not null);
        var misstated = next with { CarriedOver = [delivered with { DeliveredAt = delivered.DeliveredAt.Value.AddMinutes(1) }] };
        Assert.Equal("delivery", Assert.Single(ScheduleChecker.Verify(mission, misstated).Violations).Rule);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ARollInMidContact_CountsTheContactInWhole(bool hasBatteryAndHealthRule)
    {
        await using var system = await LiveSystem.StartAsync();
        var plain = Tiny.Mission(satellites: 1);
        var satellite = hasBatteryAndHealthRule ? plain.Satellites[0] : plain.Satellites[0] with { Power = null, Contact = null };
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(plain with { Satellites = [satellite] }));
        var contact = first.Activities.First(activity => activity.Station is not null);
        var start = contact.Start.AddSeconds(plain.Planning.StepSeconds);

        var (rolled, _, _) = await system.PlanAsync(
            Tiny.Event(EventTypes.HorizonMoved, new Horizon(start, start.AddHours(3)), (start - Tiny.Start).TotalMinutes));

        Assert.Equal(contact.End, rolled.Satellites[0].ReadyAt);
        Assert.Equal(hasBatteryAndHealthRule, rolled.Satellites[0].Power?.InitialWattHours is not null);
    }

    [Fact]
    public async Task AnEarlyRoll_BooksNothingAsFlown()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));

        var (mission, schedule, _) =
            await system.PlanAsync(Tiny.Event(EventTypes.HorizonMoved, new Horizon(Tiny.At(180), Tiny.At(360)), 60.1));

        Assert.Equal(new(Tiny.At(60), Tiny.At(360)), mission.Horizon);
        Assert.DoesNotContain(schedule.Record.Satellites.SelectMany(Commands.Settled), flown => flown.Activity.Start > Tiny.At(60.1));
    }

    [Fact]
    public async Task AChange_WaitsForItsUplink()
    {
        await using var system = await LiveSystem.StartAsync();
        var plain = Tiny.Mission();
        var (_, first, _) = await system.PlanAsync(
            Tiny.Submit(plain with { Satellites = [.. plain.Satellites.Select(each => each with { Uplink = new(60) })] }));
        var urgent = plain.Targets.Select(target => target with { Id = $"urgent-{target.Id}", Score = 100 });

        var (mission, second, _) = await system.PlanAsync(Tiny.Event(EventTypes.TargetsAdded, new TargetList([.. urgent]), 1));

        Assert.Contains(second.Activities, image => image.Target?.StartsWith("urgent", StringComparison.Ordinal) == true);
        foreach (var uplink in second.Uplinks)
        {
            IEnumerable<string> Untold(Schedule schedule) =>
                schedule.Activities.Where(each => each.Satellite == uplink.Satellite && each.Start < uplink.HeardAt)
                    .Select(each => each.Id);
            Assert.Equal(Untold(first), Untold(second));
        }

        var recalled = second.Activities.First(image => image.Start > second.FrozenUntil && image.Target is not null);
        var hasty = second with { Activities = [.. second.Activities.Where(each => each != recalled)] };
        Assert.Empty(FrozenPastCheck.Violations(mission, first, second, second.FrozenUntil.Value));
        Assert.Equal("uplink", Assert.Single(FrozenPastCheck.Violations(mission, first, hasty, second.FrozenUntil.Value)).Rule);
    }

    [Fact]
    public async Task AContactThatNoStationAttends_StillKeepsItsSatelliteFromHearingACall()
    {
        await using var system = await LiveSystem.StartAsync();
        var plain = Tiny.Mission(satellites: 1, targets: 0);
        var satellite = plain.Satellites[0] with { Uplink = new(20), Contact = new(EverySeconds: 10_800, Seconds: 300) };
        var (_, first, _) = await system.PlanAsync(
            Tiny.Submit(plain with { Satellites = [satellite], Planning = plain.Planning with { FreezeSeconds = 0 } }));
        var last = first.Activities[^1];
        await system.PlanAsync(Tiny.Down("north", 0), Tiny.Down("south", 0));
        var justBegun = (last.Start - Tiny.Start).TotalMinutes + 0.1;

        var (_, after, _) = await system.PlanAsync(Tiny.Up(last.Station, justBegun));

        Assert.Equal(last.End, Assert.Single(after.Record.Satellites).SettledUntil);
        Assert.DoesNotContain(after.Activities, call => call.Start > last.Start && call.Start < last.End);
    }

    [Fact]
    public async Task ABatch_IsAcceptedWholeWithOneReplanOrNotAtAll()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var (down, up) = (Tiny.Down("north", 10), Tiny.Up("north", 20));

        var refused = await system.PostBatchAsync(down, Tiny.Down("nowhere", 11));
        var accepted = await system.PostBatchAsync(down, up);

        Assert.Equal((HttpStatusCode.BadRequest, HttpStatusCode.Accepted), (refused.Status, accepted.Status));
        Assert.Contains("event 2 of the batch", refused.Body);
        var (mission, _, run) = await system.PlanAsync();
        Assert.Equal((3, 2), (mission.Revision, run.Number));
        var repeat = await system.Client.PostAsync(down);
        Assert.Equal((true, 2), (repeat.Repeat, repeat.Revision));
    }

    [Fact]
    public async Task AReusedId_IsARepeatOnlyWithTheSameContent()
    {
        await using var system = await LiveSystem.StartAsync();
        var down = Tiny.Down("north", 10);
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()), down);

        Assert.True((await system.Client.PostAsync(down with { Time = Tiny.At(11) })).Repeat);
        Assert.Equal(HttpStatusCode.Conflict, (await system.PostBatchAsync(Tiny.Down("south", 10) with { Id = down.Id })).Status);
    }

    [Fact]
    public async Task FollowingTheWallClock_RollsTheHorizonWithNoEvent()
    {
        await using var system = await LiveSystem.StartAsync("--Orbitflow:FollowWallClock=true", "--Orbitflow:RollEverySeconds=1");
        var start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        var mission = Tiny.Mission(targets: 5) with { Horizon = new(start, start.AddMinutes(20)), Planning = new() { StepSeconds = 1 } };

        await system.Client.PostAsync(Tiny.Submit(mission));

        async Task<Horizon> PlannedAsync() => (await system.Store.GetMissionAsync("tiny")).Published is { } published
            ? (await system.Store.Artifacts.GetMissionAsync(published.MissionArtifact)).Horizon
            : mission.Horizon;
        await Wait.UntilAsync(async () => (await PlannedAsync()).Start >= start.AddSeconds(3), "it has rolled more than once");
        Assert.Equal(1200, (await PlannedAsync()).DurationSeconds);
    }

    private static List<Activity> Before(Schedule schedule, double minutes) =>
        [.. schedule.Activities.Where(each => each.Start < Tiny.At(minutes)).Select(each => each with { DeliveredAt = null })];
}
