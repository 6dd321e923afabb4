using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Which activities to export. What is left out matches all. An activity belongs to the range that it starts in.</summary>
public sealed record ExportPart(string? Satellite = null, string? Station = null, DateTimeOffset? From = null, DateTimeOffset? To = null)
{
    public bool Holds(Activity activity) => Holds(activity.Satellite, activity.Station, activity.Start);

    internal bool Holds(string satellite, string? station, DateTimeOffset start) =>
        (Satellite ?? satellite) == satellite && (Station ?? station) == station && !(start < From) && !(start >= To);

    /// <summary>Whether it asks for hours that the horizon has left behind.</summary>
    internal bool ReachesBefore(Horizon horizon) => From < horizon.Start || (From is null && To <= horizon.Start);
}

/// <summary>A part of a schedule, or how that differs from the same part of an earlier one.</summary>
internal sealed class Selection
{
    private readonly ILookup<string, FlownActivity> earlierById;
    private readonly Dictionary<string, FlownActivity> inHorizon;
    private readonly FleetFlight planned;

    /// <param name="fleet">The schedule, replayed.</param>
    /// <param name="part">What to take of it.</param>
    /// <param name="earlier">A schedule to give only the difference from.</param>
    /// <param name="flownDays">The same schedule with what was flown before its horizon, if the part reaches there.</param>
    public Selection(FleetFlight fleet, ExportPart part, FleetFlight? earlier = null, FleetFlight? flownDays = null)
    {
        (planned, Fleet, Part, Earlier) = (fleet, flownDays ?? fleet, part, earlier);
        var horizon = fleet.Mission.Horizon;
        earlierById = (earlier?.Activities ?? []).ToLookup(flown => flown.Activity.Id);
        inHorizon = fleet.Activities.DistinctBy(flown => flown.Activity.Id).ToDictionary(flown => flown.Activity.Id);
        var satellites = fleet.Mission.Satellites.ToDictionary(satellite => satellite.Id);
        Activities =
            [.. Fleet.Activities.Where(flown => Holds(flown.Activity) && !earlierById[flown.Activity.Id].Any(old => AreAlike(old, flown)))];
        Removed =
        [
            .. (earlier?.Activities ?? []).Where(old => part.Holds(old.Activity) && !inHorizon.ContainsKey(old.Activity.Id)
                && old.Activity.IsAfterHandover(horizon, satellites.GetValueOrDefault(old.Activity.Satellite))),
        ];
    }

    /// <summary>By satellite id, when those that do not hear at once hear of the schedule.</summary>
    public IReadOnlyDictionary<string, DateTimeOffset> HeardAt { get; init; } = new Dictionary<string, DateTimeOffset>();

    public FleetFlight Fleet { get; }

    public ExportPart Part { get; }

    /// <summary>Null unless it is a difference.</summary>
    public FleetFlight? Earlier { get; }

    /// <summary>In time order. In a difference, those that are new or changed.</summary>
    public IReadOnlyList<FlownActivity> Activities { get; }

    /// <summary>As the earlier schedule had them.</summary>
    public IReadOnlyList<FlownActivity> Removed { get; }

    /// <summary>Both lists in time order, each with its kind of change.</summary>
    public IEnumerable<(FlownActivity Flown, string Change)> Changes =>
        Removed.Select(old => (Flown: old, Change: "removed"))
            .Concat(Activities.Select(flown => (Flown: flown, Change: earlierById.Contains(flown.Activity.Id) ? "changed" : "added")))
            .OrderBy(each => each.Flown.Activity.Start);

    /// <summary>The changes to contacts. A station also hears of one that stays as it is while its booking changes.</summary>
    public IEnumerable<(FlownActivity Flown, string Change)> ContactChanges =>
        Changes.Where(each => each.Flown.Site is Station)
            .Concat(Fleet.Activities.Except(Activities)
                .Where(flown => Holds(flown.Activity) && earlierById[flown.Activity.Id].Any(old => BookingOf(old) != BookingOf(flown)))
                .Select(flown => (Flown: flown, Change: "changed")))
            .OrderBy(each => each.Flown.Activity.Start);

    /// <summary>The bookings that hold no contact. In a difference, those that are new, changed or gone.</summary>
    public IEnumerable<(BookingEntry Entry, string Change)> UnusedBookings
    {
        get
        {
            var (now, before) = (Booked.Unused, EarlierBooked?.Unused ?? []);
            var gone = before.ExceptBy(now.Select(entry => entry.Id), entry => entry.Id)
                .Where(old => old.Start >= planned.Mission.Horizon.Start);
            return now.Except(before).Select(entry => (Entry: entry, Change: before.Any(old => old.Id == entry.Id) ? "changed" : "added"))
                .Concat(gone.Select(old => (Entry: old, Change: "removed")))
                .Where(each => Part.Holds(each.Entry.Satellite, each.Entry.Station, each.Entry.Start));
        }
    }

    private BookedContacts Booked => field ??= new(Fleet);

    private BookedContacts? EarlierBooked => field ??= Earlier is null ? null : new(Earlier);

    /// <summary>The request or booking of a contact of either schedule.</summary>
    public BookingEntry? BookingOf(FlownActivity flown) => Booked.EntryOf(flown) ?? EarlierBooked?.EntryOf(flown);

    /// <summary>
    /// Whether an activity is in the part. Unless that reaches back, it begins with what is under way at the horizon's start.
    /// </summary>
    public bool Holds(Activity activity) =>
        Part.Holds(activity) && (Part.ReachesBefore(planned.Mission.Horizon) || FlownDays.IsUnderWay(activity, planned.Mission.Horizon));

    public DateTimeOffset? HeardAtOf(FlownActivity flown) => HeardAt.TryGetValue(flown.Activity.Satellite, out var moment) ? moment : null;

    /// <summary>
    /// Whether a satellite could still be told of something at that time. Only a difference leaves out what it could not.
    /// </summary>
    public bool CanArrive(FlownActivity flown, DateTimeOffset time) =>
        Earlier is null || SatelliteCommands.IsInTime(time, HeardAtOf(flown));

    /// <summary>Null for an image from before the horizon whose order minds cloud, since the forecast of that time is not kept.</summary>
    public double? EarnedBy(FlownActivity flown) =>
        inHorizon.GetValueOrDefault(flown.Activity.Id) is { } own && own.Activity.Start == flown.Activity.Start ? planned.EarnedBy(own)
        : flown.Site is Target order && order.MindsCloud() ? null
        : Fleet.EarnedBy(flown);

    /// <summary>
    /// A new orbit, or another activity before it, changes the commands of one that keeps its times. A roll in the middle of one does not.
    /// </summary>
    private static bool AreAlike(FlownActivity old, FlownActivity now) => now.Activity.UnderWaySince is not null
        ? old.Activity.End == now.Activity.End
        : old.Activity.IsSameAs(now.Activity)
            && old.StartPointing.AngleDegTo(now.StartPointing) <= Slack.Degrees
            && RestsAfter(old) == RestsAfter(now)
            && (now.IsSettled || Math.Abs(old.CommandedSlew.DurationSeconds - now.CommandedSlew.DurationSeconds) <= Slack.Seconds);

    private static bool RestsAfter(FlownActivity flown) => CommandedTurns.After(flown, heardAt: null) is { ToRest.Length: > 0 };
}
