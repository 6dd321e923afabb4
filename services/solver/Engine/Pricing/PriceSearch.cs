using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>How closely a round of prices follows the rules.</summary>
internal readonly record struct PricingEffort(int MemoryLevels, Strictness Strictness = default, int? ImagesPerStep = null)
{
    /// <inheritdoc cref="Market.Within"/>
    public NodeSet? Within { get; init; }

    /// <summary>Only a round that does can prove a bound.</summary>
    public bool SeesEveryNode => ImagesPerStep is null && Within is null;

    public PricingEffort OnEveryNode => new(MemoryLevels, Strictness);
}

/// <summary>
/// Looks for the prices that give the lowest bound, by subgradient steps: each round, every satellite takes its best priced route, and
/// prices follow demand.
/// </summary>
internal sealed class PriceSearch(
    Groundwork groundwork, Multipliers multipliers, MemoryScales scales, CoreParameters parameters, SolveControl control)
{
    /// <summary>The share of a stage's rounds that pass before prices count towards its average.</summary>
    private const double SettlingShare = 0.3;

    private readonly Problem problem = groundwork.Problem;

    /// <summary>The longest satellites first, so that threads finish together.</summary>
    private readonly Network[] order = [.. groundwork.Problem.Networks.OrderByDescending(network => network.Nodes.Length)];

    /// <summary>Null once the prices have moved.</summary>
    private (PricingEffort Effort, double Bound)? lastProof;

    /// <summary>Whether it bounds the search's objective, with its reward for unchanged activities, or the stated one.</summary>
    public bool CountsStability { get; init; }

    public Multipliers Multipliers => multipliers;

    /// <summary>Each satellite's best priced route in the last round.</summary>
    public Visit[][] Demanded { get; } = [.. groundwork.Problem.Networks.Select(_ => Array.Empty<Visit>())];

    /// <summary>The lowest proven bound so far.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>What the last round suggests the bound is. It is proven only where memory needed no rounding.</summary>
    public double Estimate { get; private set; } = double.PositiveInfinity;

    /// <summary>False while the prices are only an opening guess.</summary>
    public bool HasPriced { get; private set; }

    public bool EstimateIsProven { get; private set; }

    private bool HasCore => groundwork.Core.Rounds >= parameters.FirstFullRounds;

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

        // The extra rounds of a small core are all on the core, and so nearly free.
        var roundsPerFullRound = HasCore ? groundwork.Core.RoundsPerFullRound : parameters.FewestRoundsPerFullRound;
        rounds = rounds * roundsPerFullRound / parameters.FewestRoundsPerFullRound;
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

            var isOnCore = HasCore && round % roundsPerFullRound != 0;
            PriceRoutes(round == rounds ? effort.OnEveryNode
                : isOnCore ? effort.OnEveryNode with { Within = groundwork.Core.Narrow }
                : effort);
        }
    }

    public void PriceRoutes(PricingEffort effort)
    {
        lastProof = null;
        var steering = problem.Networks.Select(network => scales.Steering(network, effort.MemoryLevels)).ToList();
        Estimate = Evaluate(network => steering[network.Satellite], effort, traces: true);
        EstimateIsProven = effort.SeesEveryNode && steering.TrueForAll(scale => scale.IsExact);
        Bound = EstimateIsProven ? Math.Min(Bound, Estimate) : Bound;
        HasPriced |= double.IsFinite(Estimate);
        groundwork.Core.AddRound(Demanded, wasOnCore: effort.Within is not null);
    }

    /// <summary>What a round would suggest at the present prices.</summary>
    public double EstimateAt(PricingEffort effort) => Evaluate(network => scales.Steering(network, effort.MemoryLevels), effort);

    /// <summary>The proven bound at the present prices, rounding memory optimistically to at most so many levels.</summary>
    public double Prove(PricingEffort effort)
    {
        var proven = EstimateIsProven ? Estimate
            : lastProof?.Effort == effort ? lastProof.Value.Bound
            : EvaluateProof(effort, allowsIdleSweeps: false);
        lastProof = (effort, proven);
        Bound = Math.Min(Bound, proven);
        return proven;
    }

    /// <summary>The same for schedules that may also hold sweeps which add nothing to their areas.</summary>
    public double ProveWithIdleSweeps(PricingEffort effort) => EvaluateProof(effort, allowsIdleSweeps: true);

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

    private double EvaluateProof(PricingEffort effort, bool allowsIdleSweeps) =>
        Evaluate(network => scales.Proving(network, effort.MemoryLevels), effort.OnEveryNode, allowsIdleSweeps: allowsIdleSweeps);

    private double Evaluate(Func<Network, MemoryScale> scaleOf, PricingEffort effort, bool traces = false, bool allowsIdleSweeps = false)
    {
        var best = new double[order.Length];
        var finished = groundwork.Planner.Workers.TryForEach(order.Length, control, (place, workspace) =>
        {
            var (network, table) = (order[place], workspace.Table);
            var market = new Market(multipliers.Prices)
            {
                Within = effort.Within,
                CountsStability = CountsStability,
                AllowsIdleSweeps = allowsIdleSweeps && problem.CanSweep(network),
            };
            workspace.Values.Fill(network, market, [], scales.IsPriced(network));
            if (effort.ImagesPerStep is { } most)
            {
                workspace.Values.KeepBestOfEachStep(most, []);
            }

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

            var (linkValue, contacts) = network.Craft.IsSteered ? workspace.Link.Find(workspace.Values) : (0, []);
            best[place] = bodyValue + linkValue;
            if (traces)
            {
                var body = RelaxedRoute.Trace(table);
                Demanded[network.Satellite] = contacts.Count == 0 ? body : LinkTrimmer.Together(body, contacts);
            }
        });
        return finished ? problem.FrozenObjective + multipliers.Income() + best.Sum() : double.PositiveInfinity;
    }
}
