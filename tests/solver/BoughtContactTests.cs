using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class BoughtContactTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoContact_IsLongerThanItNeedsToBe(int seed)
    {
        foreach (var drawn in (Mission[])[new RandomMission(seed).Small(), new RandomNetwork(seed).Small()])
        {
            var mission = drawn with { Pinned = [] };
            var plan = mission.Request(new() { Gap = 0.05 }).SolveInOneIteration();
            var step = TimeSpan.FromSeconds(mission.Planning.StepSeconds);

            Assert.Empty(plan.Check(mission).Violations);
            Assert.DoesNotContain(plan.Contacts(), contact => contact.End - contact.Start > step
                && (WouldDo(mission, plan, contact with { End = contact.End - step })
                    || WouldDo(mission, plan, contact with { Start = contact.Start + step })));
        }
    }

    [Fact]
    public void TheBudget_BuysTheBestData_AndItsPriceSaysWhatMoreWouldBring()
    {
        var mission = Track.Mission(900, Track.Satellite("A") with { InitialMemoryMegabytes = 12_000, MemoryMegabytes = 12_000 }) with
        {
            Planning = new() { SlewWeight = 0, CostWeight = 0, ScorePerGigabyte = 10, BudgetPerDay = 2 },
            Stations = [Track.Station("g", 400) with { Score = 0, Cost = new(PerMinute: 1) }],
        };

        var plan = mission.Solve(new() { Gap = 0 });

        // A minute costs 1 and sends 0.6 GB, which earns 6.
        Assert.Equal(12, plan.Objective, 3);
        Assert.InRange(plan.Prices.Budget[DateOnly.FromDateTime(Track.Start.UtcDateTime)], 5, 7);
    }

    /// <summary>Whether the plan would be as good, by the checker with its slack taken back, with one contact shorter.</summary>
    private static bool WouldDo(Mission mission, Plan plan, Activity shorter)
    {
        var strict = BruteForce.WithoutSlack(mission);
        var check = ScheduleChecker.Check(strict, [.. plan.Activities.Select(each => each.Id == shorter.Id ? shorter : each)]);
        return check.Passed && check.MissedContacts.SequenceEqual(plan.Check(mission).MissedContacts);
    }
}
