using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

/// <summary>A place on WGS-84, with the limits on a satellite as seen from it.</summary>
public abstract record Site
{
    public required string Id { get; init; }
    public string? Name { get; init; }
    public required double Lat { get; init; }
    public required double Lon { get; init; }
    public double AltitudeMeters { get; init; }
    public double Score { get; init; } = 1;
    public double MinElevationDeg { get; init; }
    public double MaxElevationDeg { get; init; } = 90;

    /// <summary>Clockwise from north; a minimum above the maximum passes through north. Null means 0.</summary>
    public double? MinAzimuthDeg { get; init; }

    /// <summary>Null means 360.</summary>
    public double? MaxAzimuthDeg { get; init; }
    public DateTimeOffset? Start { get; init; }
    public DateTimeOffset? End { get; init; }

    /// <summary>The satellites that may use the site. Null means all; empty means none.</summary>
    public IReadOnlyList<string>? Satellites { get; init; }
}

public sealed record Target : Site
{
    public Target() => MinElevationDeg = 45;

    public required double SizeMegabytes { get; init; }
    public double DurationSeconds { get; init; }
    public double MinSunElevationDeg { get; init; }
    public double MaxSunElevationDeg { get; init; } = 90;
    public double? MinOffNadirDeg { get; init; }
    public double? MaxOffNadirDeg { get; init; }
    public LookSide? LookSide { get; init; }

    /// <summary>The line of sight's angle out of the plane square to the ground track.</summary>
    public double? MaxSquintDeg { get; init; }

    public PassDirection? Pass { get; init; }

    /// <summary>From and to, in mean solar time. A start after the end passes through midnight.</summary>
    public IReadOnlyList<double>? LocalHours { get; init; }

    public double? MaxGsdMeters { get; init; }

    /// <summary>The modes that will do, each with the share of the score that it earns. Null means any, at the whole score.</summary>
    public IReadOnlyDictionary<string, double>? Modes { get; init => field = ValueMap<double>.Of(value); }

    /// <summary>A disc around the place that must fit the swath.</summary>
    public double? RadiusKm { get; init; }

    public double? MaxCloudPercent { get; init; }
    public Repeat? Repeat { get; init; }
    public Stereo? Stereo { get; init; }

    /// <summary>An image is wholly on the ground this long after its end.</summary>
    public double? DeliverWithinSeconds { get; init; }

    /// <summary>An image earns half as much for each such time since its period began.</summary>
    public double? HalfLifeSeconds { get; init; }

    /// <summary>How much a slanting view costs, from 0 to 1.</summary>
    public double? QualityWeight { get; init; }

    /// <summary>How much cloud costs, from 0 to 1.</summary>
    public double? CloudWeight { get; init; }

    /// <summary>An area is imaged by sweeps. Its own place, size and duration are 0, and are not written.</summary>
    public AreaShape? Area { get; init; }

    /// <summary>The spacing of the lattice on which an area's coverage is counted.</summary>
    public double? SampleKm { get; init; }

    /// <summary>The most sweeps of an area in one period.</summary>
    public int? MaxImages { get; init; }

    public string? Customer { get; init; }

    /// <summary>The name of the tier whose defaults it was given.</summary>
    public string? Tier { get; init; }

    /// <summary>True if it is to be promised, where it fits beside the earlier promises. Never set on an area.</summary>
    public bool? Guaranteed { get; init; }

    /// <summary>A period is given up once so many of its images have been rejected. Null means no limit.</summary>
    public int? MaxAttempts { get; init; }

    /// <summary>Set once its place or its start has been changed. It is still the order that was placed with these.</summary>
    public OrderIdentity? PlacedAs { get; init; }

    /// <summary>Its images from before the horizon, in the period that the horizon begins in.</summary>
    public IReadOnlyList<EarlierImage>? Imaged { get; init; }

    /// <summary>A cancelled target gets no new image. It stays in the mission because a frozen image may name it.</summary>
    public DateTimeOffset? CancelledAt { get; init; }
}

public sealed record Station : Site
{
    public Station() => MinElevationDeg = 5;

    /// <summary>With one of these orbits it is a relay satellite. Its own place is then 0, and is not written.</summary>
    public IReadOnlyList<string>? Tle { get; init; }

    /// <inheritdoc cref="Tle"/>
    public IReadOnlyDictionary<string, string>? Omm { get; init; }

    /// <inheritdoc cref="Tle"/>
    public KeplerElements? Kepler { get; init; }

    /// <summary>Of a relay. Null means no limit.</summary>
    public double? MaxRangeKm { get; init; }

    [JsonIgnore]
    public bool IsRelay => Tle is not null || Omm is not null || Kepler is not null;

    public int Antennas { get; init; } = 1;
    public double SetupSeconds { get; init; }
    public double MinContactSeconds { get; init; }

    /// <summary>Null means no cap. A station with 0 serves for commands and health only.</summary>
    public double? DownlinkMbps { get; init; }

    /// <summary>
    /// Pairs of an elevation in degrees and the link's rate in Mbps from there up, in rising order. Below the first the rate is 0.
    /// </summary>
    public IReadOnlyList<double[]>? Rates { get; init; }

    /// <summary>Null means no limit.</summary>
    public double? MaxContactSeconds { get; init; }

    /// <summary>Null means that its contacts are free.</summary>
    public ContactCost? Cost { get; init; }

    /// <summary>Null means that a contact need not be asked for.</summary>
    public BookingTerms? Booking { get; init; }

    public IReadOnlyList<Booking>? Bookings { get; init; }

    /// <summary>If given, a contact outside the bookings lies inside one of these.</summary>
    public IReadOnlyList<Offer>? Offers { get; init; }

    public IReadOnlyList<Refusal>? Refusals { get; init; }

    /// <summary>Pairs of azimuth and elevation in degrees; linear between points, wrapping through north.</summary>
    public IReadOnlyList<double[]>? HorizonMask { get; init; }
    public IReadOnlyList<Outage> Outages { get; init; } = [];

    /// <summary>Whether it can command satellites. Null means that it can.</summary>
    public bool? Uplink { get; init; }

    /// <summary>Whether it shares its antennas with the other missions in the store that mark the same id. Null means no.</summary>
    public bool? Shared { get; init; }

    /// <summary>A removed station stays in the mission, out of service, while the horizon holds a contact that it served.</summary>
    public DateTimeOffset? RemovedAt { get; init; }
}
