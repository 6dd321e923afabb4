namespace Orbitflow.Contracts;

/// <summary>
/// One spacecraft. Exactly one of <see cref="Tle"/>, <see cref="Omm"/>, <see cref="Kepler"/> and <see cref="Ephemeris"/> is set.
/// </summary>
public sealed record Satellite
{
    public required string Id { get; init; }
    public string? Name { get; init; }

    public IReadOnlyList<string>? Tle { get; init; }

    /// <summary>CCSDS OMM keywords and their values.</summary>
    public IReadOnlyDictionary<string, string>? Omm { get; init; }
    public KeplerElements? Kepler { get; init; }
    public Ephemeris? Ephemeris { get; init; }

    public required double MaxSlewDegPerSec { get; init; }

    /// <summary>Null means unlimited.</summary>
    public double? SlewAccelDegPerSec2 { get; init; }
    public double SettleSeconds { get; init; }

    /// <summary>Null means the slew rate.</summary>
    public double? MaxTrackDegPerSec { get; init; }
    public double? MaxOffNadirDeg { get; init; }
    public double? MinOffNadirDeg { get; init; }
    public LookSide? LookSide { get; init; }
    public double? MaxSquintDeg { get; init; }
    public Camera? Camera { get; init; }
    public Duty? Duty { get; init; }

    /// <summary>By name. A satellite that has modes takes every image in one of them.</summary>
    public IReadOnlyDictionary<string, ImagingMode>? Modes { get; init => field = ValueMap<ImagingMode>.Of(value); }

    /// <summary>The least gap between two images in different modes, with no other turn of the body between them. Null means 0.</summary>
    public double? ModeChangeSeconds { get; init; }

    /// <summary>Set if a change from the mode of an image before the horizon would still be under way at its start.</summary>
    public CarriedMode? InitialMode { get; init; }

    /// <summary>Null means that it has only a line of sight, which it holds while idle.</summary>
    public Attitude? Attitude { get; init; }

    /// <summary>
    /// Set if it does not start the horizon at rest. Null means the attitude of <see cref="InitialPointing"/>, or its rest.
    /// </summary>
    public CarriedAttitude? InitialAttitude { get; init; }

    /// <summary>The imaging before the horizon that still counts towards <see cref="Duty"/>.</summary>
    public IReadOnlyList<Horizon>? RecentImaging { get; init; }

    /// <summary>Whether its contacts leave the body free, and so may overlap images. Null means no.</summary>
    public bool? SteeredAntenna { get; init; }

    /// <summary>A TEME unit vector at the horizon's start. Null means nadir.</summary>
    public IReadOnlyList<double>? InitialPointing { get; init; }

    /// <summary>
    /// When the first slew may begin, if an activity from before a horizon move is still under way at the horizon's start.
    /// It limits the time to slew in; the objective still measures the first gap from the horizon's start.
    /// </summary>
    public DateTimeOffset? ReadyAt { get; init; }

    public required double MemoryMegabytes { get; init; }
    public double InitialMemoryMegabytes { get; init; }

    /// <summary>The images, from before the horizon, that make up part or all of the initial memory.</summary>
    public IReadOnlyList<StoredImage>? OnBoard { get; init; }
    public required double DownlinkMbps { get; init; }

    /// <summary>Null means that it hears of a change at once.</summary>
    public Uplink? Uplink { get; init; }
    public HealthContact? Contact { get; init; }
    public Power? Power { get; init; }
    public IReadOnlyList<Outage> Outages { get; init; } = [];

    /// <summary>Oldest first. One that lies after the mission's clock has no effect.</summary>
    public IReadOnlyList<SafeMode>? SafeModes { get; init; }

    /// <summary>Telemetry, oldest first.</summary>
    public IReadOnlyList<TelemetryReport> Reports { get; init; } = [];

    /// <summary>A removed satellite stays in the mission, out of service, while the horizon holds what it flew.</summary>
    public DateTimeOffset? RemovedAt { get; init; }
}

/// <summary>The satellite hears of a change only in a contact, <paramref name="Seconds"/> after that begins.</summary>
public sealed record Uplink(double Seconds)
{
    /// <summary>Whether it can hear a call while it is busy. Null means that it listens only after its last activity.</summary>
    public bool? AnyAttitude { get; init; }
}

/// <summary>The moment at which a satellite fell into safe mode, which erased its stored commands.</summary>
/// <param name="Time">When.</param>
/// <param name="RecorderLost">Whether the data on board was erased too. Null means no.</param>
public sealed record SafeMode(DateTimeOffset Time, bool? RecorderLost = null);

/// <summary>An image that has been taken and is not yet wholly on the ground. Its score sets its place in the queue.</summary>
public sealed record StoredImage(Activity Image, double Score, double UnsentMegabytes)
{
    /// <summary>When it must be on the ground, if its order says.</summary>
    public DateTimeOffset? DueAt { get; init; }
}

/// <summary>No stretch longer than <paramref name="EverySeconds"/> without a contact of at least <paramref name="Seconds"/>.</summary>
public sealed record HealthContact(double EverySeconds, double Seconds, DateTimeOffset? Last = null)
{
    /// <summary>Whether only a contact at a station that can command counts. Null means that any does.</summary>
    public bool? Command { get; init; }
}

public sealed record Power
{
    public required double CapacityWattHours { get; init; }

    /// <summary>Null means full.</summary>
    public double? InitialWattHours { get; init; }
    public double MinWattHours { get; init; }
    public double IdleWatts { get; init; }
    public double ImagingWatts { get; init; }
    public double DownlinkWatts { get; init; }
    public double SlewWatts { get; init; }
    public double SolarWatts { get; init; }
}

/// <summary>
/// Measured values that replace the predicted ones at <paramref name="Time"/>: before an activity that starts at that moment,
/// and part-way through a contact that is sending.
/// </summary>
public sealed record TelemetryReport(DateTimeOffset Time, double? MemoryMegabytes = null, double? BatteryWattHours = null);
