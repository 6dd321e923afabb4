using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class ReplanTests
{
    private const double FrozenSeconds = 300;

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(10, 14)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Replan_AfterAnOutage_KeepsThePast_AndBoundsTheOtherReplans(int seed)
    {
        var mission = new RandomMission(seed).Small(satellites: 2, targets: 14) with { Pinned = [] };
        var quick = new SolverSettings { Gap = 0.05 };
        var earlier = mission.Solve(quick);
        var revised = mission with { Stations = [mission.Stations[0] with { Outages = [new(Track.At(200))] }, mission.Stations[1]] };
        var restless = revised with { Planning = mission.Planning with { StabilityWeight = 0 } };

        var plans = new[] { (revised, quick), (restless, quick), (revised, quick with { Solver = SolverKind.Milp, Gap = 0.2 }) }
            .Select(way => way.Item1.Request(way.Item2).After(earlier, FrozenSeconds).Solve()).ToList();

        foreach (var plan in plans)
        {
            var lost = plan.FrozenLosses.Select(loss => loss.Activity.Id).ToHashSet();
            Activity[] Past(Plan of) => [.. of.Activities.Where(done => done.Start < Track.At(FrozenSeconds) && !lost.Contains(done.Id))];
            Assert.Equivalent(Past(earlier), Past(plan), strict: true);
        }

        var healthy = plans.Where(plan => plan.Check(revised).MissedContacts.Count == 0).ToList();
        Assert.All(healthy, plan => Assert.True(plan.Bound >= healthy.Max(other => other.Objective) - 1e-4));
    }

    [Fact]
    public void EarlierPrices_LeaveANewOrRaisedTargetAtItsOpeningPrice()
    {
        var mission = Track.Mission(900, Track.Satellite("A")) with
        {
            Targets = [.. Enumerable.Range(0, 20).Select(n => Track.Target($"t{n}", 400 + (10 * n), score: n == 2 ? 1000 : 1))],
        };
        var multipliers = mission.Request().Context().PriceSearch().Multipliers;
        Array.Fill(multipliers.Prices.Requests, 0.9);

        multipliers.Import(new() { Targets = new Dictionary<string, double> { ["t0"] = 0.5, ["t2"] = 0.5 } });

        Assert.Equal([0.5, 0.9, 0.9], multipliers.Prices.Requests[..3]);
    }

    [Fact]
    public void Replan_KeepsAnImage_UnlessAnotherBeatsItByTheStabilityWeight()
    {
        var mission = Track.Mission(900, Track.Satellite("A") with { MemoryMegabytes = 100 }) with { Targets = [Track.Target("old", 500)] };
        var earlier = mission.Solve();
        Activity Replan(double score) => Assert.Single((mission with { Targets = [.. mission.Targets, Track.Target("new", 700, score)] })
            .Request().After(earlier, FrozenSeconds).Solve().Activities);

        Assert.Equal(earlier.Activities[0], Replan(1.04));
        Assert.Equal("new", Replan(1.06).Target);
    }
}
