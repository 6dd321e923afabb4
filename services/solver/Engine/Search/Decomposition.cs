using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Branching;
using Orbitflow.Solver.Milp;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Pricing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// The default solver, as docs/method.md tells it. Prices on what satellites share give a bound, auctions that open at those prices give
/// plans, and annealing and the MILP improve them. Each iteration is longer and stricter than the last, until the gap is reached.
/// </summary>
internal sealed class Decomposition(
    SearchContext context, Incumbent best, PlanSearch plans, SolverParameters parameters, SolveControl control)
{
    private readonly Problem problem = context.Problem;

    /// <summary>The independent clusters of the problem. Null unless it falls apart into some.</summary>
    private readonly Lazy<List<Cluster>?> clusters = new(
        () => Cluster.CanSplit(context.Problem) ? Cluster.AllOf(context.Problem, parameters.Milp.MostSequenceArcsPerNode) : null);

    /// <summary>The branch-and-bound tree. Null unless the problem is small and has only single images.</summary>
    private readonly Lazy<BranchAndBound?> tree = new(
        () => BranchAndBound.For(context.Problem, context.Planner.Scales, parameters.Branching));

    /// <summary>Null if there are sweeps, quotas or paid contacts, which the window model does not know.</summary>
    private readonly Lazy<WindowPrices?> windows =
        new(() => context.Problem is not { Requests.Areas.Count: 0, Quotas.Count: 0 }
            || context.Problem.Networks.Any(network => network.Charges.Length > 0)
            ? null
            : new(context.Problem, parameters.Windows, control));

    /// <summary>Annealing moves per image. Doubled whenever annealing gained more than the auction before it.</summary>
    private int movesPerImage = parameters.Annealing.MovesPerImage;

    private Effort FirstIteration => new(0, problem, parameters);

    /// <returns>The best prices that it found.</returns>
    public ShadowPrices Solve(ShadowPrices? earlierPrices)
    {
        var isFine = context.CoarseStride > 1 && problem.NodeCount > parameters.ManyNodes;
        var bounds = (isFine ? BeginCoarse(earlierPrices) : null) ?? Begin(earlierPrices);
        var idleIterations = 0;
        for (var effort = FirstIteration; !best.IsFinal && idleIterations < parameters.MostIdleIterations; effort = effort.Next)
        {
            var (merit, bound) = (best.Plan.Merit, best.Bound);
            if (effort.Iteration > 0)
            {
                bounds.TryCountMemory(effort);
            }

            RunIteration(bounds, effort);
            if (problem.RewardsStability && !best.IsFinal)
            {
                bounds.ProveWithStability(effort);
            }

            CloseByBranching(bounds, effort);
            var isSolved = CloseWithMilp(effort);
            var leastGain = parameters.IdleShareOfGap * (bound - best.Plan.Objective);
            var hasGained = best.Plan.Merit.Beats(merit + leastGain) || best.Bound < bound - leastGain;
            idleIterations = hasGained ? 0 : isSolved ? parameters.MostIdleIterations : idleIterations + 1;
        }

        return PricesOf(bounds) with { Memory = windows.IsValueCreated ? windows.Value?.ProvingPrices : null };
    }

    /// <summary>Proves the bound that one iteration of prices gives, and seeks no plan beyond the first.</summary>
    /// <returns>Those prices.</returns>
    public ShadowPrices BoundRoughly(ShadowPrices? earlierPrices)
    {
        plans.MakeFirst();
        var isWarm = earlierPrices is { Targets.Count: > 0 };
        var (bounds, effort) = (new BoundSearch(context, best, parameters, control, mayPriceMemory: !isWarm), FirstIteration);
        if (isWarm)
        {
            bounds.Resume(earlierPrices!, effort);
        }

        for (var stage = bounds.FirstStageOf(effort); !isWarm && stage <= effort.LastStage && !best.IsFinal; stage++)
        {
            bounds.RunStage(effort, stage);
        }

        bounds.Prove(effort);
        return PricesOf(bounds);
    }

    private ShadowPrices PricesOf(BoundSearch bounds) =>
        Multipliers.Export(
            problem, bounds.HasPriced ? bounds.Multipliers.Prices : context.Free with { Requests = context.Worth.Of }, context.Worth);

    private BoundSearch Begin(ShadowPrices? earlierPrices)
    {
        plans.MakeFirst();
        var isWarm = earlierPrices is { Targets.Count: > 0 };
        if (!best.IsFinal && earlierPrices?.Memory is { } memoryPrices && windows.Value is { } warmModel)
        {
            best.ConsiderBound(warmModel.ProveAt(memoryPrices));
        }

        if (!best.IsFinal && windows.Value is { } model)
        {
            best.ConsiderBound(model.Prove());
            if (!best.IsFinal && best.Plan.Objective >= parameters.Windows.LeastShareOfBound * best.Bound)
            {
                plans.BidAtWindowPrices(model);
            }
        }

        var bounds = new BoundSearch(context, best, parameters, control, mayPriceMemory: !isWarm);
        if (isWarm && best.IsFinal)
        {
            bounds.Keep(earlierPrices!, FirstIteration);
        }
        else if (isWarm)
        {
            bounds.Resume(earlierPrices!, FirstIteration);
        }
        else if (!best.IsFinal && windows.Value is { } opening)
        {
            bounds.Multipliers.OpenAt(opening.ForPlanning());
        }

        return bounds;
    }

    /// <summary>Makes one priced plan on every so many steps, and goes on from its plan and its prices.</summary>
    private BoundSearch? BeginCoarse(ShadowPrices? earlierPrices)
    {
        if (context.Coarser() is not { } coarse)
        {
            return null;
        }

        var coarseBest = new Incumbent(coarse, control with { Report = null })
        {
            Improved = plan => best.Consider(Refinement.Of(plan, problem) ?? best.Plan),
        };
        var rough = new Decomposition(coarse, coarseBest, new(coarse, coarseBest, parameters, control), parameters, control);
        var coarseBounds = rough.Begin(earlierPrices);
        rough.RunIteration(coarseBounds, rough.FirstIteration with { EndsAtFirstPlan = true });
        plans.FillGreedily(best.Plan);
        context.Core.Add(best.Plan);
        plans.SeekMissedHealthContacts();
        var bounds = new BoundSearch(context, best, parameters, control);
        bounds.Refine(coarseBounds, FirstIteration);
        return bounds;
    }

    private void RunIteration(BoundSearch bounds, Effort effort)
    {
        for (var stage = bounds.FirstStageOf(effort); stage <= effort.LastStage && !best.IsFinal; stage++)
        {
            bounds.RunStage(effort, stage);
            if (effort.BuildsPlanAfter(stage) && !best.IsFinal)
            {
                // The time may run out while the plan is sought, so the bound is brought up to date first.
                bounds.Prove(effort);
                ImprovePlan(bounds, effort, effort.AnnealsAfter(stage));
                bounds.ProveFinely(effort);
                if (best.IsFarFromClosing && !best.IsFinal && bounds.TryCountMemory(effort))
                {
                    return;
                }
            }
        }
    }

    private void ImprovePlan(BoundSearch bounds, Effort effort, bool anneals)
    {
        var before = best.Plan.Merit;
        if (!best.IsFinal)
        {
            plans.Auction(bounds, effort);
        }
        var between = best.Plan.Merit.Value;
        if (!best.IsFinal && anneals && parameters.Uses(Heuristic.Annealing))
        {
            plans.Anneal(movesPerImage);
            var pays = best.Plan.Merit.Value - between > between - before.Value;
            movesPerImage = Math.Min(pays ? 2 * movesPerImage : movesPerImage, parameters.Annealing.MostMovesPerImage);
        }
    }

    /// <summary>Branch and bound waits for the second iteration, because the prices of the first are too rough to prune by.</summary>
    private void CloseByBranching(BoundSearch bounds, Effort effort)
    {
        if (best.IsFinal || effort.Iteration == 0 || tree.Value is not { } branching)
        {
            return;
        }

        var leastPrice = parameters.Branching.LeastPriceShareOfGap * (best.Bound - best.Plan.Objective);
        var prices = Array.ConvertAll(bounds.Multipliers.Prices.Requests, price => price > Math.Max(0, leastPrice) ? price : 0);
        var (bound, plan) = branching.Search(
            prices, parameters.Branching.Branches * effort.Scale, upper => best.Closes(best.Plan.Objective, upper) || control.MustStop);
        best.ConsiderBound(bound);
        if (plan is not null)
        {
            best.ConsiderOptimum(plan);
        }
    }

    /// <returns>Whether the whole MILP was solved. Where it relaxes a rule, the plan's gap may still be open.</returns>
    private bool CloseWithMilp(Effort effort)
    {
        if (!best.IsFinal && clusters.Value is { } separate)
        {
            plans.Milp.SolveClusters(separate, parameters.Milp.ClusterBranchingNodes * effort.Scale * effort.Scale);
        }

        if (!best.IsFinal && problem.NodeCount <= parameters.Milp.MostNodesForWhole * effort.Scale)
        {
            plans.Milp.SolveWhole(effort.BranchingNodes);
            return plans.Milp.IsFinished;
        }

        return false;
    }
}
