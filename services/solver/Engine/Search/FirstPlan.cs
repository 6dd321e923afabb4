using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>Makes the plan that others are built on: the pins, what was planned before, and the contacts that cannot be missed.</summary>
internal static class FirstPlan
{
    public static FleetPlan WithCommitments(FleetPlan pinsOnly, Prices free, BestResponse responses) =>
        RepairOf(pinsOnly, free, responses).Improve(InOneRound(pinsOnly, free, responses));

    /// <summary>It is made whatever the time limit, and may leave satellites shut out of their contacts.</summary>
    public static FleetPlan InOneRound(FleetPlan pinsOnly, Prices free, BestResponse responses)
    {
        var plan = pinsOnly.Copy();
        if (plan.Problem.Planned.Count > 0 || !plan.Merit.IsOnTime)
        {
            KeepSharedSets(plan, free, responses.Planner);
            (responses with { Control = new() }).Improve(plan, PlannedOnly(free));
        }

        return plan;
    }

    public static HealthRepair RepairOf(FleetPlan pinsOnly, Prices free, BestResponse responses) =>
        new(pinsOnly, PlannedOnly(free), responses.Planner, responses.Control);

    private static Market PlannedOnly(Prices free) => new(free) { Allows = (network, node) => network.Nodes[node].WasPlanned };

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
