using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Search;

/// <summary>The stretches in which a satellite goes too long with no pass that could hold a health contact.</summary>
internal static class Silences
{
    public static List<Silence> Unavoidable(Problem problem) =>
    [
        .. from network in problem.Networks
           from silence in Unavoidable(network)
           let horizon = problem.Mission.Horizon
           select new Silence(network.Craft.Spec.Id, horizon.At(silence.StartSeconds), horizon.At(silence.EndSeconds)),
    ];

    public static IEnumerable<Interval> Unavoidable(Network network)
    {
        if (network.Craft.Health is not { } rule)
        {
            yield break;
        }

        var grid = network.Grid;
        var heardSeconds = network.Past.LastHealthEndSeconds;
        var usable = network.Runs.Where(run => run.LastStep - run.FirstStep >= rule.Steps).OrderBy(run => run.FirstStep)
            .Select(run => new Interval(grid.SecondsAt(run.FirstStep), grid.SecondsAt(run.LastStep)));
        foreach (var (startSeconds, endSeconds) in usable.Append(new(grid.HorizonSeconds, grid.HorizonSeconds)))
        {
            if (rule.OverdueSeconds(heardSeconds, startSeconds) > 0)
            {
                yield return new(heardSeconds, startSeconds);
            }

            heardSeconds = Math.Max(heardSeconds, endSeconds);
        }
    }

    /// <summary>Whether some satellite is more overdue than its passes alone make it.</summary>
    public static bool MayBeShortened(FleetPlan plan) => plan.Problem.Networks.Any(network =>
        plan.Routes[network.Satellite].Merit.OverdueSeconds is > 0 and var overdue
        && overdue > 1e-3 + Unavoidable(network)
            .Sum(silence => network.Craft.Health!.OverdueSeconds(silence.StartSeconds, silence.EndSeconds)));
}
