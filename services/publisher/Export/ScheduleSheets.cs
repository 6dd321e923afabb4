using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>A schedule as CSV, for those who fly it.</summary>
public static class ScheduleSheets
{
    private static readonly string[] CommandColumns =
    [
        "time", "command", "durationSeconds", "satellite", "activity", "site", "antenna", "megabytes",
        "slewDeg", "temeX", "temeY", "temeZ", "offNadirDeg", "files",
    ];

    public static void WriteActivities(Stream stream, FleetFlight fleet) => WriteActivities(stream, new Selection(fleet, new()));

    /// <summary>One station's contacts, with where its antenna points. A relay has no horizon, and so no such angles.</summary>
    public static void WriteContacts(Stream stream, FleetFlight fleet, Station station) =>
        WriteContacts(stream, new Selection(fleet, new(Station: station.Id)));

    /// <summary>One satellite's commands. Each gives the TEME line of sight to hold at its time; a slew gives the one to reach.</summary>
    public static void WriteCommands(Stream stream, SatelliteFlight flight) =>
        Sheet.Write(stream, CommandColumns, flight.Activities.SelectMany(flown => CommandRows(flown, heardAt: null)).OrderBy(TimeOf));

    internal static void WriteActivities(Stream stream, Selection selection)
    {
        var hasSweeps = selection.Fleet.Mission.Targets.Any(order => order.Area is not null)
            || selection.Activities.Any(each => each.IsSweep);
        object?[] RowOf(FlownActivity flown, bool isRemoved) =>
        [
            flown.Activity.Id, flown.Site is Target ? "image" : "downlink", flown.Activity.Satellite, flown.Activity.Target,
            flown.Activity.Station, flown.Site.Name, flown.Activity.Antenna, flown.Activity.Start, flown.Activity.End,
            flown.StoredMegabytes + flown.SentMegabytes, isRemoved ? selection.Earlier!.EarnedBy(flown) : selection.EarnedBy(flown),
            flown.Activity.DeliveredAt, .. hasSweeps ? [flown.Activity.RollDeg] : Array.Empty<object?>(),
        ];

        string[] header =
            ["id", "type", "satellite", "target", "station", "siteName", "antenna", "start", "end", "megabytes", "earns", "deliveredAt"];
        WriteChanges(
            stream, selection, hasSweeps ? [.. header, "rollDeg"] : header,
            flown => selection.CanArrive(flown, flown.Activity.Start), RowOf);
    }

    /// <summary>A station must hear of every change, so none is left out for coming too late for the satellite.</summary>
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
            .. contact.Site is Station { IsRelay: true } || contact.Looks.Length == 0
                ? new object?[5]
                : AntennaAngles(contact, contact.View.Horizon),
        ]);

    /// <summary>Each activity that is gone is a <c>cancel</c> at its start.</summary>
    internal static void WriteCommands(Stream stream, Selection selection)
    {
        var cancels = selection.Removed.Where(old => old.Activity.Call != true && selection.CanArrive(old, old.Activity.Start))
            .Select(
                object?[] (old) => [old.Activity.Start, "cancel", null, old.Satellite.Id, old.Activity.Id, old.Site.Id, .. new object?[8]]);
        var commands = selection.Activities.SelectMany(
            flown => CommandRows(flown, selection.HeardAtOf(flown)).Where(row => selection.CanArrive(flown, TimeOf(row))));
        Sheet.Write(stream, CommandColumns, cancels.Concat(commands).OrderBy(TimeOf));
    }

    /// <summary>
    /// Where a contact is a call, a column says which. A difference gets a last column that says what became of each row.
    /// </summary>
    private static void WriteChanges(
        Stream stream, Selection selection, string[] header, Func<FlownActivity, bool> isListed, Func<FlownActivity, bool, object?[]> rowOf)
    {
        var changes = selection.Changes.Where(each => isListed(each.Flown)).ToList();
        var (hasCalls, isDifference) = (changes.Exists(each => each.Flown.Activity.Call == true), selection.Earlier is not null);
        T[] Extended<T>(T[] cells, T call, T change) =>
            [.. cells, .. hasCalls ? [call] : Array.Empty<T>(), .. isDifference ? [change] : Array.Empty<T>()];
        var rows = changes.Select(each =>
            Extended(rowOf(each.Flown, each.Change == "removed"), each.Flown.Activity.Call == true ? "true" : null, each.Change));
        Sheet.Write(stream, Extended(header, "call", "change"), rows);
    }

    private static object?[] AntennaAngles(FlownActivity contact, Horizon horizon) =>
    [
        Angle(contact.Looks[0].AzimuthDeg), Angle(contact.Looks[0].ElevationDeg), Angle(PeakElevation.DegOf(contact, horizon)),
        Angle(contact.Looks[^1].AzimuthDeg), Angle(contact.Looks[^1].ElevationDeg),
    ];

    private static IEnumerable<object?[]> CommandRows(FlownActivity flown, DateTimeOffset? heardAt) =>
        SatelliteCommands.Of(flown, heardAt).Select(object?[] (command) =>
        [
            command.Time, command.Command.ToString().ToLowerInvariant(), command.DurationSeconds, flown.Satellite.Id, command.Activity,
            command.Site, command.Antenna, command.Megabytes, command.SlewDeg, command.Pointing[0], command.Pointing[1],
            command.Pointing[2],
            command.OffNadirDeg, command.Files is { } files ? string.Join(' ', files.Select(FileText)) : null,
        ]);

    private static string FileText(DownlinkFile file) => FormattableString.Invariant($"{file.Image ?? "initial"}:{file.Megabytes:0.######}")
        + (file.NotBefore is { } moment ? $"@{OrbitflowJson.FormatTime(moment)}" : "");

    private static DateTimeOffset TimeOf(object?[] commandRow) => (DateTimeOffset)commandRow[0]!;

    private static double Angle(double degrees) => Math.Round(degrees, 3);
}
