using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>A journal with one more event, and what its sender should know.</summary>
internal sealed record Edited(Journal Journal, IReadOnlyList<string> Warnings)
{
    public string? Digest { get; init; }

    /// <summary>The event is a submission that owes nothing to the mission before it.</summary>
    public bool StartsAfresh => Journal.Entries.Count == 1;
}

/// <summary>Accepts an event into a mission's journal, or rejects it. What that means for the schedule is worked out later.</summary>
internal static class MissionEditor
{
    /// <summary>The source of tasking's own events. Its release of a pin follows that pin, whatever time the pin stated.</summary>
    private const string OwnSource = "/orbitflow";

    /// <param name="journal">Null if no mission has the event's subject as its id.</param>
    /// <param name="cloudEvent">As it was sent.</param>
    /// <param name="arrival">When it came.</param>
    /// <param name="inForce">Needed only where <see cref="NeedsSchedule"/> says so.</param>
    /// <param name="taken">The image that a rejection names, if it is known.</param>
    /// <exception cref="EventRejectedException">The event cannot apply.</exception>
    public static Edited Apply(Journal? journal, CloudEvent cloudEvent, Arrival arrival, Schedule? inForce = null, Rejection? taken = null)
    {
        var data = cloudEvent.Data ?? throw new EventRejectedException("data is missing");
        var entry = new JournalEntry
        {
            Type = cloudEvent.Type,
            Time = cloudEvent.Time ?? arrival.At,
            Event = new(cloudEvent.Source, cloudEvent.Id),
            Digest = EventDigest.Of(cloudEvent),
            Sequence = cloudEvent.Sequence,
            Rejection = taken,
        };
        try
        {
            var edited = cloudEvent.Type == EventTypes.MissionSubmitted ? Submit(journal, cloudEvent, entry, arrival)
                : journal is not null ? Edit(journal, entry, data, arrival, inForce)
                : throw new EventRejectedException($"subject = \"{cloudEvent.Subject}\" is not a known mission");
            return edited with { Digest = entry.Digest };
        }
        catch (InputException problems)
        {
            throw new EventRejectedException(problems.Message);
        }
    }

    public static bool NeedsSchedule(CloudEvent cloudEvent) => cloudEvent.Type is EventTypes.ActivityFailed
        or EventTypes.ActivityReported or EventTypes.UploadFailed or EventTypes.BookingConfirmed or EventTypes.BookingCancelled
        or EventTypes.ImageRejected;

    /// <summary>Whether a submission at that time keeps the past of the mission with this horizon.</summary>
    public static bool KeepsThePast(DateTimeOffset? time, Horizon horizon) => time >= horizon.Start && time < horizon.End;

    /// <summary>The mission as one that starts afresh: nothing of it has been flown.</summary>
    public static Mission Afresh(Mission mission) => MissionView.WithoutRemoved(mission with
    {
        Clock = null,
        Satellites = mission.Satellites.All(satellite => satellite.SafeModes is null)
            ? mission.Satellites
            : [.. mission.Satellites.Select(satellite => satellite with { SafeModes = null })],
    });

    private static Edited Submit(Journal? journal, CloudEvent cloudEvent, JournalEntry entry, Arrival arrival)
    {
        var (mission, warnings) = MissionReader.ReadInline(cloudEvent.Data!.Value, EventReader.DataName);
        if (mission.Id != cloudEvent.Subject)
        {
            throw new EventRejectedException($"subject = \"{cloudEvent.Subject}\" must be the mission's id, \"{mission.Id}\"");
        }

        if (journal is null || !KeepsThePast(cloudEvent.Time, journal.Inputs.Mission.Horizon))
        {
            var isUnderWay = arrival.FollowsWallClock && KeepsThePast(arrival.At, mission.Horizon);
            return new(Journal.Of(Afresh(mission) with { Clock = isUnderWay ? arrival.At : null }), warnings);
        }

        var (stamped, doubt) = EventTime.Stamp(entry with { Mission = mission with { Clock = null } }, journal, arrival);
        var edited = Checked(journal, stamped);
        return new(edited, [.. warnings, .. OutagesEnded(journal, edited), .. doubt is null ? [] : (string[])[doubt]]);
    }

