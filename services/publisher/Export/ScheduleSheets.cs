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
        ContactSheet.Write(stream, new Selection(fleet, new(Station: station.Id)));

    /// <summary>One satellite's commands. Each gives the TEME line of sight to hold at its time; a slew gives the one to reach.</summary>
    public static void WriteCommands(Stream stream, SatelliteFlight flight) =>
        WriteCommandRows(stream, [flight.Satellite], flight.Activities.SelectMany(flown => CommandRows(flown, heardAt: null)));

    internal static void WriteActivities(Stream stream, Selection selection)
    {
        var mission = selection.Fleet.Mission;
        (string Name, Func<Activity, object?> Cell, bool IsForeseen)[] optional =
        [
            ("rollDeg", activity => activity.RollDeg, mission.Targets.Any(order => order.Area is not null)),
            ("mode", activity => activity.Mode, mission.Satellites.Any(satellite => satellite.Modes is not null)),
            ("task", activity => activity.Task, mission.Tasks is not null),
        ];
        var extras = Array.FindAll(
            optional, column => column.IsForeseen || selection.Changes.Any(each => column.Cell(each.Flown.Activity) is not null));
        object?[] RowOf(FlownActivity flown, bool isRemoved) =>
        [
            flown.Activity.Id, StatusNames.Of(flown.Activity.Type), flown.Activity.Satellite, flown.Activity.Target,
            flown.Activity.Station, flown.Site.Name, flown.Activity.Antenna, flown.Activity.Start, flown.Activity.End,
            flown.StoredMegabytes + flown.SentMegabytes, isRemoved ? selection.Earlier!.EarnedBy(flown) : selection.EarnedBy(flown),
            flown.Activity.DeliveredAt, .. extras.Select(column => column.Cell(flown.Activity)),
        ];

        string[] header =
            ["id", "type", "satellite", "target", "station", "siteName", "antenna", "start", "end", "megabytes", "earns", "deliveredAt"];
        var rows = selection.Changes.Where(each => selection.CanArrive(each.Flown, each.Flown.Activity.Start))
            .Select(each => new SheetRow(RowOf(each.Flown, each.Change == "removed"), each.Flown.Activity, each.Change));
        SheetRow.WriteAll(stream, [.. header, .. extras.Select(each => each.Name)], [.. rows], isDifference: selection.Earlier is not null);
    }

    /// <summary>Each activity that is gone is a <c>cancel</c> at its start.</summary>
    internal static void WriteCommands(Stream stream, Selection selection)
    {
        var cancels = selection.Removed.Where(old => old.Activity.Call != true && selection.CanArrive(old, old.Activity.Start))
            .Select(
                object?[] (old) =>
                    [old.Activity.Start, "cancel", null, old.Satellite.Id, old.Activity.Id, old.Site.Id, .. new object?[13]]);
        var commands = selection.Activities.SelectMany(
            flown => CommandRows(flown, selection.HeardAtOf(flown)).Where(row => selection.CanArrive(flown, TimeOf(row))));
        WriteCommandRows(stream, selection.Fleet.Mission.Satellites, cancels.Concat(commands));
    }

    /// <summary>The last columns are there only for a fleet that has modes or three axes.</summary>
    private static void WriteCommandRows(Stream stream, IReadOnlyList<Satellite> fleet, IEnumerable<object?[]> rows)
    {
        string[] header = fleet.Any(satellite => satellite.Modes is not null || satellite.Attitude is not null)
            ? [.. CommandColumns, "mode", "quaternionX", "quaternionY", "quaternionZ", "quaternionScalar"]
            : CommandColumns;
        Sheet.Write(stream, header, rows.OrderBy(TimeOf).Select(row => row[..header.Length]));
    }

    private static IEnumerable<object?[]> CommandRows(FlownActivity flown, DateTimeOffset? heardAt) =>
        SatelliteCommands.Of(flown, heardAt).Select(object?[] (command) =>
        [
            command.Time, command.Command.ToString().ToLowerInvariant(), command.DurationSeconds, flown.Satellite.Id, command.Activity,
            command.Site, command.Antenna, command.Megabytes, command.SlewDeg, command.Pointing[0], command.Pointing[1],
            command.Pointing[2],
            command.OffNadirDeg, command.Files is { } files ? string.Join(' ', files.Select(FileText)) : null,
            command.Mode, .. command.Quaternion?.Cast<object?>() ?? new object?[4],
        ]);

    private static string FileText(DownlinkFile file) => FormattableString.Invariant($"{file.Image ?? "initial"}:{file.Megabytes:0.######}")
        + (file.NotBefore is { } moment ? $"@{OrbitflowJson.FormatTime(moment)}" : "");

    private static DateTimeOffset TimeOf(object?[] commandRow) => (DateTimeOffset)commandRow[0]!;
}
