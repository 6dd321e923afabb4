using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>How closely a round of prices follows the rules.</summary>
internal readonly record struct PricingEffort(int MemoryLevels, Strictness Strictness = default)
{
    /// <inheritdoc cref="Market.Within"/>
    public NodeSet? Within { get; init; }
}

/// <summary>
/// Looks for the prices that give the lowest bound, by subgradient steps: each round, every satellite takes its best priced route, and
/// prices follow demand.
/// </summary>
internal sealed class PriceSearch(
    Problem problem, Workers workers, Core core, Multipliers multipliers, MemoryScales scales, SolveControl control)
{
    /// <summary>The share of a stage's rounds that go by before prices count towards its average.</summary>
    private const double SettlingShare = 0.3;

    /// <summary>The networks with the most nodes come first, so that threads finish together.</summary>
    private readonly Network[] order = [.. problem.Networks.OrderByDescending(network => network.Nodes.Length)];

    /// <summary>The last proof, kept so that it is not made twice. Null once the prices have moved.</summary>
    private (PricingEffort Effort, double Bound)? lastProof;

    /// <summary>Whether it bounds the search's objective, with its reward for unchanged activities, or the stated one.</summary>
    public bool CountsStability { get; init; }

    public Multipliers Multipliers => multipliers;

    /// <summary>Each satellite's best priced route in the last round.</summary>
    public Visit[][] Demanded { get; } = [.. problem.Networks.Select(_ => Array.Empty<Visit>())];

    /// <summary>The lowest proven bound so far.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>What the last round suggests the bound is. It is proven only where memory needed no rounding.</summary>
    public double Estimate { get; private set; } = double.PositiveInfinity;

    /// <summary>False while the prices are only an opening guess.</summary>
    public bool HasPriced { get; private set; }

    public bool EstimateIsProven { get; private set; }

    /// <summary>
    /// Rounds of moving each price by up to about a share of what its resource is worth. Prices then swing about their best
    /// values, so the stage ends on their average, which gives a far lower bound than any one round.
    /// </summary>
    public void Stage(int rounds, double stepShare, PricingEffort effort)
    {
        if (!double.IsFinite(Estimate))
        {
            PriceRoutes(effort);
        }

        var roundsPerFullRound = core.RoundsPerFullRound;
        rounds = core.RoundsAtTheCostOf(rounds);
        for (var round = 1; round <= rounds && !control.MustStop; round++)
        {
            multipliers.FollowShared(Demanded, stepShare);
            Parallel.ForEach(order, problem.Cores, network => FollowOwn(network, stepShare));
            if (round > rounds * SettlingShare)
            {
                multipliers.Accumulate();
            }

            if (round == rounds)
            {
                multipliers.TakeAverage();
            }

            var isOnCore = core.IsReady && round % roundsPerFullRound != 0;
            PriceRoutes(effort with { Within = isOnCore && round < rounds ? core.Narrow : null });
        }
    }

    public void PriceRoutes(PricingEffort effort)
    {
        lastProof = null;
        var steering = problem.Networks.Select(network => scales.Steering(network, effort.MemoryLevels)).ToList();
        Estimate = Evaluate(network => steering[network.Satellite], effort, traces: true);
        EstimateIsProven = effort.Within is null && steering.TrueForAll(scale => scale.IsExact);
        Bound = EstimateIsProven ? Math.Min(Bound, Estimate) : Bound;
        control.Budget?.Checkpoint();
        HasPriced |= double.IsFinite(Estimate);
        if (effort.Within is null)
        {
            core.AddRound(Demanded);
        }
    }

    /// <summary>The proven bound at the present prices, rounding memory optimistically to at most so many levels.</summary>
    public double Prove(PricingEffort effort)
    {
        var proven = EstimateIsProven ? Estimate
            : lastProof?.Effort == effort ? lastProof.Value.Bound
            : Evaluate(network => scales.Proving(network, effort.MemoryLevels), effort with { Within = null });
        lastProof = (effort, proven);
        Bound = Math.Min(Bound, proven);
        return proven;
    }

    /// <summary>What the priced routes gain by going from a request to another and straight back.</summary>
    public double GainFromReturns(RequestWorth worth) => problem.Networks.Sum(network =>
    {
        int[] served = [.. Demanded[network.Satellite].Select(visit => network.Nodes[visit.Entry].WholeRequest)];
        return served.Skip(2).Where((request, n) => request != Node.None && request == served[n])
            .Sum(request => worth.Of[request] - multipliers.Prices.Requests[request]);
    });

    private void FollowOwn(Network network, double stepShare)
    {
        foreach (var rule in multipliers.Prices.Own[network.Satellite])
        {
            rule.Follow(Demanded[network.Satellite], stepShare);
        }
    }

    private double Evaluate(Func<Network, MemoryScale> scaleOf, PricingEffort effort, bool traces = false)
    {
        var best = new double[order.Length];
        var finished = workers.TryForEach(order.Length, control, (place, workspace) =>
        {
            var (network, table) = (order[place], workspace.Table);
            var market = new Market(multipliers.Prices) { Within = effort.Within, CountsStability = CountsStability };
            workspace.Values.Fill(network, market, [], scales.IsPriced(network));
            var scale = scaleOf(network);
            if (traces)
            {
                table.Fill(workspace.Values, scale, effort.Strictness, []);
            }
            else
            {
                table.FillForBest(workspace.Values, scale, effort.Strictness);
            }

            var bodyValue = table.Best + table.RoundingAllowance;
            if (!traces && scales.RivalOf(scale) is { } rival)
            {
                table.FillForBest(workspace.Values, rival, effort.Strictness);
                bodyValue = Math.Min(bodyValue, table.Best + table.RoundingAllowance);
            }

            var (linkValue, contacts) = IDownlink.Of(network).PricedContacts(workspace);
            best[place] = bodyValue + linkValue;
            if (traces)
            {
                var body = RelaxedRoute.Trace(table);
                Demanded[network.Satellite] = contacts.Count == 0 ? body : Visit.Merged(body, contacts);
            }
        });
        return finished ? problem.FrozenObjective + multipliers.Income() + best.Sum() : double.PositiveInfinity;
    }
}
