namespace Orbitflow.Orbits.Sgp4;

/// <summary>The last stage of SGP4: adds the periodic effects of J3 and J2 to mean elements, and gives the state.</summary>
internal readonly struct Osculation
{
    public const int MostKeplerRounds = 10;
    public const double KeplerTolerance = 1e-12, LongestKeplerStep = 0.95;

    public Osculation(double inclination)
    {
        (Sin, Cos) = Math.SinCos(inclination);
        PearEccentricity = -0.5 * Wgs72.J3 / Wgs72.J2 * Sin;

        // The floor keeps an inclination of exactly 180 degrees finite.
        PearLongitude = PearEccentricity / 2 * (3 + (5 * Cos)) / Math.Max(1 + Cos, 1.5e-12);
    }

    /// <summary>Of the inclination.</summary>
    public double Sin { get; }
    public double Cos { get; }

    /// <summary>How the Earth's pear shape (J3) moves the eccentricity vector.</summary>
    public double PearEccentricity { get; }
    public double PearLongitude { get; }

    /// <summary>False if the elements describe no ellipse, or the satellite is below the surface.</summary>
    public bool TryState(in MeanElements mean, out OrbitState state)
    {
        // The eccentricity vector, with x towards the node.
        var a = mean.SemiMajorAxis;
        var overMeanLatus = 1 / (a * (1 - (mean.Eccentricity * mean.Eccentricity)));
        var (sinPerigee, cosPerigee) = Math.SinCos(mean.Perigee);
        var ex = mean.Eccentricity * cosPerigee;
        var ey = (mean.Eccentricity * sinPerigee) + (overMeanLatus * PearEccentricity);
        var (sinE, cosE) = SolveKepler((mean.Anomaly + mean.Perigee + (overMeanLatus * PearLongitude * ex)) % Math.Tau, ex, ey);

        // Radius and argument of latitude u on that ellipse.
        var (eCos, eSin) = ((ex * cosE) + (ey * sinE), (ex * sinE) - (ey * cosE));
        var beta2 = 1 - (ex * ex) - (ey * ey);
        var (beta, latus, r) = (Math.Sqrt(beta2), a * beta2, a * (1 - eCos));
        var sinU = a / r * (sinE - ey - (ex * eSin / (1 + beta)));
        var cosU = a / r * (cosE - ex + (ey * eSin / (1 + beta)));
        var (sin2U, cos2U) = (2 * sinU * cosU, 1 - (2 * sinU * sinU));

        // Short-period terms of J2.
        var first = 0.5 * Wgs72.J2 / latus;
        var second = first / latus;
        var (legendre, sin2, motion) = ((3 * Cos * Cos) - 1, Sin * Sin, 1 / (a * Math.Sqrt(a)));
        var radius = (r * (1 - (1.5 * second * beta * legendre))) + (0.5 * first * sin2 * cos2U);
        var radialSpeed = (Math.Sqrt(a) * eSin / r) - (motion * first * sin2 * sin2U);
        var transverseSpeed = (Math.Sqrt(latus) / r) + (motion * first * ((sin2 * cos2U) + (1.5 * legendre)));
        var latitude = Math.Atan2(sinU, cosU) - (0.25 * second * ((7 * Cos * Cos) - 1) * sin2U);
        var node = mean.Node + (1.5 * second * Cos * sin2U);
        var inclination = mean.Inclination + (1.5 * second * Cos * Sin * cos2U);

        var (radial, transverse) = Axes(node, inclination, latitude);
        state = new(
            radial * (radius * Wgs72.RadiusKm),
            ((radial * radialSpeed) + (transverse * transverseSpeed)) * (Wgs72.RadiusKm * Wgs72.Ke / 60));
        return beta2 > 0 && radius >= 1;
    }

    /// <summary>Sine and cosine of the eccentric anomaly plus the argument of perigee.</summary>
    private static (double Sin, double Cos) SolveKepler(double meanLatitude, double ex, double ey)
    {
        var angle = meanLatitude;
        for (var round = 1; ; round++)
        {
            var (sin, cos) = Math.SinCos(angle);
            var step = (meanLatitude - (ey * cos) + (ex * sin) - angle) / (1 - (ex * cos) - (ey * sin));
            if (Math.Abs(step) < KeplerTolerance || round == MostKeplerRounds)
            {
                return (sin, cos);
            }

            angle += Math.Clamp(step, -LongestKeplerStep, LongestKeplerStep);
        }
    }

    private static (Vec3 Radial, Vec3 Transverse) Axes(double node, double inclination, double latitude)
    {
        var (sinNode, cosNode) = Math.SinCos(node);
        var (sinInclination, cosInclination) = Math.SinCos(inclination);
        var (sin, cos) = Math.SinCos(latitude);
        var toNode = new Vec3(cosNode, sinNode, 0);
        var toApex = new Vec3(-sinNode * cosInclination, cosNode * cosInclination, sinInclination);
        return ((toNode * cos) + (toApex * sin), (toApex * cos) - (toNode * sin));
    }
}
