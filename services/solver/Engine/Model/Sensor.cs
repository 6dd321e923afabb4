using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>What a satellite's sensor does in one mode, or with none.</summary>
internal sealed class Sensor(Satellite satellite, string? mode, Planning planning)
{
    private readonly ImagingMode? figures = ModeView.ModeOf(satellite, mode);

    public string? Mode => mode;
    public Camera? Camera { get; } = ModeView.InMode(satellite, mode).Camera;

    /// <summary>Null if it cannot sweep.</summary>
    public SweepLimits? Sweeps { get; } = SweepLimits.Of(ModeView.InMode(satellite, mode), planning);
    public double Watts { get; } = ModeView.InMode(satellite, mode).Power?.ImagingWatts ?? 0;

    public double SecondsOf(Target point) => figures?.DurationSeconds ?? point.DurationSeconds;

    public double MegabytesOf(Target point) => figures?.SizeMegabytes ?? point.SizeMegabytes;

    public double ShareOf(Target order) => ModeView.ShareOf(order, mode) ?? 0;
}
