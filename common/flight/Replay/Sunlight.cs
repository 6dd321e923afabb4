using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>Tells, for moments in rising order, whether a satellite is outside Earth's cylindrical shadow.</summary>
internal sealed class Sunlight(IPropagator orbit, DateTimeOffset origin)
{
    // Nothing bound to Earth is faster, so an answer stands until the shadow's edge could have been reached.
    private const double FastestKmPerSec = 12;

    private double knownUntilSeconds = double.NegativeInfinity;
    private bool lit;

    /// <summary>Null where the orbit does not hold.</summary>
    public bool? At(double seconds)
    {
        if (seconds < knownUntilSeconds)
        {
            return lit;
        }

        if (!orbit.TryStateAt(seconds, out var state))
        {
            return null;
        }

        var sun = Sun.DirectionTeme(origin, seconds);
        var sunwardKm = state.PositionKm.Dot(sun);
        var outsideKm = state.PositionKm.Cross(sun).Length - Earth.EquatorialRadiusKm;
        lit = sunwardKm > 0 || outsideKm > 0;
        knownUntilSeconds = seconds + ((sunwardKm > 0 ? Math.Max(sunwardKm, outsideKm) : Math.Abs(outsideKm)) / FastestKmPerSec);
        return lit;
    }
}
