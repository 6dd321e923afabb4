using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>Makes a journal of what version 0.1.0 stored: a mission as its events left it, and when each part of it last changed.</summary>
internal static class EarlierHistory
{
    internal enum Subject
    {
        Target,
        Station,
        Satellite,
        Orbit,
        Rule,
        Horizon,
    }

    /// <param name="mission">The stored revision.</param>
    /// <param name="newest">The newest time among its events, believable or not.</param>
    /// <param name="history">Its stored edits.</param>
    public static Journal ToJournal(Mission mission, DateTimeOffset? newest, IReadOnlyList<PastEdit> history)
    {
        bool IsBelievable(DateTimeOffset time) => time > DateTimeOffset.MinValue && !EventTime.IsFarPast(time, mission.Horizon);
        var clock = newest is { } now && !IsBelievable(now)
            ? history.Select(edit => edit.Time).Where(IsBelievable).DefaultIfEmpty(mission.Horizon.Start).Max()
            : newest;

        // The history of a satellite or station holds all of its outages, those that it was submitted with too.
        var switched = history.Where(edit => edit.Span is not null).ToLookup(edit => (edit.Subject, edit.Id));
        IReadOnlyList<Outage> Own(Subject subject, string id, IReadOnlyList<Outage> outages) =>
            switched[(subject, id)].Any(edit => edit.Time < DateTimeOffset.MaxValue) ? [] : outages;
        var first = Journal.FirstEntry(mission with
        {
            Clock = mission.Clock ?? clock,
            Satellites = [.. mission.Satellites.Select(each => each with { Outages = Own(Subject.Satellite, each.Id, each.Outages) })],
            Stations = [.. mission.Stations.Select(each => each with { Outages = Own(Subject.Station, each.Id, each.Outages) })],
        });

        var targets = mission.Targets.ToDictionary(target => target.Id);
        var lastChanges = history.Where(edit => edit.Span is null)
            .GroupBy(edit => (edit.Subject, edit.Id), (_, same) => same.MaxBy(edit => edit.Time)!);
        var entries =
            from edit in history.Where(edit => edit.Span is not null).Concat(lastChanges)
            let entry = EntryFor(edit, mission, targets)
            where entry is not null
            select edit.Time > clock ? entry with { Time = clock!.Value, StatedTime = edit.Time } : entry;
        return new([history.Count == 0 ? Journal.FirstEntry(mission with { Clock = mission.Clock ?? clock }) : first, .. entries]);
    }

    private static JournalEntry? EntryFor(PastEdit edit, Mission mission, Dictionary<string, Target> targets)
    {
        JournalEntry Entry(string type) => new() { Type = type, Time = edit.Time };
        switch (edit)
        {
            case { Span: { } span }:
                var type = edit.Subject == Subject.Station
                    ? (edit.Up ? EventTypes.StationUp : EventTypes.StationDown)
                    : (edit.Up ? EventTypes.SatelliteUp : EventTypes.SatelliteDown);
                return Entry(type) with { Ids = [edit.Id], Switch = new(span.Start, span.End, span.Antenna, Name: null) };
            case { Subject: Subject.Target } when targets.TryGetValue(edit.Id, out var target):
                return Entry(EventTypes.TargetsAdded) with { Targets = [target] };
            case { Subject: Subject.Orbit } when mission.Satellites.FirstOrDefault(each => each.Id == edit.Id) is { } satellite:
                return Entry(EventTypes.OrbitUpdated) with { Satellites = [new(satellite, ["tle"], IsComplete: false)] };
            case { Subject: Subject.Horizon }:
                return Entry(EventTypes.HorizonMoved) with { Horizon = mission.Horizon };
            case { Subject: Subject.Rule } when JsonSerializer.Deserialize<ActivityRule>(edit.Id, OrbitflowJson.Compact) is { } rule:
                var isGone = RuleBook.ReleasedBy(rule, [.. mission.Pinned, .. mission.Forbidden]).Count == 0;
                return mission.Pinned.Contains(rule) ? Entry(EventTypes.ActivityPinned) with { Rule = rule }
                    : isGone ? Entry(EventTypes.ActivityReleased) with { Rule = rule }
                    : null;
            default:
                return null;
        }
    }

    /// <param name="Time">The event's. The least value marks an outage that was submitted, and the greatest one that a roll made.</param>
    /// <param name="Subject">What kind of thing it changed.</param>
    /// <param name="Id">Which.</param>
    /// <param name="Span">What a down or an up covered.</param>
    /// <param name="Up">Which of the two it was.</param>
    internal sealed record PastEdit(DateTimeOffset Time, Subject Subject, string Id, Outage? Span = null, bool Up = false);
}
