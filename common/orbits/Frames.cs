namespace Orbitflow.Orbits;

/// <summary>Turns states from the frames of an ephemeris into TEME, to about a metre in low orbit.</summary>
public static class Frames
{
    public const string Eme2000 = "EME2000";
    public const string Gcrf = "GCRF";
    public const string Itrf = "ITRF";
    public const string Teme = "TEME";

    /// <summary>A mission's ephemeris is never in a frame of date: <see cref="Ephemerides.InTeme"/> converts one.</summary>
    public const string MeanOfDate = "MOD";

    /// <inheritdoc cref="MeanOfDate"/>
    public const string TrueOfDate = "TOD";

    private const double Arcsecond = Math.PI / (180 * 3600);

    /// <summary>The terms of the IAU 1980 nutation above 0.01 arcseconds: multiples of l, l', F, D and Ω, then Δψ and Δε.</summary>
    private static readonly (int L, int SunL, int F, int D, int Node, double Longitude, double Obliquity)[] NutationTerms =
    [
        (0, 0, 0, 0, 1, -17.1996, 9.2025), (0, 0, 2, -2, 2, -1.3187, 0.5736), (0, 0, 2, 0, 2, -0.2274, 0.0977),
        (0, 0, 0, 0, 2, 0.2062, -0.0895), (0, 1, 0, 0, 0, 0.1426, 0.0054), (1, 0, 0, 0, 0, 0.0712, -0.0007),
        (0, 1, 2, -2, 2, -0.0517, 0.0224), (0, 0, 2, 0, 1, -0.0386, 0.02), (1, 0, 2, 0, 2, -0.0301, 0.0129),
        (0, -1, 2, -2, 2, 0.0217, -0.0095), (1, 0, 0, -2, 0, -0.0158, 0), (0, 0, 2, -2, 1, 0.0129, -0.007),
        (-1, 0, 2, 0, 2, 0.0123, -0.0053),
    ];

    internal static OrbitState ToTeme(string frame, OrbitState state, DateTimeOffset origin, double seconds)
    {
        var (position, velocity) = state;
        switch (frame)
        {
            case Teme:
                return state;
            case Itrf:
                var spin = Earth.GmstRadians(origin, seconds);
                return new(position.TurnedAboutZ(spin), (velocity + Earth.SpinVelocityKmPerSec(position)).TurnedAboutZ(spin));
            case Gcrf:
                return ToTeme(Eme2000, new(RemoveFrameBias(position), RemoveFrameBias(velocity)), origin, seconds);
            case Eme2000 or MeanOfDate or TrueOfDate:
                var centuries = J2000.CenturiesTo(origin, seconds);
                var nutation = NutationRadians(centuries);
                return new(OfDate(frame, position, centuries, nutation), OfDate(frame, velocity, centuries, nutation));
            default:
                throw new ArgumentException($"The frame '{frame}' is none of EME2000, GCRF, ITRF and TEME.", nameof(frame));
        }
    }

    private static Vec3 RemoveFrameBias(Vec3 gcrf) => gcrf + (new Vec3(-0.0068192, 0.016617, 0.0146) * Arcsecond).Cross(gcrf);

    /// <summary>Precession and nutation, where the frame lacks them, then back along the true equator to the mean equinox.</summary>
    private static Vec3 OfDate(string frame, Vec3 vector, double t, (double Longitude, double Obliquity) nutation)
    {
        var obliquity = J2000.MeanObliquityRadians(t);
        var mean = frame == Eme2000 ? Precessed(vector, t) : vector;
        var onTrueEquator = frame == TrueOfDate
            ? vector
            : mean.TurnedAboutX(-obliquity).TurnedAboutZ(nutation.Longitude).TurnedAboutX(obliquity + nutation.Obliquity);
        return onTrueEquator.TurnedAboutZ(-nutation.Longitude * Math.Cos(obliquity));
    }

    /// <summary>IAU 1976.</summary>
    private static Vec3 Precessed(Vec3 eme2000, double t)
    {
        var zeta = t * (2306.2181 + (t * (0.30188 + (t * 0.017998)))) * Arcsecond;
        var theta = t * (2004.3109 - (t * (0.42665 + (t * 0.041833)))) * Arcsecond;
        var z = t * (2306.2181 + (t * (1.09468 + (t * 0.018203)))) * Arcsecond;
        return eme2000.TurnedAboutZ(zeta - (Math.PI / 2)).TurnedAboutX(-theta).TurnedAboutZ(z + (Math.PI / 2));
    }

    private static (double Longitude, double Obliquity) NutationRadians(double t)
    {
        var (longitude, obliquity) = (0.0, 0.0);
        foreach (var term in NutationTerms)
        {
            var degrees = (term.L * (134.96298 + (477198.867398 * t))) + (term.SunL * (357.52772 + (35999.05034 * t)))
                + (term.F * (93.27191 + (483202.017538 * t))) + (term.D * (297.85036 + (445267.11148 * t)))
                + (term.Node * (125.04452 - (1934.136261 * t)));
            var (sin, cos) = double.SinCosPi(degrees / 180);
            longitude += term.Longitude * sin;
            obliquity += term.Obliquity * cos;
        }

        return (longitude * Arcsecond, obliquity * Arcsecond);
    }
}
