using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>A replan keeps what starts before its freeze ends, lists what it could not keep, and starts nothing new there.</summary>
public static class FrozenPastCheck
{
    public static IEnumerable<Violation> Violations(Mission mission, IReadOnlyList<Activity> before, Schedule replan, DateTimeOffset until)
    {
        // What a horizon move left behind is part of the satellites' initial state.
        var frozen = before.Where(old => old.Start >= mission.Horizon.Start && old.Start < until).ToList();
        var (now, losses) = (replan.Activities.ToLookup(activity => activity.Id), replan.FrozenLosses.ToLookup(loss => loss.Activity.Id));
        foreach (var old in frozen.Where(old => !mission.Failed.Any(failed => failed.Id == old.Id)))
        {
            var fault = (now[old.Id].FirstOrDefault(), losses[old.Id].FirstOrDefault()?.Outcome) switch
            {
                (null, LossOutcome.Dropped) => null,
                (null, _) => "it is gone, and is not listed as dropped",
                (var kept, LossOutcome.Cut) => IsPartOf(kept, old) ? null : "it is listed as cut, and is no part of what it was",
                (var kept, _) => IsPartOf(kept, old) && IsPartOf(old, kept) ? null : "it has changed, and is not listed as cut",
            };
            if (fault is not null)
            {
                yield return Broken(old, fault);
            }
        }

        var frozenIds = frozen.Select(old => old.Id).ToHashSet();
        foreach (var added in replan.Activities.Where(activity => activity.Start < until && !frozenIds.Contains(activity.Id)))
        {
            yield return Broken(added, $"it is new, and nothing new starts before {OrbitflowJson.FormatTime(until)}");
        }
    }

    private static bool IsPartOf(Activity part, Activity whole) =>
        (part.Satellite, part.Target, part.Station, part.Antenna) == (whole.Satellite, whole.Target, whole.Station, whole.Antenna)
        && part.Start >= whole.Start
        && part.End <= whole.End
        && !(part.Megabytes > whole.Megabytes + Slack.Megabytes);

    private static Violation Broken(Activity activity, string fault) => new("frozen", $"{activity.Describe()}: {fault}", activity.Id);
}
