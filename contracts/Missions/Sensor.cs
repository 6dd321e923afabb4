namespace Orbitflow.Contracts;

/// <summary>What a satellite's sensor can do. It cannot take an order that needs a figure that it lacks.</summary>
public sealed record Camera
{
    /// <summary>The full angle across track.</summary>
    public double? FieldOfViewDeg { get; init; }

    public double? PixelMicroradians { get; init; }

    /// <summary>What a sweep records.</summary>
    public double? MegabytesPerSecond { get; init; }

    /// <summary>Null means one step of the grid.</summary>
    public double? MinSweepSeconds { get; init; }

    /// <summary>Null means 120.</summary>
    public double? MaxSweepSeconds { get; init; }

    /// <summary>A sweep's roll is a multiple of this. Null means a quarter of the field of view.</summary>
    public double? RollStepDeg { get; init; }
}

/// <summary>At most <paramref name="Seconds"/> of imaging in any stretch of <paramref name="PerSeconds"/>.</summary>
public sealed record Duty(double Seconds, double PerSeconds);

/// <summary>One way to take an image.</summary>
public sealed record ImagingMode
{
    /// <summary>Replaces the target's.</summary>
    public double? DurationSeconds { get; init; }

    /// <summary>Replaces the target's.</summary>
    public double? SizeMegabytes { get; init; }

    /// <summary>Replaces the satellite's.</summary>
    public Camera? Camera { get; init; }

    /// <summary>Replaces the satellite's.</summary>
    public double? ImagingWatts { get; init; }

    /// <summary>This and the other limits hold beside the satellite's and the target's.</summary>
    public double? MinOffNadirDeg { get; init; }
    public double? MaxOffNadirDeg { get; init; }
    public LookSide? LookSide { get; init; }
    public double? MaxSquintDeg { get; init; }
    public double? MinSunElevationDeg { get; init; }
}

/// <summary>The mode of a satellite's last image before the horizon, and when that image ends.</summary>
public sealed record CarriedMode(string Mode, DateTimeOffset Since);
