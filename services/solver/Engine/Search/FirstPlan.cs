using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>Makes the plan that others are built on: the pins, what was planned before, and the contacts that cannot be missed.</summary>
internal static class FirstPlan
{
    /// <summary>One round is made whatever the time limit.</summary>
    /// <param name="pinsOnly">To begin with.</param>
    /// <param name="free">Prices of zero.</param>
    /// <param name="responses">Find the routes.</param>
    /// <param name="beforeRepair">Is shown a plan that is overdue, before the long search for one that is less so.</param>
    public static FleetPlan WithCommitments(FleetPlan pinsOnly, Prices free, BestResponse responses, Action<FleetPlan>? beforeRepair = null)
    {
        var plan = pinsOnly.Copy();
        if (plan.Problem.Planned.Count == 0 && plan.Merit.IsOnTime)
        {
            return plan;
        }

        KeepSharedSets(plan, free, responses.Planner);
        var earlierOnly = new Market(free) { Allows = (network, node) => network.Nodes[node].WasPlanned };
        (responses with { Control = new() }).Improve(plan, earlierOnly);
        if (!plan.Merit.IsOnTime)
        {
            beforeRepair?.Invoke(plan);
        }

        return new HealthRepair(pinsOnly, earlierOnly, responses.Planner, responses.Control).Improve(plan);
    }

    /// <summary>No one satellite's search can take a set that was planned across several.</summary>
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
