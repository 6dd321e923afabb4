using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>A camera's figures for sweeps, with their defaults.</summary>
public sealed record SweepLimits(double FieldOfViewDeg, double MegabytesPerSecond, double MinSeconds, double MaxSeconds, double RollStepDeg)
{
    private const double DefaultMaxSeconds = 120;

    /// <summary>Null for a satellite that cannot sweep.</summary>
    public static SweepLimits? Of(Satellite satellite, Planning planning) =>
        satellite.Camera is { FieldOfViewDeg: { } fieldOfView, MegabytesPerSecond: { } rate } camera
            ? new(
                fieldOfView,
                rate,
                camera.MinSweepSeconds ?? planning.StepSeconds,
                camera.MaxSweepSeconds ?? DefaultMaxSeconds,
                camera.RollStepDeg ?? (fieldOfView / 4))
            : null;
}
