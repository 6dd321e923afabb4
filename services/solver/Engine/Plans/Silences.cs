using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>The stretches in which a satellite goes too long with no pass that could hold a health contact.</summary>
internal static class Silences
{
    public static List<Silence> Unavoidable(Problem problem) =>
    [
        .. from network in problem.Networks
           from silence in network.Lateness.Unavoidable
           let horizon = problem.Mission.Horizon
           select new Silence(network.Craft.Spec.Id, horizon.At(silence.StartSeconds), horizon.At(silence.EndSeconds)),
    ];

    /// <summary>Whether some satellite is more overdue than its passes alone make it.</summary>
    public static bool MayBeShortened(FleetPlan plan) => plan.Problem.Networks.Any(network =>
        plan.Routes[network.Satellite].Merit.OverdueSeconds is > 0 and var overdue
        && overdue > 1e-3 + network.Lateness.Unavoidable
            .Sum(silence => network.Craft.Health!.OverdueSeconds(silence.StartSeconds, silence.EndSeconds)));
}
