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
            KeepSharedSets(plan, context.Free, responses.Planner);
            (responses with { Control = new() }).Improve(plan, PlannedOnly);
        }

        return plan;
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
}
