using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Milp;

namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class ClusterTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(40);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheirBounds_CoverTheBestOfBruteForce_WhateverRulesTheyLeaveOut(int seed)
    {
        var mission = WithoutContacts(new RandomMission(seed).Tiny());

        var optimum = new BruteForce(BruteForce.WithoutSlack(mission)).Optimum(keepsHealth: true);

        Assert.InRange(BoundOf(mission), optimum.Value - 1e-3, double.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WhereOnlySlewsBind_TheyGiveTheOptimumOfTheWholeMilp(int seed)
    {
        var drawn = WithoutContacts(new RandomMission(seed).Small(satellites: 2, targets: 30));
        var mission = drawn with
        {
            Planning = new() { StepSeconds = 10 },
            Satellites = [.. drawn.Satellites.Select(each => each with { Power = null, MemoryMegabytes = 1e6, Outages = [] })],
            Targets = [.. drawn.Targets.Select((each, n) => each with { QualityWeight = n % 3 == 0 ? 0.8 : null })],
        };

        var whole = mission.Solve(new() { Solver = SolverKind.Milp, Gap = 0 });

        Assert.Equal(whole.Objective, BoundOf(mission), 1e-3);
        Assert.Equal(whole.Objective, mission.Solve(new() { Gap = 0 }).Objective, 1e-3);
    }

    private static Mission WithoutContacts(Mission mission) => mission with
    {
        Satellites = [.. mission.Satellites.Select(each => each with { Contact = null })],
        Stations = [],
        Pinned = [],
        Forbidden = [.. mission.Forbidden.Where(rule => rule.Station is null)],
    };

    private static double BoundOf(Mission mission)
    {
        var problem = mission.Request().Context().Problem;
        var clusters = Cluster.AllOf(problem, mostArcsPerNode: 1000);
        clusters.ForEach(cluster => cluster.Solve(long.MaxValue, new()));
        return problem.FrozenObjective + clusters.Sum(cluster => cluster.Bound);
    }
}
