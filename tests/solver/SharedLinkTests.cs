using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver.Tests;

/// <summary>Steered satellites that want more link than the antennas or their batteries allow.</summary>
[Trait("Speed", "Slow")]
public class SharedLinkTests
{
    /// <summary>Always in view, with one antenna. An image takes it 50 s, and another contact needs 60 s to set up.</summary>
    private static readonly Station Relay = Track.Relay() with { SetupSeconds = 60, MinContactSeconds = 50, Score = 0 };

    public static TheoryData<int> Seeds { get; } = Draws.Of(8);

    [Theory]
    [InlineData(null, "cheap")]
    [InlineData(1.0, "dear")]
    public void AnAuction_GivesTheAntennaToTheDearerImage_OnlyByOverbooking(double? antennaStepWorth, string expected)
    {
        var (context, plan) = WithTheCheapImageFirst();
        var auction = new Auction(plan, context.Free, ResponsesIn(context), new() { LastSurcharge = 2 })
        {
            Worths = context.Worth.Of,
            AntennaStepWorth = antennaStepWorth,
        };

        var last = auction.Run(rounds: 24).Last().Plan;

        Assert.Equal([expected], CheckedImagesOf(last));
    }

    [Fact]
    public void AnOverbookedPlan_IsNeverKept()
    {
        var (context, plan) = WithTheCheapImageFirst();
        var best = new Incumbent(context, new());
        best.Consider(plan);

        Respond(context, plan, new(0, IsOffered: true));
        best.Consider(plan);

        Assert.Equal((true, 11), (plan.IsOverbooked, plan.Objective));
        Assert.Equal(["cheap"], CheckedImagesOf(best.Plan));
    }

    [Fact]
    public void Overbooking_Ends_EvenAtTheCostOfAHealthContact()
    {
        Satellite Needy(string id) => Steered(id) with { Contact = new(500, 120) };
        var mission = Track.Mission(600, Needy("A"), Needy("B")) with
        {
            Stations = [Track.Station("ground", 300) with { MinElevationDeg = 40 }],
        };
        var context = mission.Request().Context();
        var plan = context.PinsOnly!.Copy();
        Respond(context, plan, new(0, IsOffered: true));
        var overbooked = (plan.IsOverbooked, plan.Merit.KeepsHealth);

        Respond(context, plan, Overbooking.Ending);

        Assert.Equal((true, true), overbooked);
        Assert.False(plan.IsOverbooked);
        Assert.Single(plan.Routes, route => route.Merit.KeepsHealth);
    }

    [Fact]
    public void ARation_FollowsThePricedRoutes_AndThenThePresentOne()
    {
        var (context, plan) = WithTheCheapImageFirst();
        var network = context.Problem.Networks[0];
        var demand = new LinkDemand(network, new() { FirstRationShare = 0.8, PresentLinkShare = 0.75 });
        demand.Follow([network.ContactBetween(0, 50, 70)!.Value], stepShare: 1);
        demand.Follow([], stepShare: 1);
        double StepsWith(Visit[] present, bool keepsLink) => demand.BlendedWith(present, keepsLink, share: 1).Sum(run => run.Sum());

        Assert.Equal(0.8 * 10, StepsWith([], keepsLink: false), 1e-9);
        Assert.Equal((0.25 * 10) + (0.75 * 5), StepsWith(plan.Routes[0].Visits, keepsLink: false), 1e-9);
        Assert.Equal(5, StepsWith(plan.Routes[0].Visits, keepsLink: true), 1e-9);
    }

    [Fact]
    public void ASteeredAntenna_OnABatteryThatItsLinkCouldEmpty_ScoresAboutWhatAFixedOneDoes()
    {
        var random = new Random(3);
        var power = new Power { CapacityWattHours = 30, IdleWatts = 10, SolarWatts = 60, ImagingWatts = 300, DownlinkWatts = 250 };
        var mission = Track.Mission(17_000) with
        {
            Targets = [.. Enumerable.Range(0, 280).Select(n => Track.Target($"t{n}", n * 20, random.Next(1, 9), random.Next(-2, 3))
                with { DurationSeconds = 5, SizeMegabytes = random.Next(60, 200) })],
            Stations = [.. Enumerable.Range(0, 7).Select(n => Track.Station($"g{n}", 400 + (n * 800)) with { Score = 2 })],
        };
        double ObjectiveOf(bool isSteered)
        {
            var satellite = Track.Satellite("A") with { SteeredAntenna = isSteered, Power = power, MemoryMegabytes = 2500 };
            return (mission with { Satellites = [satellite] }).Request().SolveInOneIteration().Objective;
        }

        Assert.InRange(ObjectiveOf(isSteered: true) / ObjectiveOf(isSteered: false), 0.9, 1.2);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ACrowdedFleet_KeepsEveryRule_AndGetsOnePlanOnAnyNumberOfThreads(int seed)
    {
        var drawn = new RandomMission(seed).Small(satellites: 6, targets: 70);
        var mission = drawn with
        {
            Satellites = [.. drawn.Satellites.Select((each, n) => each with { SteeredAntenna = n > 0 || seed % 2 == 0 })],
            Targets = [.. drawn.Targets.Select((each, n) => each with { DeliverWithinSeconds = n % 2 == 1 ? 200 : null })],
            Stations = [.. drawn.Stations, Relay with { DownlinkMbps = 40, SetupSeconds = 20 }],
            Pinned = [],
        };

        var plans = Array.ConvertAll([1, 3], threads => mission.Request(new() { Threads = threads }).SolveInOneIteration());

        Assert.NotEmpty(plans[0].Images());
        Assert.Empty(ScheduleChecker.WithClaims(plans[0].Check(mission), plans[0].Objective, plans[0].Bound).Violations);
        Assert.Equal(plans[0].Activities, plans[1].Activities);
    }

    private static Satellite Steered(string id) => Track.Satellite(id) with { SteeredAntenna = true };

    private static BestResponse ResponsesIn(SearchContext context) => new(context.Planner, new(0), new());

    private static void Respond(SearchContext context, FleetPlan plan, Overbooking terms)
    {
        plan.MayOverbook = true;
        ResponsesIn(context).Improve(plan, new(context.Free) { Overbooking = terms });
    }

    /// <summary>Each of two satellites can take one urgent image, and the relay has time for only one of those.</summary>
    private static (SearchContext Context, FleetPlan Plan) WithTheCheapImageFirst()
    {
        static Target Urgent(string id, string satellite, double score) =>
            Track.Target(id, 200, score) with { Satellites = [satellite], DeliverWithinSeconds = 70, MinElevationDeg = 80 };
        var context = (Track.Mission(900, Steered("A"), Steered("B")) with
        {
            Targets = [Urgent("cheap", "A", 1), Urgent("dear", "B", 10)],
            Stations = [Relay],
        }).Request().Context();
        var plan = context.PinsOnly!.Copy();
        ResponsesIn(context).Improve(plan, new(context.Free) { Allows = (network, _) => network.Satellite == 0 });
        return (context, plan);
    }

    private static IEnumerable<string> CheckedImagesOf(FleetPlan plan)
    {
        List<Activity> activities = [.. new PlanWriter(plan.Problem).Write(plan)];
        Assert.Empty(ScheduleChecker.Check(plan.Problem.Mission, activities).Violations);
        return activities.Select(activity => activity.Target).OfType<string>();
    }
}
