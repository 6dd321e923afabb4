namespace Orbitflow.Contracts;

/// <summary>Values for the fields of a <see cref="Satellite"/> that its entry leaves out. Null means the built-in value.</summary>
public sealed record SatelliteDefaults
{
    public double? MaxSlewDegPerSec { get; init; }
    public double? SlewAccelDegPerSec2 { get; init; }
    public double? SettleSeconds { get; init; }
    public double? MaxTrackDegPerSec { get; init; }
    public double? MaxOffNadirDeg { get; init; }
    public double? MinOffNadirDeg { get; init; }
    public LookSide? LookSide { get; init; }
    public double? MaxSquintDeg { get; init; }
    public Camera? Camera { get; init; }
    public Duty? Duty { get; init; }
    public IReadOnlyDictionary<string, ImagingMode>? Modes { get; init => field = ValueMap<ImagingMode>.Of(value); }
    public double? ModeChangeSeconds { get; init; }
    public Attitude? Attitude { get; init; }
    public bool? SteeredAntenna { get; init; }
    public double? MemoryMegabytes { get; init; }
    public double? InitialMemoryMegabytes { get; init; }
    public double? DownlinkMbps { get; init; }
    public HealthContact? Contact { get; init; }
    public Power? Power { get; init; }
    public Uplink? Uplink { get; init; }
    public IReadOnlyList<Outage>? Outages { get; init; }
}

/// <summary>Values for the fields of a <see cref="Station"/> that its entry leaves out. Null means the built-in value.</summary>
public sealed record StationDefaults
{
    public double? AltitudeMeters { get; init; }
    public double? Score { get; init; }
    public double? MinElevationDeg { get; init; }
    public double? MaxElevationDeg { get; init; }
    public double? MinAzimuthDeg { get; init; }
    public double? MaxAzimuthDeg { get; init; }
    public DateTimeOffset? Start { get; init; }
    public DateTimeOffset? End { get; init; }
    public IReadOnlyList<string>? Satellites { get; init; }
    public int? Antennas { get; init; }
    public double? SetupSeconds { get; init; }
    public double? MinContactSeconds { get; init; }
    public double? DownlinkMbps { get; init; }
    public IReadOnlyList<double[]>? HorizonMask { get; init; }
    public IReadOnlyList<Outage>? Outages { get; init; }
    public bool? Uplink { get; init; }
    public bool? Shared { get; init; }
    public double? MaxRangeKm { get; init; }
    public IReadOnlyList<double[]>? Rates { get; init; }
    public double? MaxContactSeconds { get; init; }
    public ContactCost? Cost { get; init; }
    public BookingTerms? Booking { get; init; }
    public IReadOnlyList<Offer>? Offers { get; init; }
}
