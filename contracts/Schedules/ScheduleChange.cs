namespace Orbitflow.Contracts;

/// <summary>How one schedule differs from an earlier one.</summary>
/// <param name="Added">Activities with no counterpart in the earlier schedule.</param>
/// <param name="Removed">Activities with no counterpart in the later one.</param>
/// <param name="Moved">A target imaged at another time or by another satellite, or a contact with other times or another antenna.</param>
/// <param name="Cut">Contacts shortened to a part of what they were.</param>
/// <param name="Resized">Contacts that keep their times and antenna, but send another amount.</param>
/// <param name="Unchanged">How many activities stay as they were.</param>
public sealed record ScheduleChange(
    IReadOnlyList<Activity> Added,
    IReadOnlyList<Activity> Removed,
    IReadOnlyList<ActivityChange> Moved,
    IReadOnlyList<ActivityChange> Cut,
    IReadOnlyList<ActivityChange> Resized,
    int Unchanged)
{
    private const double SameMegabytes = 0.001;

    /// <summary>Pairs activities by what they do rather than by id, so that any two schedules can be compared.</summary>
    public static ScheduleChange Between(IReadOnlyList<Activity> before, IReadOnlyList<Activity> after)
    {
        var unpaired = before.GroupBy(Purpose).ToDictionary(group => group.Key, group => group.ToList());
        List<ActivityChange> pairs = [];

        // Exact matches go first, so that a changed neighbour cannot take their partner.
        var added = PairOff(PairOff(after, SameSlot), (old, now) => now.Type != ActivityType.Downlink || Overlap(old, now));

        // The rest of a contact that a roll has split is nothing new.
        added.RemoveAll(now => now.UnderWaySince is not null);
        var kept = pairs.ToLookup(pair => SameSlot(pair.Before, pair.After));
        var resized = kept[true].Where(pair => Math.Abs((pair.Before.Megabytes - pair.After.Megabytes) ?? 0) > SameMegabytes).ToList();
        return new(
            added,
            [.. unpaired.Values.SelectMany(left => left).OrderBy(activity => activity.Start)],
            [.. kept[false].Where(pair => !IsCut(pair))],
            [.. kept[false].Where(IsCut)],
            resized,
            kept[true].Count() - resized.Count);

        List<Activity> PairOff(IEnumerable<Activity> activities, Func<Activity, Activity, bool> match)
        {
            List<Activity> left = [];
            foreach (var now in activities)
            {
                if (unpaired.TryGetValue(Purpose(now), out var candidates) && candidates.Find(old => match(old, now)) is { } partner)
                {
                    candidates.Remove(partner);
                    pairs.Add(new(partner, now));
                }
                else
                {
                    left.Add(now);
                }
            }

            return left;
        }
    }

    private static (string? Target, string? Station, string? Task, string? Satellite) Purpose(Activity activity) =>
        (activity.Target, activity.Station, activity.Task, activity.Type == ActivityType.Image ? null : activity.Satellite);

    private static bool SameSlot(Activity old, Activity now) =>
        old.Satellite == now.Satellite && old.Start == now.Start && old.End == now.End
        && old.Antenna == now.Antenna && old.RollDeg == now.RollDeg && old.Mode == now.Mode;

    private static bool Overlap(Activity old, Activity now) => old.Start < now.End && now.Start < old.End;

    private static bool IsCut(ActivityChange pair) =>
        pair is { Before: { Type: ActivityType.Downlink } old, After: var now }
        && old.Antenna == now.Antenna && old.Start <= now.Start && now.End <= old.End;
}

public sealed record ActivityChange(Activity Before, Activity After);
