namespace Orbitflow.Contracts;

/// <summary>
/// A mission in its resolved form: no file entries, Walker patterns or defaults left to apply.
/// Written with <see cref="OrbitflowJson"/>, it is a valid mission file.
/// </summary>
public sealed record Mission
{
    public int Format { get; init; } = 1;
    public required string Id { get; init; }
    public int Revision { get; init; } = 1;
    public required Horizon Horizon { get; init; }
    public Planning Planning { get; init; } = new();
    public required IReadOnlyList<Satellite> Satellites { get; init; }
    public IReadOnlyList<Station> Stations { get; init; } = [];
    public IReadOnlyList<Target> Targets { get; init; } = [];
    public IReadOnlyList<ActivityRule> Pinned { get; init; } = [];
    public IReadOnlyList<ActivityRule> Forbidden { get; init; } = [];
    public IReadOnlyList<ExclusionZone>? Zones { get; init; }
    public IReadOnlyList<SatelliteTask>? Tasks { get; init; }

    public IReadOnlyList<Customer>? Customers { get; init; }

    /// <summary>The images from before the horizon that count towards a quota on its first day.</summary>
    public IReadOnlyList<QuotaUse>? QuotaUsed { get; init; }

    /// <summary>Null means clear everywhere.</summary>
    public CloudForecast? Clouds { get; init; }

    /// <summary>Activities reported as failed. No schedule of this mission holds them.</summary>
    public IReadOnlyList<Activity> Failed { get; init; } = [];

    /// <summary>Activities reported as flown. Their megabytes, where given, are what was really sent or stored.</summary>
    public IReadOnlyList<Activity>? Reported { get; init; }

    public IReadOnlyList<RejectedImage>? Rejected { get; init; }

    /// <summary>Contacts whose commands did not go up, though their data came down.</summary>
    public IReadOnlyList<Activity>? FailedUploads { get; init; }

    /// <summary>
    /// What has been paid for outside the schedule: earlier on the horizon's first day, or for a booking given back too late.
    /// </summary>
    public IReadOnlyList<Payment>? Paid { get; init; }

    /// <summary>The newest time among the mission's events. What began before it has been flown.</summary>
    public DateTimeOffset? Clock { get; init; }

    /// <summary>What <c>defaults.target</c> said, kept for targets that events add. It has no effect on <see cref="Targets"/>.</summary>
    public TargetDefaults? NewTargetDefaults { get; init; }

    /// <summary>Likewise, what <c>tiers</c> said.</summary>
    public IReadOnlyDictionary<string, TargetDefaults>? NewTargetTiers { get; init; }

    /// <summary>Likewise, what <c>defaults.satellite</c> said of hardware and state.</summary>
    public SatelliteDefaults? NewSatelliteDefaults { get; init; }

    /// <summary>Likewise, what <c>defaults.station</c> said.</summary>
    public StationDefaults? NewStationDefaults { get; init; }
}

/// <summary>Values for the fields of a <see cref="Target"/> that its entry leaves out. Null means the built-in value.</summary>
public sealed record TargetDefaults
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
    public double? SizeMegabytes { get; init; }
    public double? DurationSeconds { get; init; }
    public double? MinSunElevationDeg { get; init; }
    public double? MaxSunElevationDeg { get; init; }
    public double? MinOffNadirDeg { get; init; }
    public double? MaxOffNadirDeg { get; init; }
    public LookSide? LookSide { get; init; }
    public double? MaxSquintDeg { get; init; }
    public PassDirection? Pass { get; init; }
    public IReadOnlyList<double>? LocalHours { get; init; }
    public double? MaxGsdMeters { get; init; }
    public double? RadiusKm { get; init; }
    public double? MaxCloudPercent { get; init; }
    public Repeat? Repeat { get; init; }
    public Stereo? Stereo { get; init; }
    public double? DeliverWithinSeconds { get; init; }
    public double? HalfLifeSeconds { get; init; }
    public double? QualityWeight { get; init; }
    public double? CloudWeight { get; init; }
    public double? SampleKm { get; init; }
    public int? MaxImages { get; init; }
    public double? WidthKm { get; init; }
    public string? Customer { get; init; }
    public string? Tier { get; init; }
    public bool? Guaranteed { get; init; }
    public int? MaxAttempts { get; init; }
    public IReadOnlyDictionary<string, double>? Modes { get; init => field = ValueMap<double>.Of(value); }
}

/// <summary>The planning grid and the weights of the objective.</summary>
public sealed record Planning
{
    public double StepSeconds { get; init; } = 10;
    public double SlewWeight { get; init; }
    public double LatencyWeight { get; init; }
    public double FreezeSeconds { get; init; } = 300;
    public double StabilityWeight { get; init; } = 0.05;

    /// <summary>The score that each unit of money is worth. Null means 1.</summary>
    public double? CostWeight { get; init; }

    /// <summary>What a gigabyte on the ground earns, beside its station's score. Null means 0.</summary>
    public double? ScorePerGigabyte { get; init; }

    /// <summary>The most that the contacts and bookings that start in one UTC day may cost. Null means no limit.</summary>
    public double? BudgetPerDay { get; init; }

    /// <summary>
    /// For so long after the horizon, each order's chances are counted, so that one that can wait gives way. Null means 0.
    /// </summary>
    public double? LookaheadSeconds { get; init; }
}

/// <summary>An entry of <c>pinned</c> or <c>forbidden</c>. A field left out matches anything.</summary>
public sealed record ActivityRule
{
    public string? Target { get; init; }
    public string? Station { get; init; }
    public string? Task { get; init; }
    public string? Satellite { get; init; }
    public DateTimeOffset? Start { get; init; }
    public DateTimeOffset? End { get; init; }
}

/// <summary>A time out of service. No end means until further notice; no antenna means all of them.</summary>
public sealed record Outage(DateTimeOffset Start, DateTimeOffset? End = null, int? Antenna = null)
{
    /// <summary>Lets an event end this outage and no other.</summary>
    public string? Name { get; init; }

    /// <summary>Null means <see cref="Unavailability.Outage"/>.</summary>
    public Unavailability? Kind { get; init; }
}

/// <summary>Why a satellite or an antenna cannot be used.</summary>
public enum Unavailability
{
    /// <summary>It is out of service.</summary>
    Outage,

    /// <summary>Another mission has booked the antenna.</summary>
    Booked,

    /// <summary>The antenna is held for a contact of this mission that no plan can move.</summary>
    Held,

    /// <summary>It has been removed from the mission.</summary>
    Removed,
}
