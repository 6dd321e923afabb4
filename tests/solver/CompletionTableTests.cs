using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Tests;

public class CompletionTableTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ATableThatDropsItsRows_FindsTheSameBestAsAWholeOne(int seed)
    {
        var mission = seed % 2 == 0 ? new RandomMission(seed).Small(2, targets: 150) : new RandomOrders(seed).Small(2, targets: 60);
        var groundwork = (mission with { Pinned = [] }).Request().Groundwork();
        var (scales, search) = (groundwork.Planner.Scales, groundwork.PriceSearch());
        search.Stage(rounds: 5, stepShare: 0.15, new(MemoryLevels: 32));
        Strictness[] strictnesses = [default, new(ForbidsReturns: true, ExtraSlews: 0), new(ForbidsReturns: true, ExtraSlews: 8)];

        foreach (var (network, strictness) in groundwork.Problem.Networks.SelectMany(_ => strictnesses, (own, each) => (own, each)))
        {
            var (values, whole, dropping) = (new NodeValues(), new CompletionTable(), new CompletionTable());
            values.Fill(network, new(search.Multipliers.Prices), [], scales.IsPriced(network));

            whole.Fill(values, scales.Proving(network, levels: 64), strictness, []);
            dropping.FillForBest(values, scales.Proving(network, levels: 64), strictness);

            Assert.Equal(whole.Best, dropping.Best);
        }
    }
}
