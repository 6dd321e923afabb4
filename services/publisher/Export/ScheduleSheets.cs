using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>A schedule as CSV, for those who fly it.</summary>
public static class ScheduleSheets
{
    public static void WriteActivities(Stream stream, FleetFlight fleet) => WriteActivities(stream, new Selection(fleet, new()));

    /// <summary>One station's contacts, with where its antenna points. A relay has no horizon, and so no such angles.</summary>
    public static void WriteContacts(Stream stream, FleetFlight fleet, Station station) =>
        WriteContacts(stream, new Selection(fleet, new(Station: station.Id)));

    /// <summary>One satellite's commands. Each gives the TEME line of sight to hold at its time; a slew gives the one to reach.</summary>
    public static void WriteCommands(Stream stream, SatelliteFlight flight) => WriteCommands(stream, flight.Activities, gone: []);

    internal static void WriteActivities(Stream stream, Selection selection)
    {
        var hasSweeps = selection.Fleet.Mission.Targets.Any(order => order.Area is not null);
        object?[] RowOf(FlownActivity flown, bool isRemoved) =>
        [
            flown.Activity.Id, TypeOf(flown), flown.Activity.Satellite, flown.Activity.Target, flown.Activity.Station, flown.Site.Name,
            flown.Activity.Antenna, flown.Activity.Start, flown.Activity.End, MegabytesOf(flown),
            (isRemoved ? selection.Earlier! : selection.Fleet).EarnedBy(flown), flown.Activity.DeliveredAt,
            .. hasSweeps ? [flown.Activity.RollDeg] : Array.Empty<object?>(),
        ];
        string[] header =
            ["id", "type", "satellite", "target", "station", "siteName", "antenna", "start", "end", "megabytes", "earns", "deliveredAt"];
        WriteChanges(stream, selection, hasSweeps ? [.. header, "rollDeg"] : header, _ => true, RowOf);
    }

    internal static void WriteContacts(Stream stream, Selection selection) => WriteChanges(
        stream,
        selection,
        [
            "id", "station", "antenna", "satellite", "satelliteName", "setupStart", "start", "end", "megabytes",
            "startAzimuthDeg", "startElevationDeg", "maxElevationDeg", "endAzimuthDeg", "endElevationDeg",
        ],
        flown => flown.Site is Station,
        (contact, _) =>
        [
            contact.Activity.Id, contact.Site.Id, contact.Activity.Antenna, contact.Satellite.Id, contact.Satellite.Name,
            contact.Activity.Start.AddSeconds(-((Station)contact.Site).SetupSeconds), contact.Activity.Start, contact.Activity.End,
            contact.SentMegabytes,
            .. contact.Site is Station { IsRelay: true } ? new object?[5] : AntennaAngles(contact, contact.View.Horizon),
        ]);

    /// <summary>Each activity that is gone is a <c>cancel</c> at its start.</summary>
    internal static void WriteCommands(Stream stream, IEnumerable<FlownActivity> kept, IEnumerable<FlownActivity> gone) => Sheet.Write(
        stream,
        [
            "time", "command", "durationSeconds", "satellite", "activity", "site", "antenna", "megabytes",
            "slewDeg", "temeX", "temeY", "temeZ", "offNadirDeg",
        ],
        gone.Select(
            object?[] (old) => [old.Activity.Start, "cancel", null, old.Satellite.Id, old.Activity.Id, old.Site.Id, .. new object?[7]])
            .Concat(kept.SelectMany(flown => Commands(flown.View.Horizon, flown)))
            .OrderBy(row => (DateTimeOffset)row[0]!));

    /// <summary>A difference gets a last column that says what became of each row.</summary>
    private static void WriteChanges(
        Stream stream, Selection selection, string[] header, Func<FlownActivity, bool> isListed, Func<FlownActivity, bool, object?[]> rowOf)
    {
        var isDifference = selection.Earlier is not null;
        var rows = from each in selection.Changes
                   where isListed(each.Flown)
                   let row = rowOf(each.Flown, each.Change == "removed")
                   select isDifference ? [.. row, each.Change] : row;
        Sheet.Write(stream, isDifference ? [.. header, "change"] : header, rows);
    }

    private static object?[] AntennaAngles(FlownActivity contact, Horizon horizon) =>
    [
        Angle(contact.Looks[0].AzimuthDeg), Angle(contact.Looks[0].ElevationDeg), Angle(PeakElevation.DegOf(contact, horizon)),
        Angle(contact.Looks[^1].AzimuthDeg), Angle(contact.Looks[^1].ElevationDeg),
    ];

    private static IEnumerable<object?[]> Commands(Horizon horizon, FlownActivity flown)
    {
        // Within the checker's slack a slew may be a hair longer than its gap; it must still not begin before the last command ends.
        var lead = Math.Min(flown.Slew.DurationSeconds, Math.Max(0, flown.Slew.GapSeconds));
        lead = flown.Satellite.ReadyAt < horizon.Start && flown.Slew.GapSeconds == flown.StartSeconds ? flown.Slew.DurationSeconds : lead;
        var settle = Math.Min(lead, flown.Satellite.SettleSeconds);
        if (flown.TurnsBody)
        {
            yield return Row("slew", flown.StartSeconds - lead, lead - settle, flown.Looks[0], slewDeg: Angle(flown.Slew.Degrees));
        }

        if (settle > 0)
        {
            yield return Row("settle", flown.StartSeconds - settle, settle, flown.Looks[0]);
        }

        yield return Row(TypeOf(flown), flown.StartSeconds, flown.DurationSeconds, flown.Looks[0], MegabytesOf(flown));
        foreach (var look in flown.Looks.Skip(1))
        {
            yield return Row(flown.TurnsBody ? "track" : "steer", look.Seconds, null, look);
        }

        object?[] Row(string command, double seconds, double? duration, Look look, double? megabytes = null, double? slewDeg = null) =>
        [
            horizon.At(Math.Round(seconds, 3)), command, duration is { } lasts ? Math.Round(lasts, 3) : null, flown.Satellite.Id,
            flown.Activity.Id, flown.Site.Id, flown.Activity.Antenna, megabytes, slewDeg, look.Pointing.X, look.Pointing.Y, look.Pointing.Z,
            Angle(look.OffNadirDeg),
        ];
    }

    private static string TypeOf(FlownActivity flown) => flown.Site is Target ? "image" : "downlink";

    private static double MegabytesOf(FlownActivity flown) => flown.StoredMegabytes + flown.SentMegabytes;

    private static double Angle(double degrees) => Math.Round(degrees, 3);
}
