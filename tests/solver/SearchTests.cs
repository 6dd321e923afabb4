using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Tests;

public class SearchTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_OnASmallMission_BoundEachOthersPlans(int seed)
    {
        var mission = new RandomMission(seed).Small(satellites: 2, targets: 16) with { Pinned = [] };

        var (auto, milp) = (mission.Solve(new() { Gap = 0.05 }), mission.Solve(new() { Solver = SolverKind.Milp, Gap = 0.2 }));

        var (autoMissed, milpMissed) = (auto.Check(mission).MissedContacts, milp.Check(mission).MissedContacts);
        Assert.Equal(milpMissed.Count == 0, autoMissed.Count == 0);
        if (autoMissed.Count == 0)
        {
            Assert.True(auto.Bound >= milp.Objective - 1e-4, $"bound {auto.Bound} is below the MILP's plan, {milp.Objective}");
            Assert.True(milp.Bound >= auto.Objective - 1e-4, $"the MILP's bound {milp.Bound} is below {auto.Objective}");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Plan_IsTheSameOnAnyNumberOfThreads(int seed)
    {
        var mission = new RandomMission(seed).Small(satellites: 6, targets: 60) with { Pinned = [] };

        var plans = ((int[])[1, 2, 5]).Select(threads => mission.Solve(new() { Threads = threads, Seed = 7, Gap = 0.05 })).ToList();

        Assert.NotEmpty(plans[0].Images());
        Assert.All(plans, plan => Assert.Equal(plans[0].Activities, plan.Activities));
        Assert.All(plans, plan => Assert.Equal(plans[0].Bound, plan.Bound));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARoundOnTheCore_ProvesNothingAndIsWorthNoMoreThanAFullOne(int seed)
    {
        var context = (new RandomMission(seed).Small(satellites: 3, targets: 60) with { Pinned = [] }).Request(new()).Context();
        var search = context.PriceSearch(memoryIsAmple: true);
        var full = new PricingEffort(MemoryLevels: 32);

        search.PriceRoutes(full with { Within = context.Core.Narrow });
        var (beforeAnyRoute, bound) = (search.Estimate, search.Bound);
        search.PriceRoutes(full);

        Assert.Equal(double.PositiveInfinity, bound);
        Assert.True(beforeAnyRoute < search.Estimate);
        var estimate = search.Estimate;
        search.PriceRoutes(full with { Within = context.Core.Narrow });
        Assert.Equal(estimate, search.Estimate, 0.002 * estimate);
    }

    [Theory]
    [InlineData(SolverKind.Auto, StopReason.Time)]
    [InlineData(SolverKind.Auto, StopReason.Cancel)]
    [InlineData(SolverKind.Milp, StopReason.Time)]
    [InlineData(SolverKind.Milp, StopReason.Cancel)]
    public void Solve_WhenToldToStop_ReturnsItsBestPlan(SolverKind solver, StopReason reason)
    {
        var request = (new RandomMission(1).Small() with { Pinned = [] }).Request(new() { Solver = solver, Gap = 0 });
        using var stop = new CancellationTokenSource();
        var reported = 0.0;
        var control = reason == StopReason.Time ? new SolveControl { TimeLimit = stop.Token } : new() { Cancel = stop.Token };

        var plan = request.Solve(control with
        {
            Report = progress =>
            {
                reported = progress.Objective;
                stop.Cancel();
            },
        });

        Assert.Equal((reason, reported), (plan.StoppedBy, plan.Objective));
        Assert.NotEmpty(plan.Images());
    }

    [Fact]
    public void Solve_WithNoTimeAtAll_StillKeepsPinsAndHealthContacts()
    {
        var mission = Track.Mission(900, Track.Satellite("A") with { Contact = new(600, 60) }) with
        {
            Targets = [Track.Target("t", 100)],
            Stations = [Track.Station("g", 450)],
            Pinned = [new() { Target = "t" }],
        };

        var plan = mission.Request().Solve(new() { TimeLimit = new(canceled: true) });

        Assert.Single(plan.Images());
        Assert.Empty(plan.Check(mission).MissedContacts);
    }

    [Fact]
    public void Estimate_OnALinkFarSlowerThanALevelAStep_DoesNotProfitFromRounding()
    {
        var slow = Track.Satellite("A") with { MemoryMegabytes = 64_000, InitialMemoryMegabytes = 63_999, DownlinkMbps = 33.3 };
        var mission = Track.Mission(900, slow) with { Stations = [Track.Station("g", 450) with { Score = 1000 }] };
        var search = mission.Request().Context().PriceSearch();

        search.PriceRoutes(new(MemoryLevels: 32));

        Assert.False(search.EstimateIsProven);
        Assert.Equal(mission.Solve().Objective, search.Estimate, 0.02);
    }

    /// <summary>Either gives memory a price. The only pass comes before any image, and so can earn nothing.</summary>
    [Theory]
    [InlineData(true, 1000)]
    [InlineData(false, 1_000_000)]
    public void OpeningPrices_WhereWaitingCosts_PayNoLinkForDataThatIsNotThere(bool isSteered, double memoryMegabytes)
    {
        var satellite = Track.Satellite("A") with { SteeredAntenna = isSteered, MemoryMegabytes = memoryMegabytes };
        var mission = Track.Mission(5000, satellite) with
        {
            Planning = new() { LatencyWeight = 10 },
            Targets = [.. Enumerable.Range(0, 80).Select(n => Track.Target($"t{n}", 2000 + (n * 10), score: 0))],
            Stations = [Track.Station("g", 450) with { Score = 0 }],
        };
        var context = mission.Request().Context();

        var bound = context.PriceSearch().Prove(new(MemoryLevels: 128));

        Assert.True(context.Planner.Scales.IsPriced(context.Problem.Networks[0]));
        Assert.Equal(0, bound, 0.01);
    }

    [Fact]
    public void MemoryLevels_DoNotGrowWithTheRecorder()
    {
        var mission = Track.Mission(900, Track.Satellite("A") with { MemoryMegabytes = 28_800_000 }) with
        {
            Targets = [.. Enumerable.Range(1, 80).Select(n => Track.Target($"t{n}", n * 10) with { SizeMegabytes = 2417.3 })],
            Stations = [Track.Station("g", 450)],
        };

        var context = mission.Request().Context();

        Assert.InRange(context.Planner.Scales.Planning(context.Problem.Networks[0], levels: 32).TopLevel, 1, 128);
    }

    [Fact]
    public void Solve_ThatCannotCloseItsGap_SaysThatItStalled()
    {
        var power = new Power { CapacityWattHours = 12, InitialWattHours = 3, IdleWatts = 5, SolarWatts = 30, ImagingWatts = 600 };
        var mission = Track.Mission(600, Track.Satellite("A") with { Power = power }) with
        {
            Targets = [.. Enumerable.Range(1, 3).Select(n => Track.Target($"t{n}", 250 + (n * 80)) with { DurationSeconds = 11.625 })],
        };
        var nearlyTwo = Enumerable.Range(0, 40).Select(n => mission with
        {
            Satellites = [mission.Satellites[0] with { Power = power with { InitialWattHours = 2.5 + (n * 0.025) } }],
        });

        // Somewhere in that range a second image fits the true battery, and not the cautious one that plans keep to.
        var plans = nearlyTwo.Select(each => each.Solve(new() { Gap = 0 })).ToLookup(plan => plan.Bound - plan.Objective > 1e-3);

        Assert.NotEmpty(plans[true]);
        Assert.All(plans[true], plan => Assert.Equal((StopReason.Time, true), (plan.StoppedBy, plan.Stalled)));
        Assert.All(plans[false], plan => Assert.Equal((StopReason.Gap, null), (plan.StoppedBy, plan.Stalled)));
    }

    [Fact]
    public void Solve_WithNoTimeLeft_StillFillsAFirstPlan()
    {
        var mission = Track.Mission(900, Track.Satellite("A")) with { Targets = [Track.Target("a", 200), Track.Target("b", 500)] };

        var plan = mission.Request().Solve(new() { TimeLimit = new(canceled: true) });

        Assert.Equal(["a", "b"], plan.Images().Select(image => image.Target));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ACoarsePlan_KeepsItsScore_OnTheFineGrid(int seed)
    {
        var coarse = new RandomMission(seed).Small(satellites: 3, targets: 30) with { Pinned = [] };
        var context = (coarse with { Planning = coarse.Planning with { StepSeconds = 2 } }).Request().Context();
        var onStride = context.Coarser();
        var plan = onStride.PinsOnly!.Copy();
        new BestResponse(onStride.Planner, new(0), new()).Improve(plan, new(onStride.Free));

        var refined = Refinement.Of(plan, context.Problem);

        Assert.True(plan.Objective > 0);
        Assert.Equal(plan.Objective, refined.Objective, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Solve_FromACoarseStart_KeepsEveryRule_AndBoundsTheCoarseMission(int seed)
    {
        var coarse = new RandomMission(seed).Small(satellites: 3, targets: 30) with { Pinned = [] };
        var fine = coarse with { Planning = coarse.Planning with { StepSeconds = 2 } };

        var solved = SolverEngine.Solve(fine.Request(new() { Gap = 0.05 }), SolverParameters.Default with { ManyNodes = 0 }, new());

        Assert.Empty(ScheduleChecker.WithClaims(solved.Check(fine), solved.Objective, solved.Bound).Violations);
        Assert.True(solved.Bound >= coarse.Solve(new() { Gap = 0.05 }).Objective - 1e-4);
    }

    /// <summary>A price that routes pay, and that the bound does not count as income, would put the bound below a feasible plan.</summary>
    [Fact]
    public void OpeningPrices_OfAntennas_AllCountAsIncome()
    {
        var mission = Track.Mission(1200, Track.Satellite("A"), Track.Satellite("B", secondsBehind: 100)) with
        {
            Targets = [Track.Target("early", 200)],
            Stations = [Track.Station("shared", 700)],
        };
        var multipliers = mission.Request().Context().PriceSearch().Multipliers;
        var prices = multipliers.Prices;
        var incomeBefore = multipliers.Income();

        multipliers.OpenAt((prices.Requests, [.. prices.Antennas.Select(_ => 1.0)]));

        Assert.Contains(1, prices.Antennas);
        Assert.Equal(prices.Antennas.Sum(), multipliers.Income() - incomeBefore, precision: 9);
    }
}
