using System.Security.Cryptography;
using System.Text;
using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>Contacts as iCalendar (RFC 5545). An entry's id is that of its pass, so a contact that moves updates its entry.</summary>
internal static class ContactCalendar
{
    /// <summary>Far less than an orbit, and far more than fresh elements move a pass.</summary>
    private const double PassSlotSeconds = 1200;

    private const int LongestLineBytes = 75;

    public static void Write(Stream stream, Selection selection)
    {
        var (fleet, mission) = (selection.Fleet, selection.Fleet.Mission);
        var ids = IdsOf(fleet);
        var earlierIds = selection.Earlier is null ? [] : IdsOf(selection.Earlier);
        var standing = ids.Values.ToHashSet();
        var calendar = new Calendar();
        CalendarEvent EntryOf(FlownActivity contact, string id, string status) => EventOf(
            mission,
            id,
            status,
            (contact.Activity.Start, contact.Activity.End, contact.Activity.Antenna),
            (contact.Activity.Call == true ? "A call." : FormattableString.Invariant($"Sends {contact.SentMegabytes:0.#} MB."))
            + $" Activity {contact.Activity.Id} of {mission.Id}.{BookingText(selection.BookingOf(contact))}",
            (contact.Satellite.Label(), contact.Site.Label()));

        // A contact that only takes another's place in its pass is sent again too.
        var unchanged = earlierIds.Select(each => (each.Key.Activity.Id, each.Value)).ToHashSet();
        var changed = selection.ContactChanges.Select(each => each.Flown).ToHashSet();
        foreach (var (contact, id) in ids.Where(each => selection.Holds(each.Key.Activity)))
        {
            if (changed.Contains(contact) || !unchanged.Contains((contact.Activity.Id, id)))
            {
                calendar.Events.Add(EntryOf(contact, id, StatusOf(selection.BookingOf(contact))));
            }
        }

        foreach (var (old, id) in earlierIds.Where(each => selection.Part.Holds(each.Key.Activity) && !standing.Contains(each.Value)))
        {
            if (old.Activity.Start >= mission.Horizon.Start)
            {
                calendar.Events.Add(EntryOf(old, id, EventStatus.Cancelled));
            }
        }

        calendar.Events.AddRange(selection.UnusedBookings.Select(each => EventOf(mission, each.Entry, isGone: each.Change == "removed")));
        if (calendar.Events.Count == 0)
        {
            // A calendar must have a component, and a time zone is the one that shows nothing.
            calendar.AddTimeZone(CalDateTime.UtcTzId, mission.Horizon.Start.UtcDateTime, includeHistoricalData: false);
        }

        stream.Write(Encoding.UTF8.GetBytes(Refolded(new CalendarSerializer().SerializeToString(calendar)!)));
    }

    /// <summary>The serializer may fold a long line between the two halves of an emoji. This folds only between whole characters.</summary>
    private static string Refolded(string calendar)
    {
        var (folded, lineBytes) = (new StringBuilder(), 0);
        foreach (var letter in calendar.Replace("\r\n ", "", StringComparison.Ordinal).EnumerateRunes())
        {
            lineBytes = letter.Value is '\r' or '\n' ? 0 : lineBytes + letter.Utf8SequenceLength;
            if (lineBytes > LongestLineBytes)
            {
                folded.Append("\r\n ");
                lineBytes = 1 + letter.Utf8SequenceLength;
            }

            folded.Append(letter);
        }

        return folded.ToString();
    }

    private static CalendarEvent EventOf(Mission mission, BookingEntry unused, bool isGone) => EventOf(
        mission,
        $"{unused.Id}@orbitflow",
        isGone ? EventStatus.Cancelled : StatusOf(unused),
        (unused.Start, unused.End, unused.Antenna),
        $"No contact of {mission.Id} is planned in it.{BookingText(unused)}",
        (mission.Satellites.FirstOrDefault(each => each.Id == unused.Satellite)?.Label() ?? unused.Satellite,
            mission.Stations.FirstOrDefault(each => each.Id == unused.Station)?.Label() ?? unused.Station));

    private static CalendarEvent EventOf(
        Mission mission,
        string id,
        string status,
        (DateTimeOffset Start, DateTimeOffset End, int? Antenna) held,
        string description,
        (string Satellite, string Station) names) => new()
        {
            Uid = id,
            Sequence = mission.Revision,
            DtStamp = Moment(mission.Clock ?? mission.Horizon.Start),
            Start = Moment(held.Start),
            End = Moment(held.End),
            Status = status,
            Summary = Plain($"{names.Satellite} at {names.Station}"),
            Location = Plain($"{names.Station}, antenna {held.Antenna}"),
            Description = Plain(description),
        };

    private static string StatusOf(BookingEntry? entry) => entry?.State switch
    {
        BookingState.Wanted => EventStatus.Tentative,
        BookingState.Unwanted => EventStatus.Cancelled,
        _ => EventStatus.Confirmed,
    };

    private static string BookingText(BookingEntry? entry) => entry is null ? "" : $" Booking {entry.Id}: {BookingList.Describe(entry)}.";

    private static CalDateTime Moment(DateTimeOffset moment) => new(moment.UtcDateTime, CalDateTime.UtcTzId);

    /// <summary>The serializer escapes commas, semicolons and line ends, and would let a backslash begin an escape.</summary>
    private static string Plain(string text) => string.Concat(text.Select(each => char.IsControl(each) ? ' ' : each == '\\' ? '/' : each));

    private static Dictionary<FlownActivity, string> IdsOf(FleetFlight fleet) => (
        from flight in fleet.Satellites
        from pass in flight.Activities.Where(flown => flown.Site is Station)
            .GroupBy(contact => (contact.Site.Id, Slot: SlotOf(contact, flight.Orbit)))
        from each in pass.Index()
        let name = FormattableString.Invariant($"{fleet.Mission.Id}\n{flight.Satellite.Id}\n{pass.Key.Id}\n{pass.Key.Slot}\n{each.Index}")
        select (each.Item, $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 16)}@orbitflow")).ToDictionary();

    /// <summary>That in which the pass peaks. A relay's passes are long and have no peak, so there it is that of the contact.</summary>
    private static long SlotOf(FlownActivity contact, IPropagator orbit)
    {
        var middleSeconds = (contact.StartSeconds + contact.EndSeconds) / 2;
        double Nearness(double seconds) => orbit.TryStateAt(seconds, out var state)
            ? -contact.View.LookFrom(state, seconds)?.RangeKm ?? double.MinValue
            : double.MinValue;
        var peakSeconds = contact.Site is Station { IsRelay: true }
            ? middleSeconds
            : PeakElevation.PeakSeconds(Nearness, middleSeconds - PassSlotSeconds, middleSeconds + PassSlotSeconds);
        return (long)(contact.View.Horizon.At(peakSeconds).ToUnixTimeSeconds() / PassSlotSeconds);
    }
}
