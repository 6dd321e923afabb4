using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>The sheet that a station works from: its contacts, with where its antenna points, and its bookings.</summary>
internal static class ContactSheet
{
    private const int AngleColumns = 5;

    private static readonly string[] Columns =
    [
        "id", "station", "antenna", "satellite", "satelliteName", "setupStart", "start", "end", "megabytes",
        "startAzimuthDeg", "startElevationDeg", "maxElevationDeg", "endAzimuthDeg", "endElevationDeg",
    ];

    /// <summary>A station must hear of every change, so none is left out for coming too late for the satellite.</summary>
    public static void Write(Stream stream, Selection selection)
    {
        var takesBookings = selection.Fleet.Bookings.Count > 0 || selection.Earlier?.Bookings.Count > 0;
        object?[] BookingCells(BookingEntry? entry) =>
            takesBookings ? [entry?.Id, entry is null ? null : StatusNames.Of(entry.State), entry?.Reference] : [];
        var contacts = selection.ContactChanges.Select(each => new SheetRow(
            [.. CellsOf(each.Flown), .. BookingCells(selection.BookingOf(each.Flown))], each.Flown.Activity, each.Change));
        var unused = selection.UnusedBookings.Select(each => new SheetRow(
            [.. CellsOf(each.Entry, selection.Fleet.Mission), .. BookingCells(each.Entry)], each.Entry.Start, IsCall: false, each.Change));
        SheetRow.WriteAll(
            stream,
            takesBookings ? [.. Columns, "booking", "state", "reference"] : Columns,
            [.. contacts.Concat(unused).OrderBy(row => row.Start)],
            isDifference: selection.Earlier is not null);
    }

    /// <summary>A relay has no horizon, and so no angles.</summary>
    private static object?[] CellsOf(FlownActivity contact) =>
    [
        contact.Activity.Id, contact.Site.Id, contact.Activity.Antenna, contact.Satellite.Id, contact.Satellite.Name,
        contact.Activity.Start.AddSeconds(-((Station)contact.Site).SetupSeconds), contact.Activity.Start, contact.Activity.End,
        contact.SentMegabytes,
        .. contact.Site is Station { IsRelay: true } || contact.Looks.Length == 0 ? new object?[AngleColumns] : AntennaAngles(contact),
    ];

    /// <summary>A booking with no contact has no activity's id, no data and no angles.</summary>
    private static object?[] CellsOf(BookingEntry unused, Mission mission) =>
    [
        null, unused.Station, unused.Antenna, unused.Satellite,
        mission.Satellites.FirstOrDefault(each => each.Id == unused.Satellite)?.Name,
        null, unused.Start, unused.End, null, .. new object?[AngleColumns],
    ];

    private static IEnumerable<object?> AntennaAngles(FlownActivity contact)
    {
        var (first, last) = (contact.Looks[0], contact.Looks[^1]);
        double[] degrees =
            [first.AzimuthDeg, first.ElevationDeg, PeakElevation.DegOf(contact, contact.View.Horizon), last.AzimuthDeg, last.ElevationDeg];
        return degrees.Select(object? (angle) => Math.Round(angle, 3));
    }
}
