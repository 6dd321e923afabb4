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
