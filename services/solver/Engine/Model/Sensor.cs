using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>What a satellite's sensor does in one mode, or with none.</summary>
internal sealed class Sensor
{
    private readonly ImagingMode? figures;

    public Sensor(Satellite satellite, string? mode, Planning planning)
    {
        var inMode = ModeView.InMode(satellite, mode);
        figures = ModeView.ModeOf(satellite, mode);
        Mode = mode;
        Camera = inMode.Camera;
        Sweeps = SweepLimits.Of(inMode, planning);
        Watts = inMode.Power?.ImagingWatts ?? 0;
    }

    public string? Mode { get; }
    public Camera? Camera { get; }

    /// <summary>Null if it cannot sweep.</summary>
    public SweepLimits? Sweeps { get; }
    public double Watts { get; }

    public double SecondsOf(Target point) => figures?.DurationSeconds ?? point.DurationSeconds;

    public double MegabytesOf(Target point) => figures?.SizeMegabytes ?? point.SizeMegabytes;

    public double ShareOf(Target order) => ModeView.ShareOf(order, Mode) ?? 0;
}
