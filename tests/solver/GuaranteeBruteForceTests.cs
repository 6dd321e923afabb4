using Orbitflow.Contracts;

namespace Orbitflow.Solver.Tests;

/// <summary>The brute force knows no promises, so each stands in it as a pin on its order.</summary>
[Trait("Speed", "Slow")]
public class GuaranteeBruteForceTests
{
    [Theory]
    [MemberData(nameof(QuotaBruteForceTests.Seeds), MemberType = typeof(QuotaBruteForceTests))]
    public void AnOrder_IsPromisedJustIfItFitsBesideTheEarlierPromises(int seed)
    {
        var (random, drawn) = (new Random(seed), seed % 2 == 0 ? new RandomOrders(seed).Tiny() : new RandomMission(seed).Tiny());
        var mission = drawn with
        {
            Pinned = [],
            Customers = seed % 3 == 0 ? [new() { Id = "limited", MaxImagesPerDay = 1 + random.Next(3) }] : null,
            Targets = [.. drawn.Targets.Select(order => order with
            {
                Customer = "limited",
                Guaranteed = order is { Area: null, Repeat: null } && random.Next(3) > 0 ? true : null,
            })],
        };
        double? OptimumKeeping(IEnumerable<Target> orders) =>
            new BruteForce(
                BruteForce.WithoutSlack(mission) with { Pinned = [.. orders.Select(order => new ActivityRule { Target = order.Id })] })
            {
                SkipsIdleSweeps = true,
                KeepsBudget = true,
            }.Optimum(keepsHealth: true);

        var plan = mission.Solve(new() { Gap = 0, Threads = 1 });

        var isHealthy = plan.Check(mission).MissedContacts.Count == 0;
        var keepsBatteryMargin = mission.Satellites.Any(satellite => satellite.Power is not null);
        List<Target> promised = [];
        foreach (var order in mission.Targets.Where(order => order.Guaranteed == true).OrderByDescending(order => order.Score))
        {
            if (plan.Guarantees.Single(each => each.Target == order.Id).State == GuaranteeState.Promised)
            {
                promised.Add(order);
                Assert.Contains(plan.Activities, activity => activity.Target == order.Id);
            }
            else
            {
                Assert.True(keepsBatteryMargin || OptimumKeeping([.. promised, order]) is null, $"{order.Id} could have been promised");
            }
        }

        Assert.True(isHealthy || OptimumKeeping([]) is null, "a promise came before a health contact");
        if (OptimumKeeping(promised) is { } optimum)
        {
            Assert.True(plan.Bound >= optimum - 1e-3, $"the bound {plan.Bound} is below {optimum}");
            Assert.True(plan.Objective >= optimum - BruteForceTests.Shortfall(mission, optimum), $"{plan.Objective} is short of {optimum}");
        }
    }
}
