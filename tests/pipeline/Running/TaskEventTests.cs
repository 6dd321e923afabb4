using Orbitflow.Publisher.Tests;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

public class TaskEventTests
{
    private static readonly SatelliteTask Burn = new() { Id = "burn", DurationSeconds = 600, Start = At(1100), End = At(1700) };

    private static Mission ThreeAxes(Uplink uplink = null) => TwoPasses.Mission(uplink).WithA(each => each with { Attitude = new() });

    [Fact]
    public async Task ARequiredTask_DisplacesAnImage_UntilItIsCancelled()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(ThreeAxes()));

        var (_, burning, _) = await system.PlanAsync(Say(10, "tasks.added", new TaskList([Burn])));
        var (_, after, _) = await system.PlanAsync(Say(20, "tasks.cancelled", new RemovedIds(["burn"])));

        Assert.Equal(At(1100), Assert.Single(burning.Activities, each => each.Task == "burn").Start);
        Assert.Equal("displaced", Assert.Single(burning.Unscheduled).Reason);
        Assert.Empty(after.Unscheduled);
        Assert.DoesNotContain(after.Activities, each => each.Task == "burn");
    }

    [Fact]
    public async Task ARequiredTaskInAnOutage_IsSuspended_AndComesBackWithItsSatellite()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(ThreeAxes() with { Tasks = [Burn] }));

        var (_, down, _) = await system.PlanAsync(Say(500, "satellite.down", new SatelliteAvailability("A")));
        var (_, up, _) = await system.PlanAsync(Say(600, "satellite.up", new SatelliteAvailability("A")));

        Assert.Equal("burn", Assert.Single(down.SuspendedTasks).Task);
        Assert.Contains(down.Warnings, warning => warning.Contains("required task burn of A is suspended"));
        Assert.Null(up.SuspendedTasks);
        Assert.Contains(up.Activities, each => each.Task == "burn");
    }

    [Fact]
    public async Task ATaskThatWasDoneBeforeARoll_IsNotDoneAgain_AndItsAttitudeIsCarriedOver()
    {
        var stars = new SatelliteTask { Id = "stars", DurationSeconds = 60, Pointing = TaskPointing.Zenith, End = At(5000), Score = 9 };
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(ThreeAxes() with { Tasks = [stars] }));
        var middleSeconds = Equator.Horizon.SecondsTo(first.Activities.Single(each => each.Task == "stars").Start) + 30;

        var (mission, rolled, _) = await system.PlanAsync(Roll(middleSeconds, 4000));

        Assert.DoesNotContain(rolled.Activities, each => each.Task == "stars");
        Assert.Equal(At(middleSeconds + 30), mission.Satellites[0].InitialAttitude.Since);
    }

    [Fact]
    public async Task AnUpload_HoldsATask_WithItsTurnsFromAndToRest()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(ThreeAxes(new(Seconds: 20)) with { Horizon = new(At(0), At(2400)) }));

        await system.PlanAsync(
            Say(10, "tasks.added", new TaskList([Burn with { Start = At(2000), End = At(2060), DurationSeconds = 60 }])));

        var upload = Assert.Single(await system.GetAsync<List<SatelliteUpload>>("missions/equator/uploads"));
        Assert.Equal(
            [CommandKind.Slew, CommandKind.Task, CommandKind.Slew, CommandKind.Rest],
            upload.Commands.Where(each => each is { Site: "burn", Command: not CommandKind.Track }).Select(each => each.Command));
    }
}
