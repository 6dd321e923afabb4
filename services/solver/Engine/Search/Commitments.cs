using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>Makes the plan that others are built on: the pins, what was planned before, and the contacts that cannot be missed.</summary>
internal sealed class Commitments(SearchContext context, FleetPlan pinsOnly, BestResponse responses)
{
    public HealthRepair Repair => field ??= new(pinsOnly, PlannedOnly, responses, context.Parameters.Repair);

    private Market PlannedOnly =>
        new(context.Free) { Allows = (network, node) => network.Nodes[node].WasPlanned, Within = context.Core.Commitments };

    public FleetPlan Complete() => Repair.Improve(InOneRound(), context.Parameters.Repair.MostIdleTries);

    /// <summary>
    /// The commitments after one round, which is made whatever the time limit. Some satellites may be shut out of their contacts.
    /// </summary>
    public FleetPlan InOneRound()
    {
        var plan = pinsOnly.Copy();
        if (plan.Problem.Planned.Count > 0 || !plan.Merit.IsOnTime)
        {
            KeepPlanned(plan);
        }

        return plan;
    }

    /// <summary>
    /// Health contacts are paid for first. If the budget may have kept one out of a plan, they are all bought as cheaply as can be, with no
    /// limit, and the allowance grows to cover them. What was planned before then gets the money that is left.
    /// </summary>
    public FleetPlan WithHealthPaidFirst(FleetPlan withinBudget)
    {
        var plan = OverBudgetIfLate(withinBudget);
        if (plan != withinBudget)
        {
            KeepPlanned(plan);
        }

        return plan;
    }

    /// <summary>The pins and the contacts that cannot be missed, with no other image.</summary>
    public FleetPlan Essentials() => OverBudgetIfLate(CheapestEssentials());

    private FleetPlan OverBudgetIfLate(FleetPlan withinBudget)
    {
        var budget = withinBudget.Problem.Budget;
        if (budget.Days == 0 || withinBudget.Merit.IsOnTime)
        {
            return withinBudget;
        }

        var before = budget.Allowance;
        budget.Allow(before.Select(_ => double.PositiveInfinity));
        var essentials = CheapestEssentials();
        if (!withinBudget.Merit.IsLaterThan(essentials.Merit))
        {
            budget.Allow(before);
            return withinBudget;
        }

        essentials.AllowItsSpending();
        return essentials;
    }

    private FleetPlan CheapestEssentials()
    {
        var (essentials, market) = (pinsOnly.Copy(), PlannedOnly with { Prices = context.Thrifty, Allows = (_, _) => false });
        if (essentials.Merit.IsOnTime)
        {
            return essentials;
        }

        (responses with { Control = new() }).Improve(essentials, market);
        return Repair.With(market, responses).Improve(essentials, context.Parameters.Repair.MostIdleTries);
    }

    /// <summary>
    /// Places the stereo sets that were planned across several satellites, since no one satellite's search can take those.
    /// </summary>
    private static void KeepSharedSets(FleetPlan plan, Prices free, RoutePlanner planner)
    {
        var problem = plan.Problem;
        foreach (var stereo in problem.Requests.Stereo.Where(stereo => plan.Owners[stereo.Index] == Node.None))
        {
            var views = Array.FindAll(stereo.Views, view => problem[view].WasPlanned);
            if (views.DistinctBy(view => view.Satellite).Count() > 1 && stereo.WorthOf(problem.Networks, views) is not null)
            {
                PinPlacement.TryPlace(plan, views, free, planner);
            }
        }
    }

    private void KeepPlanned(FleetPlan plan)
    {
        KeepSharedSets(plan, context.Thrifty, responses.Planner);
        (responses with { Control = new() }).Improve(plan, PlannedOnly);
    }
}
