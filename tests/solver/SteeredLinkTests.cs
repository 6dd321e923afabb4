using Orbitflow.Contracts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Tests;

public class SteeredLinkTests
{
    private static readonly Satellite Steered = Track.Satellite("A") with { SteeredAntenna = true };

    /// <summary>Always in view, at 2 MB a second.</summary>
    private static readonly Station Relay = Track.Relay() with { Score = 1 };

    public static TheoryData<int> Seeds { get; } = Draws.Of(40);

    [Fact]
    public void DataWithNoDeadline_WaitsForTheBetterStation()
    {
        var mission = Track.Mission(900, Steered) with
        {
            Targets = [Track.Target("early", 50)],
            Stations = [Relay, Track.Station("ground", 700) with { Score = 10 }],
        };

        var contacts = BestResponseIn(mission.Request()).Where(activity => activity.Station is not null);

        Assert.Equal([("ground", 100)], contacts.Select(contact => (contact.Station, contact.Megabytes)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void APinnedContact_LeavesTheRestOfARelaysPassForImages(double pinSeconds)
    {
        var mission = WithSetup(Track.Target("late", 700) with { DeliverWithinSeconds = 100 }) with
        {
            Pinned = [new() { Station = "relay", Satellite = "A", Start = Track.At(pinSeconds), End = Track.At(pinSeconds + 60) }],
        };

        var activities = BestResponseIn(mission.Request());

        Assert.Contains(activities, activity => activity.Target == "late");
        Assert.Contains(activities, activity => activity.Start == Track.At(pinSeconds) && activity.End == Track.At(pinSeconds + 60));
    }

    [Fact]
    public void AReplan_KeepsARelayContact_AndAddsOneAfterIt()
    {
        var mission = WithSetup(Track.Target("early", 400) with { DeliverWithinSeconds = 100 });
        var earlier = mission.Solve();
        var more = mission with { Targets = [.. mission.Targets, Track.Target("late", 800) with { DeliverWithinSeconds = 70 }] };

        var activities = BestResponseIn(more.Request().After(earlier, frozenSeconds: 0));

        Assert.Contains(activities, activity => activity.Target == "late");
        Assert.Contains((earlier.Contacts()[0].Start, earlier.Contacts()[0].End), activities.Select(each => (each.Start, each.End)));
    }

    /// <summary>Room for one image and a half, in the recorder or in what the relay can carry by the deadline.</summary>
    [Theory]
    [InlineData(1500, null)]
    [InlineData(100_000, 600.0)]
    public void ThePricedBound_CountsWholeImages(double memoryMegabytes, double? deliverWithinSeconds)
    {
        var targets = Enumerable.Range(0, 3)
            .Select(n => Track.Target($"T{n}", 100 + n) with { SizeMegabytes = 1000, DeliverWithinSeconds = deliverWithinSeconds });
        var mission = Track.Mission(900, Steered with { MemoryMegabytes = memoryMegabytes }) with
        {
            Targets = [.. targets.Select(target => target with { MinElevationDeg = 60 })],
            Stations = [Relay with { Score = 0 }],
        };

        var bound = mission.Request().Context().PriceSearch().Prove(new(MemoryLevels: 128));

        Assert.Equal(1, bound, 0.01);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_WhereASlowLinkHoldsImagesBack_AgreeWithBruteForce(int seed)
    {
        var random = new Random(seed);
        var targets = Enumerable.Range(0, 5).Select(n => Track.Target($"T{n}", random.Next(0, 150), random.Next(1, 6)) with
        {
            SizeMegabytes = random.Next(40, 200),
            MinElevationDeg = 60,
            DeliverWithinSeconds = seed % 2 == 0 && random.Next(4) > 0 ? random.Next(60, 130) : null,
        });
        BruteForceTests.AssertAgreement(Track.Mission(240, Steered with { MemoryMegabytes = random.Next(200, 400) }) with
        {
            Planning = new() { StepSeconds = 60 },
            Targets = [.. targets],
            Stations = [Relay with { MinContactSeconds = 180 }],
        });
    }

    private static Mission WithSetup(Target target) =>
        Track.Mission(1200, Steered) with { Targets = [target], Stations = [Relay with { SetupSeconds = 60, MinContactSeconds = 60 }] };

    /// <summary>By the route search alone, which the MILP would otherwise cover for in so small a mission.</summary>
    private static List<Activity> BestResponseIn(SolveRequest request)
    {
        var context = request.Context();
        var plan = context.PinsOnly!.Copy();
        new BestResponse(context.Planner, new(0), new()).Improve(plan, new(context.Free));
        return [.. new PlanWriter(context.Problem).Write(plan)];
    }
}
