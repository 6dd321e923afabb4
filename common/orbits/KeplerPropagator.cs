using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

/// <summary>An ellipse whose node, perigee and mean anomaly drift at the first-order J2 rates.</summary>
internal sealed class KeplerPropagator : IPropagator
{
    private readonly double originSinceEpochSeconds, majorKm, minorKm, eccentricity, inclination;
    private readonly DriftingAngle node, perigee, meanAnomaly;

    public KeplerPropagator(KeplerElements elements, DateTimeOffset origin)
    {
        originSinceEpochSeconds = (origin - elements.Epoch).TotalSeconds;
        (majorKm, eccentricity) = (elements.SemiMajorAxisKm, elements.Eccentricity);
        inclination = double.DegreesToRadians(elements.InclinationDeg);
        var axisRatio = Math.Sqrt(1 - (eccentricity * eccentricity));
        minorKm = majorKm * axisRatio;

        var motion = Math.Sqrt(Earth.GravityKm3PerSec2 / Math.Pow(majorKm, 3));
        var drift = 1.5 * Earth.J2 * motion * Math.Pow(Earth.EquatorialRadiusKm / (minorKm * axisRatio), 2);
        var (sin, cos) = Math.SinCos(inclination);
        node = new(double.DegreesToRadians(elements.RaanDeg), -drift * cos);
        perigee = new(double.DegreesToRadians(elements.ArgumentOfPerigeeDeg), drift * (2 - (2.5 * sin * sin)));
        meanAnomaly = new(
            Anomalies.MeanFromTrue(double.DegreesToRadians(elements.TrueAnomalyDeg), eccentricity),
            motion + (drift * axisRatio * (1 - (1.5 * sin * sin))));
    }

    public bool TryStateAt(double seconds, out OrbitState state)
    {
        var elapsed = originSinceEpochSeconds + seconds;
        var (sin, cos) = Math.SinCos(Anomalies.EccentricFromMean(meanAnomaly.After(elapsed), eccentricity));
        var anomalyRate = meanAnomaly.RadiansPerSec / (1 - (eccentricity * cos));
        var onEllipse = new OrbitState(
            new(majorKm * (cos - eccentricity), minorKm * sin, 0), new Vec3(-majorKm * sin, minorKm * cos, 0) * anomalyRate);
        var (position, velocity) = perigee.Turn(onEllipse, elapsed);
        state = node.Turn(new(position.TurnedAboutX(inclination), velocity.TurnedAboutX(inclination)), elapsed);
        return true;
    }

    private readonly record struct DriftingAngle(double Radians, double RadiansPerSec)
    {
        public double After(double seconds) => Radians + (RadiansPerSec * seconds);

        /// <summary>Turns a state about z. The drift adds to the velocity, which thus stays the exact derivative of the position.</summary>
        public OrbitState Turn(OrbitState state, double seconds)
        {
            var (position, velocity) = state;
            var drift = new Vec3(-position.Y, position.X, 0) * RadiansPerSec;
            return new(position.TurnedAboutZ(After(seconds)), (velocity + drift).TurnedAboutZ(After(seconds)));
        }
    }
}
