using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>A satellite's hardware and state: everything but its id and orbit.</summary>
internal static class SatelliteEntry
{
    /// <summary>The fields that <c>defaults.satellite</c> may set.</summary>
    public static readonly string[] SharedFields =
    [
        .. OrbitEntry.Kinds, "walker", "maxSlewDegPerSec", "slewAccelDegPerSec2", "settleSeconds", "maxTrackDegPerSec", "memoryMegabytes",
        "initialMemoryMegabytes", "downlinkMbps", "maxOffNadirDeg", "initialPointing", "contact", "power", "outages", "readyAt", "reports",
        "uplink", "onBoard", "removedAt", "minOffNadirDeg", "lookSide", "maxSquintDeg", "camera", "duty", "recentImaging", "steeredAntenna",
        "safeModes", "attitude", "initialAttitude", "modes", "modeChangeSeconds", "initialMode",
    ];

    private static readonly string[] PowerFields =
        ["capacityWattHours", "initialWattHours", "minWattHours", "idleWatts", "imagingWatts", "downlinkWatts", "slewWatts", "solarWatts"];

    public static Satellite Read(Fields fields)
    {
        var satellite = new Satellite
        {
            Id = "",
            Name = fields.Text("name"),
            MaxSlewDegPerSec = fields.RequiredNumber("maxSlewDegPerSec", Bounds.Positive),
            SlewAccelDegPerSec2 = fields.Number("slewAccelDegPerSec2", Bounds.Positive),
            SettleSeconds = fields.Number("settleSeconds", Bounds.Duration) ?? 0,
            MaxTrackDegPerSec = fields.Number("maxTrackDegPerSec", Bounds.Positive),
            MaxOffNadirDeg = fields.Number("maxOffNadirDeg", Bounds.OffNadir),
            MinOffNadirDeg = fields.Number("minOffNadirDeg", Bounds.OffNadir),
            LookSide = fields.Choice<LookSide>("lookSide"),
            MaxSquintDeg = fields.Number("maxSquintDeg", Bounds.Squint),
            Camera = SensorEntry.ReadCamera(fields),
            Duty = SensorEntry.ReadDuty(fields),
            Modes = ModeEntry.ReadModes(fields),
            ModeChangeSeconds = fields.Number("modeChangeSeconds", Bounds.Duration),
            InitialMode = ModeEntry.ReadCarried(fields, "initialMode"),
            Attitude = AttitudeEntry.Read(fields),
            InitialAttitude = AttitudeEntry.ReadCarried(fields, "initialAttitude"),
            SteeredAntenna = fields.Flag("steeredAntenna"),
            RecentImaging = SensorEntry.ReadRecentImaging(fields),
            InitialPointing = ReadPointing(fields, "initialPointing"),
            ReadyAt = fields.Time("readyAt"),
            MemoryMegabytes = fields.RequiredNumber("memoryMegabytes", Bounds.Positive),
            InitialMemoryMegabytes = fields.Number("initialMemoryMegabytes", Bounds.NotNegative) ?? 0,
            DownlinkMbps = fields.RequiredNumber("downlinkMbps", Bounds.Positive),
            OnBoard = ReadOnBoard(fields),
            Uplink = ReadUplink(fields),
            Contact = ReadContact(fields),
            Power = ReadPower(fields),
            Outages = ReadOutages(fields),
            SafeModes = ReadSafeModes(fields),
            RemovedAt = fields.Time("removedAt"),
            Reports =
                [.. fields.Objects("reports", ["time", "memoryMegabytes", "batteryWattHours"], ReadReport).OrderBy(report => report.Time)],
        };
        fields.RequireAtMost("initialMemoryMegabytes", satellite.InitialMemoryMegabytes, "memoryMegabytes", satellite.MemoryMegabytes);
        fields.RequireAtMost("minOffNadirDeg", satellite.MinOffNadirDeg, "maxOffNadirDeg", satellite.MaxOffNadirDeg);
        return satellite;
    }

    public static IReadOnlyList<SafeMode>? ReadSafeModes(Fields fields) =>
        fields["safeModes"] is null ? null : fields.Objects("safeModes", ["time", "recorderLost"], ReadSafeMode);

