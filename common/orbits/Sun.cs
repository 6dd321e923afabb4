namespace Orbitflow.Orbits;

/// <summary>Newcomb's theory of the Sun, with its largest perturbations. Good to 0.005 degrees in this century.</summary>
public static class Sun
{
    /// <summary>The geometric direction from the Earth's centre, as a unit vector.</summary>
    public static Vec3 DirectionTeme(DateTimeOffset origin, double seconds)
    {
        var centuries = J2000.CenturiesTo(origin, seconds);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(LongitudeDeg(centuries + 1)));
        return new Vec3(cos, sin, 0).TurnedAboutX(J2000.MeanObliquityRadians(centuries));
    }

    /// <param name="t">Julian centuries since 1900.</param>
    private static double LongitudeDeg(double t)
    {
        var mean = 279.69668 + (t * (36000.76892 + (t * 0.0003025)));
        var anomaly = 358.47583 + (t * (35999.04975 - (t * 0.00015)));
        var centre =
            ((1.91946 - (t * 0.004789)) * Sin(anomaly)) + ((0.020094 - (t * 0.0001)) * Sin(2 * anomaly)) + (0.000293 * Sin(3 * anomaly));
        var venus = (0.00134 * Sin(243.23 + (22518.7541 * t))) + (0.00154 * Sin(306.57 + (45037.5082 * t)));
        var jupiter = 0.002 * Sin(42.69 + (32964.3577 * t));
        var moon = 0.00179 * Sin(350.74 + (445267.1142 * t));
        var longPeriod = 0.00178 * Sin(231.19 + (20.2 * t));
        return mean + centre + venus + jupiter + moon + longPeriod;
    }

    private static double Sin(double degrees) => double.SinPi(degrees / 180);
}
