using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class BruteForceTests
{
    private const double Tolerance = 1e-3;

    public static TheoryData<int> Seeds { get; } = Draws.Of(300);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_OnATinyMission_AgreeWithBruteForce(int seed) => AssertAgreement(new RandomMission(seed).Tiny());

    internal static void AssertAgreement(Mission mission)
    {
        var strict = new BruteForce(BruteForce.WithoutSlack(mission)) { SkipsIdleSweeps = true, KeepsBudget = true };
        var healthyOptimum = strict.Optimum(keepsHealth: true);
        if (healthyOptimum is null && mission.Pinned.Count > 0 && strict.Optimum(keepsHealth: false) is null)
        {
            AssertRefusedUnlessPossible(mission);
            return;
        }

        foreach (var solver in Enum.GetValues<SolverKind>())
        {
            var plan = mission.Solve(new() { Solver = solver, Gap = 0, Threads = 1 });
            var isHealthy = plan.Check(mission).MissedContacts.Count == 0;
            if (healthyOptimum is { } optimum)
            {
                Assert.True(isHealthy, $"{solver} missed a health contact that can be kept");
                Assert.True(plan.Bound >= optimum - Tolerance, $"{solver} has bound {plan.Bound}, below {optimum}");
                Assert.True(plan.Objective >= optimum - Shortfall(mission, optimum), $"{solver} has {plan.Objective}, short of {optimum}");
            }

            if (!(plan.Objective <= healthyOptimum + Tolerance))
            {
                var most = new BruteForce(mission).Optimum(isHealthy);
                Assert.True(plan.Objective <= most + Tolerance, $"{solver} has {plan.Objective}, above the optimum {most}");
            }
        }

        // On missions this small the MILP closes the gap, and could hide a fault in the priced bound.
        if (healthyOptimum is { } best)
        {
            Assert.All(PricedBounds(mission), bound => Assert.True(bound >= best - Tolerance, $"priced bound {bound} is below {best}"));
        }
    }

    /// <summary>Plans keep a margin of battery, and the MILP counts latency by whole arcs. Otherwise the optimum is reached.</summary>
    internal static double Shortfall(Mission mission, double optimum) =>
        mission.Satellites.Any(satellite => satellite.Power is not null) || IdleSweepsPay(mission) ? double.PositiveInfinity
        : Tolerance + (mission.Planning.LatencyWeight > 0 ? 0.02 * Math.Max(5, Math.Abs(optimum)) : 0);

    private static bool IdleSweepsPay(Mission mission) => mission.Targets.Any(order => order.Area is not null)
        && (mission.Stations.Count > 0 || mission.Planning.SlewWeight > 0 || mission.Satellites.Any(each => each.Power is not null));

    /// <summary>
    /// The bound of the window model, and those of a price search: at every strictness, and on priced, coarse and fine memory.
    /// </summary>
    private static IEnumerable<double> PricedBounds(Mission mission)
    {
        var context = mission.Request(new() { Threads = 1 }).Context();
        yield return context.Worth.Ceiling;
        if (context.Problem.Requests.Areas.Count == 0)
        {
            var windows = new WindowPrices(context.Problem, new(), new());
            yield return windows.Prove();
            yield return windows.ProveAt(windows.ProvingPrices!.ToDictionary(own => own.Key, own => own.Value.Reverse().Skip(1).ToArray()));
        }

        foreach (var search in (PriceSearch[])[context.PriceSearch(), context.PriceSearch(memoryIsAmple: true)])
        {
            foreach (var (stage, levels) in ((int[])[3, 8, 21, 200, 3000]).Index())
            {
                var strictness = new Strictness(ForbidsReturns: stage % 2 == 1, ExtraSlews: stage / 2 * 5);
                search.Stage(15, 0.3 / (1 + (stage * stage)), new(32, strictness));
                search.Prove(new(levels, strictness));
                yield return search.Bound;
            }
        }
    }

    private static void AssertRefusedUnlessPossible(Mission mission)
    {
        if (new BruteForce(mission).Optimum(keepsHealth: false) is null)
        {
            Assert.Equal(mission.Pinned, Assert.Throws<MissionRefusedException>(() => mission.Solve()).Pins);
        }
    }
}
