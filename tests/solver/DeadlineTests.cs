using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver.Tests;

/// <summary>Satellites that must stop imaging, and turn to a relay, to deliver in time.</summary>
[Trait("Speed", "Slow")]
public class DeadlineTests
{
    /// <summary>In Earth's shadow it does not last for every image and its delivery.</summary>
    private static readonly Power Tight =
        new() { CapacityWattHours = 30, IdleWatts = 5, SolarWatts = 60, ImagingWatts = 100, DownlinkWatts = 250, SlewWatts = 20 };

    public static TheoryData<int> Seeds { get; } = Draws.Of(8);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheNarrowestSearch_ReachesEveryAnchor(int seed)
    {
        var context = ThroughARelay(seed, Track.Satellite("A")).Request().Context();
        (int Step, NodeKind Kind)[] wanted = [(25, NodeKind.Open), (60, NodeKind.Image), (95, NodeKind.Open), (130, NodeKind.Open)];
        var anchors = Array.ConvertAll(wanted, anchor => FirstNode(context, anchor.Step, anchor.Kind));

        var (byBeam, byNode) = RoutesOf(context, anchors, beamWidth: 1);

        Assert.All([byBeam, byNode], route => Assert.Empty(anchors.Except(route.Visits.Select(visit => visit.Entry))));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheNarrowestSearch_KeepsTheChargeToDeliverWhatItTakes(int seed)
    {
        var context = ThroughARelay(seed, Track.Satellite("A") with { Power = Tight }).Request().Context();
        var last = FirstNode(context, 170, NodeKind.Open);

        var (byBeam, byNode) = RoutesOf(context, [last], beamWidth: 1);

        Assert.All([byBeam, byNode], route => Assert.Contains(route.Visits, visit => visit.Entry == last));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AFleet_KeepsEveryRule_AndGetsOnePlanOnAnyNumberOfThreads(int seed)
    {
        var healthy = Track.Satellite("A") with { Contact = new(700, 90) };
        var powered = Track.Satellite("B", 40) with { Power = Tight };
        var mission = ThroughARelay(seed, healthy) with { Satellites = [healthy, powered], Pinned = [new() { Target = "t30" }] };

        var plans = Array.ConvertAll([1, 3], threads => mission.Request(new() { Threads = threads }).SolveInOneIteration());

        var check = ScheduleChecker.WithClaims(plans[0].Check(mission), plans[0].Objective, plans[0].Bound);
        Assert.Empty(check.Violations);
        Assert.Empty(check.MissedContacts);
        Assert.Equal(["A", "B"], plans[0].Images().Select(image => image.Satellite).Distinct().Order());
        Assert.Equal(plans[0].Activities, plans[1].Activities);
    }

    /// <summary>A target every 20 s. An image takes the relay about 50 s, and the turn to it over a minute.</summary>
    private static Mission ThroughARelay(int seed, Satellite satellite, double withinSeconds = 300)
    {
        var random = new Random(seed);
        return Track.Mission(1800, satellite with { MemoryMegabytes = 5000 }) with
        {
            Targets =
            [
                .. Enumerable.Range(0, 80).Select(n => Track.Target($"t{n}", 20 * n, random.Next(1, 20), random.Next(-1, 2)) with
                {
                    MinElevationDeg = 65,
                    SizeMegabytes = random.Next(60, 140),
                    DeliverWithinSeconds = n % 3 > 0 ? withinSeconds : null,
                }),
            ],
            Stations = [Track.Relay(trueAnomalyDeg: 155) with { SetupSeconds = 60, MinContactSeconds = 30 }],
        };
    }

    private static int FirstNode(SearchContext context, int step, NodeKind kind) =>
        Array.FindIndex(context.Problem.Networks[0].Nodes, node => node.Kind == kind && node.Step >= step);

    /// <summary>Each search runs alone, with no wider one to fall back on.</summary>
    private static (Route ByBeam, Route ByNode) RoutesOf(SearchContext context, int[] anchors, int beamWidth)
    {
        var (network, scales, workspace) = (context.Problem.Networks[0], context.Planner.Scales, new Workspace());
        workspace.Values.Fill(network, new(context.Free) { Against = context.PinsOnly }, anchors, pricesMemory: false);
        workspace.Table.Fill(workspace.Values, scales.Planning(network, 32), default, anchors);
        var usages = ResourceScale.For(network, scales.FactsOf(network), beamWidth, new());
        Route Under(Dominance dominance) =>
            Assert.IsType<Route>(Route.Fly(network, Assert.IsType<Visit[]>(workspace.Labels.Find(new(network), anchors, dominance))));
        return (Under(new BeamDominance(beamWidth)), Under(new ParetoDominance(usages)));
    }
}
