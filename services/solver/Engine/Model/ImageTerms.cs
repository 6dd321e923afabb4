using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>What the orders let one satellite's images earn, by the time, the view and the forecast.</summary>
internal sealed class ImageTerms(Mission mission, Satellite satellite, Forecast forecast)
{
    private readonly Horizon horizon = mission.Horizon;

    private IPropagator Orbit => field ??= Propagators.For(satellite, horizon.Start);

    /// <summary>Whether every image of it earns the whole score, whenever it is taken.</summary>
    public static bool IsPlain(Target order) =>
        order is { Repeat: null, Modes: null, HalfLifeSeconds: null, QualityWeight: null or 0 } && !order.MindsCloud();

    public bool IsInItsWindow(Target order, double startSeconds, double endSeconds) =>
        order.EndOfWindow(order.PeriodAt(horizon.At(startSeconds))) is not { } closes
        || endSeconds <= horizon.SecondsTo(closes) + PlanningGrid.ToleranceSeconds;

    public bool IsTooCloudy(int target, double startSeconds) =>
        mission.Targets[target].MaxCloudPercent is { } most && forecast.PercentAt(target, startSeconds) > most;

    /// <summary>Fresh × sharp × clear × its mode's share, for an image of a point.</summary>
    public double ShareOf(int target, double startSeconds, Sensor sensor)
    {
        var order = mission.Targets[target];
        var sharp = order.QualityWeight > 0 ? order.Sharp(ViewOf(order, startSeconds, sensor).SinElevation) : 1;
        var clear = order.CloudWeight > 0 ? order.Clear(forecast.PercentAt(target, startSeconds)) : 1;
        return order.Fresh(horizon.At(startSeconds)) * sharp * clear * sensor.ShareOf(order);
    }

    public ViewGeometry ViewOf(Target order, double startSeconds, Sensor sensor)
    {
        var middleSeconds = startSeconds + (sensor.SecondsOf(order) / 2);
        Orbit.TryStateAt(middleSeconds, out var state);
        var up = Earth.FixedUp(order);
        var satelliteKm = state.PositionKm.TurnedAboutZ(-Earth.GmstRadians(horizon.Start, middleSeconds));
        var sightKm = Earth.FixedPositionKm(up, order.AltitudeMeters) - satelliteKm;
        return new(middleSeconds, sightKm.Unit(), sightKm.Length * sensor.Camera?.PixelMicroradians / 1000, -sightKm.Unit().Dot(up))
        {
            Mode = sensor.Mode,
        };
    }
}
