using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Orbitflow.Hosting;
using ActivityListener = System.Diagnostics.ActivityListener;
using ActivitySource = System.Diagnostics.ActivitySource;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class ReplanTests
{
    [Fact]
    public async Task OnlyWhatAnEventTouched_IsComputedAgain()
    {
        await using var system = await LiveSystem.StartAsync();
        var (mission, first, run) = await system.PlanAsync(Tiny.Submit(Tiny.Mission(satellites: 3)));
        Assert.Null(first.FrozenUntil);
        Assert.Equal((0, 0, 0), Savings(run));

        (_, var second, run) = await system.PlanAsync(Tiny.Down("north", 30));
        Assert.Equal(Tiny.At(35), second.FrozenUntil);
        Assert.Equal((3, 0, 3), Savings(run));

        (_, var third, run) = await system.PlanAsync(Tiny.Add(Tiny.Target("new", new(1)), 20));
        Assert.Equal(Tiny.At(35), third.FrozenUntil);
        Assert.Equal((0, 3), (Savings(run).WindowsReused, Savings(run).WindowsUpdated));

        (_, _, run) = await system.PlanAsync(
            Tiny.Event(EventTypes.OrbitUpdated, new OrbitUpdate("S1", Kepler: mission.Satellites[1].Kepler with { RaanDeg = 37.01 }), 40));
        Assert.Equal((2, 0, 2), Savings(run));

        static (int WindowsReused, int WindowsUpdated, int GraphsReused) Savings(RunRecord run) =>
            (run.Step(Stage.Access).Reused, run.Step(Stage.Access).Updated, run.Step(Stage.Graph).Reused);
    }

    [Fact]
    public async Task ANewTarget_LeavesTheGraphsOfTheSatellitesThatNeverSeeIt()
    {
        await using var system = await LiveSystem.StartAsync();
        var (mission, _, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission(satellites: 3)));
        var forOne = Tiny.Target("new", new(1)) with { Lat = 85, Satellites = ["S1"] };
        var longer = mission.Targets.Select(target => target with { DurationSeconds = target.DurationSeconds + 5 });
        (CloudEvent Event, int GraphsReused)[] steps =
        [
            (Tiny.Add(forOne, 10), 2), (Tiny.Down("north", 11), 3),
            (Tiny.Event(EventTypes.TargetsAdded, new TargetList([.. longer]), 12), 0),
        ];

        foreach (var (cloudEvent, graphsReused) in steps)
        {
            var (_, _, run) = await system.PlanAsync(cloudEvent);

            Assert.Equal(graphsReused, run.Step(Stage.Graph).Reused);
            await Command.SucceedsAsync("audit", $"sqlite:{system.StoreFile}");
        }
    }

    [Theory]
    [InlineData(null, 0.002, 0.01)]
    [InlineData(null, 0.018, 0.0205)]
    [InlineData(null, 0.2, 0.03)]
    [InlineData(5.0, 0.018, 0.01)]
    public void AReplansGap_AllowsForTheFullPlansUnlessItsTimeIsSet(double? seconds, double fullPlanGap, double gap) =>
        Assert.Equal(gap, new SolveLimits { Gap = 0.01, TimeLimitSeconds = seconds }.AllowingFor(fullPlanGap).Gap, 1e-12);

    [Theory]
    [InlineData(2, 1.5)]
    [InlineData(1000, 10)]
    public void AReplansTimeLimit_GrowsWithTheFleetUnlessItIsSet(int satellites, double seconds)
    {
        var mission = Tiny.Mission(satellites: satellites, hours: 3);

        Assert.Equal(seconds, new PipelineOptions().Replan.SecondsFor(mission), 1e-9);
        Assert.Equal(4, new SolveLimits { TimeLimitSeconds = 4 }.SecondsFor(mission));
    }

    [Fact]
    public async Task ABurst_BecomesFewRunsThatAnswerEachEventOnce()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var events = Enumerable.Range(0, 200).Select(number => Tiny.Add(Tiny.Target($"new{number}", new(number)), 10)).ToList();

        // With no solver the first run cannot end, so the count of runs does not depend on this machine's speed.
        await system.RestartAsync(["tasking"], "--Orbitflow:LeaseSeconds=1");
        await Task.WhenAll(events.Concat(events).Select(system.Client.PostAsync));
        await system.RestartAsync();
        var (mission, _, run) = await system.PlanAsync();

        var answers = (await system.Client.AnnouncementsAsync("tiny", after: 1)).Select(each => each.DataAs<SchedulePublication>());
        Assert.Equal(events.Select(each => each.Id).Order(), answers.SelectMany(answer => answer.Events).Select(cause => cause.Id).Order());
        Assert.Equal((201, 320), (mission.Revision, mission.Targets.Count));
        Assert.InRange(run.Number, 2, 3);
    }

    [Fact]
    public async Task ABusyMission_DoesNotHoldUpAnother()
    {
        await using var system = await LiveSystem.StartAsync(
            "--Orbitflow:FirstPlan:Gap=0", "--Orbitflow:FirstPlan:TimeLimitSeconds=600", "--Orbitflow:DrainSeconds=0");
        await system.Client.PostAsync(Tiny.Submit(Tiny.Mission("hard", satellites: 8, targets: 2000)));
        await Wait.UntilAsync(async () => (await system.Store.GetRunAsync("hard", 1))?.Progress is not null, "the hard solve is under way");

        await system.PlanAsync(Tiny.Submit(Tiny.Mission(targets: 0) with { Stations = [] }));

        Assert.True((await system.Store.GetMissionAsync("hard")).Busy);
    }

    [Fact]
    public async Task TheOrderOfASuspendedPin_IsKeptForIt_ThoughAnotherSatelliteCouldServeIt()
    {
        await using var system = await LiveSystem.StartAsync();
        var pole = Tiny.Target("pole", new(1)) with { Lat = 85 };
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission() with { Targets = [pole with { Start = Tiny.At(100) }] }));
        var image = first.Activities.Single(each => each.Target is not null);
        var pin = new ActivityRule { Target = pole.Id, Satellite = image.Satellite, Start = image.Start };
        await system.PlanAsync(Tiny.Submit(Tiny.Mission() with { Targets = [pole], Pinned = [pin] }));

        var (_, during, _) = await system.PlanAsync(Tiny.Event(EventTypes.SatelliteDown, new SatelliteAvailability(image.Satellite), 0));
        var (_, after, _) = await system.PlanAsync(Tiny.Event(EventTypes.SatelliteUp, new SatelliteAvailability(image.Satellite), 90));

        Assert.Contains("kept for its pin", Assert.Single(during.Unscheduled).Detail);
        Assert.Contains(after.Activities, each => each.Target == pole.Id && each.Start == pin.Start);
    }

    [Fact]
    public async Task AnOutageUnderAPin_SuspendsItUntilTheOutageEnds()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var contact = first.Activities.Last(activity => activity.Station is not null);
        var pin = new ActivityRule { Station = contact.Station, Satellite = contact.Satellite, Start = contact.Start, End = contact.End };
        await system.PlanAsync(Tiny.Event(EventTypes.ActivityPinned, pin, 1));

        var (mission, during, _) = await system.PlanAsync(Tiny.Down(contact.Station, 2));
        var (_, after, _) = await system.PlanAsync(Tiny.Up(contact.Station, 3));

        Assert.Equal([pin], mission.Pinned);
        Assert.Equal([new(pin, $"station {contact.Station} is down")], during.SuspendedPins);
        Assert.Contains(during.Warnings, warning => warning.Contains("is suspended"));
        Assert.Null(after.SuspendedPins);
        Assert.Contains(after.Activities, kept => (kept.Satellite, kept.Start, kept.End) == (pin.Satellite, pin.Start, pin.End));
    }

    [Fact]
    public async Task ANewPinThatCouldNeverHold_FailsVisiblyAndIsThenReleased()
    {
        await using var system = await LiveSystem.StartAsync();
        var tiny = Tiny.Mission();
        var expiring = tiny with { Targets = [.. tiny.Targets.Select(target => target with { End = tiny.Horizon.End })] };
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(expiring));
        var unseen = first.Unscheduled.First(target => target.Reason == "never-overflown").Target;

        var (mission, _, _) = await system.PlanAsync(Tiny.Event(EventTypes.ActivityPinned, new ActivityRule { Target = unseen }, 1));

        var answers = await system.Client.AnnouncementsAsync("tiny", after: 1);
        Assert.Equal([EventTypes.RunFailed, EventTypes.SchedulePublished], answers.Select(answer => answer.Type));
        Assert.Contains(unseen, answers[0].DataAs<RunFailure>().Reason);
        Assert.Empty(mission.Pinned);
    }

    [Fact]
    public async Task ASubmissionThatCannotBePlanned_FailsUntilItIsPutRight()
    {
        await using var system = await LiveSystem.StartAsync();
        var mission = Tiny.Mission();
        var unseen = mission with { Targets = [mission.Targets[0] with { Satellites = [] }], Pinned = [new() { Target = "T0" }] };

        var answer = await system.Client.AnswerAsync(await system.Client.PostAsync(Tiny.Submit(unseen)));

        Assert.Contains("T0", answer.DataAs<RunFailure>().Reason);
        var (_, schedule, _) = await system.PlanAsync(Tiny.Event(EventTypes.ActivityReleased, unseen.Pinned[0], 60));
        Assert.InRange(schedule.Activities[0].Start, Tiny.At(60), mission.Horizon.End);
    }

    [Fact]
    public async Task DamagedWindowsAndGraphs_AreComputedAgain()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, _, first) = await system.PlanAsync(Tiny.Submit(Tiny.Mission(satellites: 8)));
        await system.RestartAsync();
        Damage(system, "graph", "windows");

        var (_, _, run) = await system.PlanAsync(Tiny.Down("north", 30));

        Assert.Equal([.. first.Windows, .. first.Graphs], [.. run.Windows, .. run.Graphs]);
        Assert.Contains("with 15 more; computed again", await system.Http.GetStringAsync("missions/tiny/runs/2"));
    }

    [Fact]
    public async Task ADamagedSchedule_FailsItsOwnMissionOnly()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        await system.RestartAsync();
        Damage(system, "schedule");

        await system.Client.PostAsync(Tiny.Down("north", 30));
        await system.Store.IdleAsync();

        Assert.Matches(
            "artifact schedule-.* cannot be decompressed",
            (await system.Client.AnnouncementsAsync("tiny", after: 1))[0].DataAs<RunFailure>().Reason);
        await system.PlanAsync(Tiny.Submit(Tiny.Mission("other")));
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
    }

    [Fact]
    public async Task AStepThatKillsEveryWorker_FailsItsOwnRunOnly()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.RestartAsync(["tasking"], "--Orbitflow:LeaseSeconds=1");
        await system.Client.PostAsync(Tiny.Submit(Tiny.Mission()));

        // What five workers leave behind if each dies with the step in hand.
        await Wait.UntilAsync(async () => await system.Store.GetRunAsync("tiny", 1) is not null, "the run has begun");
        await system.Store.UpdateRunAsync(
            "tiny", 1, run => run.WithSteps(step => step.Stage == Stage.Solve, step => step with { Attempts = 5 }));
        await system.RestartAsync();
        await system.Store.IdleAsync();

        Assert.Contains("gave up after 5 attempts", await system.Http.GetStringAsync("missions/tiny/runs/1"));
        await system.PlanAsync(Tiny.Down("north", 30));
    }

    [Fact]
    public async Task OneTrace_FollowsAnEventThroughEveryService()
    {
        const string trace = "0af7651916cd43dd8448eb211c80319c";
        ConcurrentBag<string> spans = [], instruments = [];
        using var tracing = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => System.Diagnostics.ActivitySamplingResult.AllData,
            ActivityStarted = span => spans.Add($"{span.TraceId} {span.OperationName}"),
        };
        ActivitySource.AddActivityListener(tracing);
        using var metrics =
            new MeterListener { InstrumentPublished = (instrument, listener) => listener.EnableMeasurementEvents(instrument) };
        metrics.SetMeasurementEventCallback<double>((instrument, _, _, _) => instruments.Add(instrument.Name));
        metrics.Start();
        await using var system = await LiveSystem.StartAsync();

        await system.PlanAsync(Tiny.Submit(Tiny.Mission()) with { TraceParent = $"00-{trace}-b7ad6b7169203331-01" });

        Assert.All(["tasking", "access", "graph", "solve", "check", "announce"], name => Assert.Contains($"{trace} {name}", spans));
        Assert.Contains("orbitflow.stage.duration", instruments);
        Assert.Contains("orbitflow.schedule.gap", instruments);
    }

    private static void Damage(LiveSystem system, params string[] kinds)
    {
        using var database = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={system.StoreFile};Pooling=false");
        database.Open();
        using var command = database.CreateCommand();
        command.CommandText = string.Concat(kinds.Select(kind => $"UPDATE Chunks SET body = zeroblob(9) WHERE key LIKE '{kind}%';"));
        Assert.NotEqual(0, command.ExecuteNonQuery());
    }
}