    private static Edited Edit(Journal journal, JournalEntry entry, JsonElement data, Arrival arrival, Schedule? inForce)
    {
        List<string> warnings = [];
        var reader = new EventReader(journal, inForce, warnings);

        // A move is measured against the horizon that it brings, and any other event's data against the time that it is given.
        var isMove = entry.Type == EventTypes.HorizonMoved;
        var (stamped, doubt) = EventTime.Stamp(isMove ? reader.Read(entry, data) : entry, journal, arrival);
        var time = stamped.TakesTheClock ? journal.Clock ?? stamped.Time : stamped.Time;
        entry = isMove ? stamped : reader.Read(stamped with { Time = time }, data) with { Time = stamped.Time };
        if (entry.Event!.Source == OwnSource && entry.Type == EventTypes.ActivityReleased)
        {
            entry = entry with { StatedTime = Moments.Later(journal.Standing.Max(each => each.StatedTime), entry.Time) };
        }

        warnings.AddRange(Overtaking.Warnings(journal, entry with { Time = time }));
        var edited = Checked(journal, entry);
        warnings.AddRange(warnings.Count == 0 && IdleEvents.Warning(entry, journal.Inputs, edited.Inputs) is { } idle ? [idle] : []);
        return new(edited, doubt is null ? warnings : [doubt, .. warnings]);
    }

    /// <summary>The journal with the entry, provided that its inputs still make a mission.</summary>
    private static Journal Checked(Journal journal, JournalEntry entry)
    {
        var edited = journal.With(entry);
        var (before, after) = (journal.Inputs.Mission, edited.Inputs.Known);
        if (entry.Horizon is { } asked && edited.Inputs.StatedHorizon != journal.Inputs.StatedHorizon)
        {
            Require(asked.Start >= before.Horizon.Start, $"data.start must not be before the present start, {Text(before.Horizon.Start)}");
        }

        Require(
            after.Horizon.End > after.Horizon.Start,
            $"the horizon would end before {Text(after.Horizon.Start)}, where the flight record begins");
        Require(after.Satellites.Count > 0, "the mission would be left with no satellite");
        if (after.Horizon != before.Horizon || entry.Satellites is not null || entry.Stations is not null || entry.Zones is not null
            || entry.Tasks is not null || entry.Withdraws is not null)
        {
            MissionReader.CheckLimits(after, EventReader.DataName);
        }

        if (entry.Provider is not null)
        {
            ProviderReader.CheckLimits(after, EventReader.DataName);
        }

        if (after.Horizon.Start > before.Horizon.Start)
        {
            // The stretch that the horizon leaves behind must be replayed.
            MissionReader.CheckLimits(
                before with { Horizon = new(before.Horizon.Start, after.Horizon.Start), Targets = [], Stations = [] }, "the move");
        }

        return edited;

        static string Text(DateTimeOffset moment) => OrbitflowJson.FormatTime(moment);
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new EventRejectedException(otherwise);
        }
    }

    private static IEnumerable<string> OutagesEnded(Journal before, Journal after)
    {
        IEnumerable<string> Down(Mission mission) =>
            mission.Satellites.Select(each => (Name: $"satellite {each.Id}", each.Outages))
                .Concat(mission.Stations.Select(each => (Name: $"station {each.Id}", each.Outages)))
                .Where(each => each.Outages.Any(outage => !(outage.End <= after.Clock)))
                .Select(each => each.Name);

        return Down(before.Inputs.Known).Except(Down(after.Inputs.Mission))
            .Select(name => $"The submission gives {name} no outage, so the one that it had ends here.");
    }
}
