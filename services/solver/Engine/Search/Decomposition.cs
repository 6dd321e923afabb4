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
/// plans, and annealing and the MILP improve them. It works in passes, each longer and stricter than the last, until the gap is reached.
/// </summary>
internal sealed class Decomposition(
    Groundwork groundwork, Incumbent best, PlanSearch plans, SolverParameters parameters, SolveControl control)
{
    private readonly Problem problem = groundwork.Problem;

    /// <summary>Null unless the problem falls apart into them.</summary>
    private readonly Lazy<List<Cluster>?> clusters = new(
        () => Cluster.CanSplit(groundwork.Problem) ? Cluster.AllOf(groundwork.Problem, parameters.Milp.MostSequenceArcsPerNode) : null);

    /// <summary>Null unless the problem is small and plain.</summary>
    private readonly Lazy<BranchAndBound?> tree = new(
        () => BranchAndBound.For(groundwork.Problem, groundwork.Planner.Scales, parameters.Branching));

    /// <summary>Null if there are sweeps, whose data the window model does not know.</summary>
    private readonly Lazy<WindowPrices?> windows = new(() => groundwork.Problem.Requests.Areas.Count > 0
        ? null
        : new(groundwork.Problem, parameters.Windows, control));

    /// <summary>Follows what annealing gains against auctions.</summary>
    private int movesPerTicket = parameters.Annealing.MovesPerTicket;

    private Effort FirstPass => new(0, problem, parameters);

    /// <returns>The best prices that it found.</returns>
    public ShadowPrices Solve(ShadowPrices? earlierPrices)
    {
        var isFine = groundwork.CoarseStride > 1 && problem.NodeCount > parameters.ManyNodes;
        var bounds = (isFine ? BeginCoarse(earlierPrices) : null) ?? Begin(earlierPrices);
        var idlePasses = 0;
        for (var effort = FirstPass; !best.IsFinal && idlePasses < parameters.MostIdlePasses; effort = effort.Next)
        {
            var (merit, bound) = (best.Plan.Merit, best.Bound);
            if (effort.Pass > 0)
            {
                bounds.TryCountMemory(effort);
            }

            RunPass(bounds, effort);
            if (problem.RewardsStability && !best.IsFinal)
            {
                bounds.ProveWithStability(effort);
            }

            CloseByBranching(bounds, effort);
            var isSolved = CloseWithMilp(effort);
            var leastGain = parameters.IdleShareOfGap * (bound - best.Plan.Objective);
            var hasGained = best.Plan.Merit.Beats(merit + leastGain) || best.Bound < bound - leastGain;
            idlePasses = hasGained ? 0 : isSolved ? parameters.MostIdlePasses : idlePasses + 1;
        }

        var prices = bounds.HasPriced ? bounds.Multipliers.Prices : groundwork.Free with { Requests = groundwork.Worth.Of };
        return Multipliers.Export(problem, prices, groundwork.Worth);
    }

    private BoundSearch Begin(ShadowPrices? earlierPrices)
    {
        plans.MakeFirst();
        var isWarm = earlierPrices is { Targets.Count: > 0 };
        if (!best.IsFinal && windows.Value is { } model)
        {
            best.ConsiderBound(model.Bound);
            if (!best.IsFinal && best.Plan.Objective >= parameters.Windows.LeastShareOfBound * best.Bound)
            {
                plans.BidAtWindowPrices(model);
            }
        }

        var bounds = new BoundSearch(groundwork, best, parameters, control, mayPriceMemory: !isWarm);
        if (isWarm && !best.IsFinal)
        {
            bounds.Resume(earlierPrices!, FirstPass);
            plans.Reauction(bounds);
        }

        return bounds;
    }

    /// <summary>Makes one priced plan on every so many steps, and goes on from its plan and its prices.</summary>
    private BoundSearch? BeginCoarse(ShadowPrices? earlierPrices)
    {
        if (groundwork.Coarser() is not { Clash: null } coarse)
        {
            return null;
        }

        var coarseBest = new Incumbent(coarse, control with { Report = null })
        {
            Improved = plan => best.Consider(Refinement.Of(plan, problem) ?? best.Plan),
        };
        var rough = new Decomposition(coarse, coarseBest, new(coarse, coarseBest, parameters, control), parameters, control);
        var coarseBounds = rough.Begin(earlierPrices);
        rough.RunPass(coarseBounds, rough.FirstPass with { EndsAtFirstPlan = true });
        plans.FillGreedily(best.Plan);
        groundwork.Core.Add(best.Plan);
        plans.SeekMissedHealthContacts();
        var bounds = new BoundSearch(groundwork, best, parameters, control);
        bounds.Refine(coarseBounds, FirstPass);
        return bounds;
    }

    private void RunPass(BoundSearch bounds, Effort effort)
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
            plans.Anneal(movesPerTicket);
            var pays = best.Plan.Merit.Value - between > between - before.Value;
            movesPerTicket = Math.Min(pays ? 2 * movesPerTicket : movesPerTicket, parameters.Annealing.MostMovesPerTicket);
        }
    }

    /// <summary>The first pass's prices are too rough for it.</summary>
    private void CloseByBranching(BoundSearch bounds, Effort effort)
    {
        if (best.IsFinal || effort.Pass == 0 || tree.Value is not { } branching)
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
