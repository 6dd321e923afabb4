using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class LookaheadTests
{
    private const double DaySeconds = 86_400;

    private static readonly Target Urgent = GuaranteeTests.Filling("urgent", 10) with { Guaranteed = null };
    private static readonly Target Patient = Urgent with { Id = "patient", Score = 30, End = At(3 * DaySeconds) };

    [Theory]
    [InlineData(0, "patient")]
    [InlineData(2 * DaySeconds, "urgent")]
    public async Task AnOrderThatCanWait_GivesWay_AndTheBoundStillCoversIt(double lookaheadSeconds, string taken)
    {
        await using var system = await LiveSystem.StartAsync("--Orbitflow:FirstPlan:Gap=0");

        var (_, schedule, _) = await system.PlanAsync(Tiny.Submit(MissionWith(lookaheadSeconds, Urgent, Patient)));

        Assert.Equal(taken, Assert.Single(schedule.Activities, activity => activity.Target is not null).Target);
        Assert.Equal(StopReason.Gap, schedule.StoppedBy);
        Assert.InRange(schedule.Bound.Value, Patient.Score, double.MaxValue);
    }

    [Fact]
    public async Task AnOrderWhoseSatelliteWillBeDown_CannotWait()
    {
        await using var system = await LiveSystem.StartAsync("--Orbitflow:Replan:Gap=0");
        await system.PlanAsync(Tiny.Submit(MissionWith(2 * DaySeconds, Urgent, Patient)));

        var (_, schedule, _) = await system.PlanAsync(Say(10, "satellite.down", new SatelliteAvailability("A", Start: At(1800))));

        Assert.Contains(schedule.Activities, activity => activity.Target == "patient");
    }

    [Fact]
    public async Task AnOrderThatCanWait_IsStillTaken_IfItPaysAndIsInNobodysWay()
    {
        await using var system = await LiveSystem.StartAsync("--Orbitflow:FirstPlan:Gap=0");
        var mission = MissionWith(2 * DaySeconds, Patient with { End = null });

        var (_, schedule, _) = await system.PlanAsync(
            Tiny.Submit(mission with { Stations = [], Planning = mission.Planning with { LatencyWeight = 40 } }));

        Assert.Equal("patient", Assert.Single(schedule.Activities).Target);
    }

    private static Mission MissionWith(double lookaheadSeconds, params Target[] orders) => TwoPasses.Mission(uplink: null) with
    {
        Planning = new() { FreezeSeconds = 100, LookaheadSeconds = lookaheadSeconds },
        Targets = orders,
    };
}
