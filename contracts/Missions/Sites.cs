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

    /// <summary>A cancelled target gets no new image. It stays in the mission because a frozen image may name it.</summary>
    public DateTimeOffset? CancelledAt { get; init; }
}

public sealed record Station : Site
{
    public Station() => MinElevationDeg = 5;

    public int Antennas { get; init; } = 1;
    public double SetupSeconds { get; init; }
    public double MinContactSeconds { get; init; }

    /// <summary>Null means no cap.</summary>
    public double? DownlinkMbps { get; init; }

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
