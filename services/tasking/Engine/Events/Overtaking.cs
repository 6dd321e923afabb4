using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>Tells the sender of a late event which parts of it newer events have already overruled.</summary>
internal static class Overtaking
{
    public static IEnumerable<string> Warnings(Journal journal, JournalEntry entry)
    {
        var newer = journal.NewerThan(entry).Where(other => other.Time > entry.Time).ToList();
        var overruled = newer.Exists(other => other.Mission is not null)
            ? Subjects(entry)
            : Subjects(entry).Intersect(newer.SelectMany(Subjects));
        foreach (var subject in overruled)
        {
            yield return $"A newer event has changed {subject}, so this one leaves it as it is.";
        }

        var mission = journal.Inputs.Mission;
        if (entry.Type == EventTypes.ActivityReleased
            && RuleBook.ReleasedBy(entry.Rule!, [.. mission.Pinned, .. mission.Forbidden]).Count == 0)
        {
            yield return "No pinned or forbidden entry from before this event's time matches it.";
        }
    }

    private static IEnumerable<string> Subjects(JournalEntry entry) => entry.Type switch
    {
        EventTypes.TargetsAdded => entry.Targets!.Select(target => $"target {target.Id}"),
        EventTypes.TargetsCancelled => entry.Ids!.Select(id => $"target {id}"),
        EventTypes.OrbitUpdated => entry.Satellites!.Select(each => $"the orbit of {each.Value.Id}"),
        EventTypes.CustomersAdded => entry.Customers!.Select(customer => $"customer {customer.Id}"),
        EventTypes.HorizonMoved => ["the horizon"],
        EventTypes.CloudsUpdated => ["the forecast"],
        EventTypes.OffersUpdated => [$"the offers of {entry.Ids![0]}"],
        EventTypes.ZonesAdded or EventTypes.ZonesRemoved => (entry.Ids ?? entry.Zones!.Select(zone => zone.Id)).Select(id => $"zone {id}"),
        EventTypes.TasksAdded or EventTypes.TasksCancelled =>
            (entry.Ids ?? entry.Tasks!.Select(task => task.Id)).Select(id => $"task {id}"),
        _ when entry.Rule is { } rule => [$"the entry ({Flight.RuleMatching.Describe(rule)})"],
        _ => [],
    };
}
