using Orbitflow.Flight;
using Orbitflow.Publisher.Tests;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

public class LateWordTests
{
    [Fact]
    public async Task AnImageDroppedAtTheMomentOfARoll_StaysUnflown_WhenItsOutageTurnsOutShorter()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Mission(uplink: null).WithA(each => each with { SettleSeconds = 5 })));
        var image = first.Activities.Single(each => each.Target == "t2");
        var seconds = Equator.Horizon.SecondsTo(image.Start);
        await system.PostBatchAsync(Say(seconds - 80, "satellite.down", new SatelliteAvailability("A")), Roll(seconds, 3000));
        await system.Store.IdleAsync("equator");

        var (_, later, _) = await system.PlanAsync(Tick(700), Say(seconds - 75, "satellite.up", new SatelliteAvailability("A")));

        Assert.DoesNotContain(later.Record.Satellites[0].Settled(), command => command.Activity.Id == image.Id);
    }

    [Fact]
    public async Task AnImageOnBoardThatWasToFindNoRoom_IsFlown_WhenLateWordShowsThatThereWasSome()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Mission(new(Seconds: 20))));
        var image = first.Activities.Single(each => each.Target == "t1");
        await system.PlanAsync(Say(10, "satellite.reported", new SatelliteReport("A", MemoryMegabytes: 900)));
        var (_, full, _) = await system.PlanAsync(Tick(600));

        var (_, roomy, _) = await system.PlanAsync(Say(20, "satellite.reported", new SatelliteReport("A", MemoryMegabytes: 0)));

        Assert.DoesNotContain(full.Record.Satellites[0].Settled(), command => command.Activity.Id == image.Id);
        Assert.Contains(roomy.Record.Satellites[0].Settled(), command => command.Activity.Id == image.Id);
    }

    [Fact]
    public void TheRestOfAContactWhoseFilesWereSkipped_SendsNothingInTheirPlace()
    {
        var mission = Mission(uplink: null).WithA(each => each with { SteeredAntenna = true, InitialMemoryMegabytes = 500 });
        var rest = Contact(0, 30, 300) with { UnderWaySince = At(-60), Files = [] };
        var schedule = new Schedule { Mission = mission.Id, Objective = 0, FrozenUntil = At(20), Activities = [rest] };

        Assert.Equal(500, FleetFlight.Of(mission with { Clock = At(20) }, schedule).Satellites[0].Memory.FinalMegabytes);
    }
}
