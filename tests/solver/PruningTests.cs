using Orbitflow.Artifacts;
using Orbitflow.Solver.Compatibility;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Tests;

public class PruningTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(25);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Backbone_LeadsOnlyToNodesThatCanBeReached(int seed)
    {
        // The bound lets a slew begin in an outage, so the backbone knows nothing of them.
        var mission = new RandomMission(seed).Small();
        mission = mission with { Pinned = [], Satellites = [.. mission.Satellites.Select(each => each with { Outages = [] })] };
        var networks = new Problem(mission.Request(), PreviousScheduleReplay.Of).Networks;

        var standsFor = networks.SelectMany(network =>
            from exit in Enumerable.Range(0, network.Nodes.Length)
            where network.Nodes[exit].Kind != NodeKind.Open
            from entry in Enumerable.Range(exit + 1, network.Nodes.Length - exit - 1)
            where network.Nodes[entry].IsEntry && network.Nodes[entry].Step >= network.Nodes[exit].BackboneStep
            select network.CanSlew(exit, entry)).ToList();

        Assert.NotEmpty(standsFor);
        Assert.DoesNotContain(false, standsFor);
    }

    [Theory]
    [InlineData(SolverKind.Auto)]
    [InlineData(SolverKind.Milp)]
    public void PapersPruning_LosesALongSlew_AndGivesNoBound(SolverKind solver)
    {
        var mission = Track.Mission(600, Track.Satellite("A") with { MaxSlewDegPerSec = 1 }) with
        {
            Targets =
            [
                Track.Target("north", 300, lat: 2.2) with { MinElevationDeg = 60 },
                Track.Target("south", 345, lat: -2.2) with { MinElevationDeg = 60 },
                Track.Target("delays the backbone", 345, score: 0, lat: -10) with { MinElevationDeg = 10 },
            ],
        };

        var pruned = mission.Solve(new() { Solver = solver, MaxEdgeSeconds = 20 });

        Assert.Equal(2, mission.Solve(new() { Solver = solver }).Objective);
        Assert.Equal((1, null), (pruned.Objective, pruned.Bound));
    }
}
