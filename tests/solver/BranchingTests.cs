using Orbitflow.Contracts;
using Orbitflow.Solver.Branching;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Tests;

public class BranchingTests
{
    private const double Tolerance = 1e-3;

    public static TheoryData<int> Seeds { get; } = Draws.Of(120);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Search_FromAnyPrices_BoundsBruteForce_AndItsPlanEarnsThatBound(int seed)
    {
        var mission = OnWholeLevels(new RandomMission(seed).Tiny(), seed);
        var optimum = new BruteForce(BruteForce.WithoutSlack(mission)).Optimum(keepsHealth: false)!.Value;

        var (cutShort, _) = Search(mission, seed, mostBranches: 1);
        var (bound, plan) = Search(mission, seed, mostBranches: 10_000);

        Assert.True(cutShort >= bound && bound >= optimum - Tolerance, $"bounds {cutShort} and {bound} against {optimum}");
        if (mission.Satellites.All(each => each.Power is null) && mission.Stations.All(each => each.SetupSeconds == 0))
        {
            Assert.Equal(bound, plan.Objective, 1e-6);
        }
    }

    [Fact]
    public void Search_OfTwoSatellitesForOneAntenna_FindsWhatTheMilpProves()
    {
        var mission = Track.Mission(600, [.. "AB".Select((id, n) => Track.Satellite($"{id}", n * 5) with { DownlinkMbps = 8 })]) with
        {
            Planning = new() { StepSeconds = 50 },
            Targets = [.. Enumerable.Range(0, 4).Select(n => Track.Target($"t{n}", 50 + (n * 20), score: 1 + n))],
            Stations = [Track.Station("g", 400) with { Score = 10 }],
        };

        var (bound, plan) = Search(mission, seed: 0, mostBranches: 10_000);

        Assert.Equal(mission.Solve(new() { Solver = Artifacts.SolverKind.Milp, Gap = 0 }).Objective, bound, Tolerance);
        Assert.Equal(bound, plan.Objective, 1e-6);
        Assert.True(Search(mission, seed: 0, mostBranches: 0).Bound > bound + 0.5);
    }

    private static (double Bound, FleetPlan Plan) Search(Mission mission, int seed, int mostBranches)
    {
        var (context, random) = (mission.Request().Context(), new Random(seed));
        var prices = Array.ConvertAll(context.Worth.Of, worth => random.Next(3) * random.NextDouble() * worth);
        return BranchAndBound.For(context.Problem, context.Planner.Scales, new()).Search(prices, mostBranches, _ => false);
    }

    private static Mission OnWholeLevels(Mission mission, int seed) => mission with
    {
        Pinned = [],
        Satellites = [.. mission.Satellites.Select(each => each with { MemoryMegabytes = 550, DownlinkMbps = 80, Contact = null })],
        Stations = [.. mission.Stations.Select(each => each with { Score = 3, DownlinkMbps = null, SetupSeconds = seed % 2 * 15 })],
        Targets = [.. mission.Targets.Select(each => each with { SizeMegabytes = 100 * Math.Round(each.SizeMegabytes / 100) })],
    };
}
