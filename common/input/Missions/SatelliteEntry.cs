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
    ];

    private static readonly string[] PowerFields =
        ["capacityWattHours", "initialWattHours", "minWattHours", "idleWatts", "imagingWatts", "downlinkWatts", "slewWatts", "solarWatts"];

    private static readonly Bounds OffNadir = Bounds.Between(0, 180, "degrees");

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
            MaxOffNadirDeg = fields.Number("maxOffNadirDeg", OffNadir),
            InitialPointing = ReadPointing(fields),
            ReadyAt = fields.Time("readyAt"),
            MemoryMegabytes = fields.RequiredNumber("memoryMegabytes", Bounds.Positive),
            InitialMemoryMegabytes = fields.Number("initialMemoryMegabytes", Bounds.NotNegative) ?? 0,
            DownlinkMbps = fields.RequiredNumber("downlinkMbps", Bounds.Positive),
            Contact = fields.Object("contact", ["everySeconds", "seconds", "last"]) is { } contact ? ReadContact(contact) : null,
            Power = fields.Object("power", PowerFields) is { } power ? ReadPower(power) : null,
            Outages = fields.Objects("outages", ["start", "end"], outage => ReadOutage(outage, antennas: 0)),
            Reports =
                [.. fields.Objects("reports", ["time", "memoryMegabytes", "batteryWattHours"], ReadReport).OrderBy(report => report.Time)],
        };
        fields.RequireAtMost("initialMemoryMegabytes", satellite.InitialMemoryMegabytes, "memoryMegabytes", satellite.MemoryMegabytes);
        return satellite;
    }

    /// <summary>Of a satellite, or of a station with that many antennas.</summary>
    public static Outage ReadOutage(Fields fields, int antennas)
    {
        fields.Require("start");
        var (start, end) = fields.Period(mayBeEmpty: true);
        return new(start ?? default, end, antennas == 0 ? null : (int?)fields.Number("antenna", Bounds.WholeBetween(1, antennas)));
    }

    private static double[]? ReadPointing(Fields fields)
    {
        if (fields["initialPointing"] is not { } node
            || fields.Reading.Tuple(
                node, "a direction in TEME, [x, y, z]", Bounds.Any, Bounds.Any, Bounds.Any) is not [var x, var y, var z])
        {
            return null;
        }

        var length = new Vec3(x, y, z).Length;
        if (!double.IsNormal(length))
        {
            fields.Report("initialPointing", "must be a unit vector");
        }

        // A vector that is already of unit length must read back bit for bit.
        return Math.Abs(length - 1) < 1e-9 ? [x, y, z] : [x / length, y / length, z / length];
    }

    private static HealthContact ReadContact(Fields fields) => new(
        fields.RequiredNumber("everySeconds", Bounds.PositiveDuration),
        fields.RequiredNumber("seconds", Bounds.PositiveDuration),
        fields.Time("last"));

    private static TelemetryReport ReadReport(Fields fields) => new(
        fields.RequiredTime("time"),
        fields.Number("memoryMegabytes", Bounds.NotNegative),
        fields.Number("batteryWattHours", Bounds.NotNegative));

    private static Power ReadPower(Fields fields)
    {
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