    public static SatelliteDefaults ReadDefaults(Fields fields) => new()
    {
        MaxSlewDegPerSec = fields.Number("maxSlewDegPerSec", Bounds.Positive),
        SlewAccelDegPerSec2 = fields.Number("slewAccelDegPerSec2", Bounds.Positive),
        SettleSeconds = fields.Number("settleSeconds", Bounds.Duration),
        MaxTrackDegPerSec = fields.Number("maxTrackDegPerSec", Bounds.Positive),
        MaxOffNadirDeg = fields.Number("maxOffNadirDeg", Bounds.OffNadir),
        MinOffNadirDeg = fields.Number("minOffNadirDeg", Bounds.OffNadir),
        LookSide = fields.Choice<LookSide>("lookSide"),
        MaxSquintDeg = fields.Number("maxSquintDeg", Bounds.Squint),
        Camera = SensorEntry.ReadCamera(fields),
        Duty = SensorEntry.ReadDuty(fields),
        Modes = ModeEntry.ReadModes(fields),
        ModeChangeSeconds = fields.Number("modeChangeSeconds", Bounds.Duration),
        Attitude = AttitudeEntry.Read(fields),
        SteeredAntenna = fields.Flag("steeredAntenna"),
        MemoryMegabytes = fields.Number("memoryMegabytes", Bounds.Positive),
        InitialMemoryMegabytes = fields.Number("initialMemoryMegabytes", Bounds.NotNegative),
        DownlinkMbps = fields.Number("downlinkMbps", Bounds.Positive),
        Contact = ReadContact(fields),
        Power = ReadPower(fields),
        Uplink = ReadUplink(fields),
        Outages = fields["outages"] is null ? null : ReadOutages(fields),
    };

    public static IReadOnlyList<StoredImage>? ReadOnBoard(Fields fields) => fields["onBoard"] is null
        ? null
        : fields.Objects("onBoard", ["image", "score", "unsentMegabytes", "dueAt"], stored => new StoredImage(
            ScheduleReader.ReadActivity(stored, "image"),
            stored.RequiredNumber("score", Bounds.NotNegative),
            stored.RequiredNumber("unsentMegabytes", Bounds.NotNegative))
        { DueAt = stored.Time("dueAt") });

    /// <summary>Of a satellite, or of a station with that many antennas.</summary>
    public static Outage ReadOutage(Fields fields, int antennas)
    {
        fields.Require("start");
        var (start, end) = fields.Period(mayBeEmpty: true);
        var antenna = antennas == 0 ? null : (int?)fields.Number("antenna", Bounds.WholeBetween(1, antennas));
        return new(start ?? default, end, antenna) { Name = fields.Text("name"), Kind = fields.Choice<Unavailability>("kind") };
    }

    public static double[]? ReadPointing(Fields fields, string name)
    {
        if (fields[name] is not { } node
            || fields.Reading.Tuple(
                node, "a direction in TEME, [x, y, z]", Bounds.Any, Bounds.Any, Bounds.Any) is not [var x, var y, var z])
        {
            return null;
        }

        var length = new Vec3(x, y, z).Length;
        if (!double.IsNormal(length))
        {
            fields.Report(name, "must be a unit vector");
        }

        // A vector that is already of unit length must read back bit for bit.
        return Math.Abs(length - 1) < 1e-9 ? [x, y, z] : [x / length, y / length, z / length];
    }

    private static IReadOnlyList<Outage> ReadOutages(Fields satellite) =>
        satellite.Objects("outages", ["start", "end", "name", "kind"], outage => ReadOutage(outage, antennas: 0));

    private static SafeMode ReadSafeMode(Fields fields) => new(fields.RequiredTime("time"), fields.Flag("recorderLost"));

    private static Uplink? ReadUplink(Fields satellite) => satellite.Object("uplink", ["seconds", "anyAttitude"]) is { } fields
        ? new(fields.RequiredNumber("seconds", Bounds.Duration)) { AnyAttitude = fields.Flag("anyAttitude") }
        : null;

    private static HealthContact? ReadContact(Fields satellite) =>
        satellite.Object("contact", ["everySeconds", "seconds", "last", "command"]) is { } fields
            ? new(
                fields.RequiredNumber("everySeconds", Bounds.PositiveDuration),
                fields.RequiredNumber("seconds", Bounds.PositiveDuration),
                fields.Time("last"))
            {
                Command = fields.Flag("command"),
            }
            : null;

    private static TelemetryReport ReadReport(Fields fields) => new(
        fields.RequiredTime("time"),
        fields.Number("memoryMegabytes", Bounds.NotNegative),
        fields.Number("batteryWattHours", Bounds.NotNegative));

    private static Power? ReadPower(Fields satellite)
    {
        if (satellite.Object("power", PowerFields) is not { } fields)
        {
            return null;
        }

        double Figure(string name) => fields.Number(name, Bounds.NotNegative) ?? 0;
        var power = new Power
        {
            CapacityWattHours = fields.RequiredNumber("capacityWattHours", Bounds.Positive),
            InitialWattHours = fields.Number("initialWattHours", Bounds.NotNegative),
            MinWattHours = Figure("minWattHours"),
            IdleWatts = Figure("idleWatts"),
            ImagingWatts = Figure("imagingWatts"),
            DownlinkWatts = Figure("downlinkWatts"),
            SlewWatts = Figure("slewWatts"),
            SolarWatts = Figure("solarWatts"),
        };
        fields.RequireAtMost("initialWattHours", power.InitialWattHours, "capacityWattHours", power.CapacityWattHours);
        fields.RequireAtMost("minWattHours", power.MinWattHours, "capacityWattHours", power.CapacityWattHours);
        return power;
    }
}
