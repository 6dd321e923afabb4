namespace Orbitflow.Orbits.Sgp4;

/// <summary>A change of elements in a form that stays finite at zero inclination.</summary>
/// <param name="NodeAcross">The change of node times the sine of the inclination.</param>
/// <param name="PerigeeAlong">The change of perigee, plus that of the node times the cosine of the inclination.</param>
internal readonly record struct ElementChange(
    double Eccentricity, double Inclination, double Anomaly, double PerigeeAlong, double NodeAcross)
{
    public static ElementChange operator +(ElementChange a, ElementChange b) => new(
        a.Eccentricity + b.Eccentricity, a.Inclination + b.Inclination, a.Anomaly + b.Anomaly,
        a.PerigeeAlong + b.PerigeeAlong, a.NodeAcross + b.NodeAcross);

    public static ElementChange operator *(ElementChange a, double factor) =>
        new(a.Eccentricity * factor, a.Inclination * factor, a.Anomaly * factor, a.PerigeeAlong * factor, a.NodeAcross * factor);
}

/// <summary>
/// The tide of one distant body, averaged over the satellite's orbit. It is a quadratic form in the direction to the body,
/// so its values on the two axes of the body's orbit give both the steady drift and the terms periodic in the body's anomaly.
/// </summary>
internal sealed class ThirdBodyPull
{
    private readonly ThirdBody body;
    private readonly ElementChange withCos2F, withSin2F, withSinF;

    public ThirdBodyPull(ThirdBody body, in MeanElements orbit)
    {
        this.body = body;
        var tide = new Tide(orbit, body.Strength / orbit.MeanMotion);
        var (p, q) = (tide.InNodeAxes(body.ToPerigee), tide.InNodeAxes(body.AheadOfPerigee));
        var (alongP, alongQ) = (tide.Between(p, p), tide.Between(q, q));
        Rates = (alongP + alongQ + tide.Isotropic) * body.MeanMotion;
        withCos2F = tide.Between(p, q) * -1;
        withSin2F = (alongP + (alongQ * -1)) * 0.5;
        withSinF = tide.WithBodyDistance * body.Eccentricity;
    }

    public ElementChange Rates { get; }

    public ElementChange PeriodicAt(double minutes)
    {
        var meanAnomaly = body.Anomaly + (body.MeanMotion * minutes);
        var (sin, cos) = Math.SinCos(meanAnomaly + (2 * body.Eccentricity * Math.Sin(meanAnomaly)));
        return (withCos2F * (1 - (2 * sin * sin))) + (withSin2F * (2 * sin * cos)) + (withSinF * sin);
    }

    private readonly struct Tide(MeanElements orbit, double scale)
    {
        private readonly double e2 = orbit.Eccentricity * orbit.Eccentricity;

        /// <summary>The part of the drift that does not depend on where the body is.</summary>
        public ElementChange Isotropic => new(0, 0, scale * (14 + (6 * e2)), -6 * scale * Beta, 0);

        /// <summary>The term that follows the body's changing distance, per unit of its eccentricity.</summary>
        public ElementChange WithBodyDistance => Isotropic * 3;

        private double Beta => Math.Sqrt(1 - e2);

        /// <summary>Axes with x to the satellite's node and z along its orbit's normal.</summary>
        public Vec3 InNodeAxes(Vec3 equatorial) => equatorial.TurnedAboutZ(-orbit.Node).TurnedAboutX(-orbit.Inclination);

        /// <summary>The symmetric bilinear form whose diagonal is the tide of a body in that direction.</summary>
        public ElementChange Between(Vec3 u, Vec3 v)
        {
            var (up, vp) = (u.TurnedAboutZ(-orbit.Perigee), v.TurnedAboutZ(-orbit.Perigee));
            var (sin, cos) = Math.SinCos(orbit.Perigee);
            var (xz, yz) = (((up.X * vp.Z) + (up.Z * vp.X)) / 2, ((up.Y * vp.Z) + (up.Z * vp.Y)) / 2);
            var (xx, yy, xy) = (up.X * vp.X, up.Y * vp.Y, ((up.X * vp.Y) + (up.Y * vp.X)) / 2);
            var apsidal = (12 * xx) - (3 * yy);
            var (torqueX, torqueY) = (3 * (1 + (4 * e2)) * xz / Beta, 3 * Beta * yz);
            return new ElementChange(
                Eccentricity: -15 * orbit.Eccentricity * Beta * xy,
                Inclination: (torqueX * cos) - (torqueY * sin),
                Anomaly: -((6 * (xx + yy)) + ((1 + e2) * apsidal)),
                PerigeeAlong: Beta * apsidal,
                NodeAcross: (torqueX * sin) + (torqueY * cos)) * scale;
        }
    }
}
