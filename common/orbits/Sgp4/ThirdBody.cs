namespace Orbitflow.Orbits.Sgp4;

/// <summary>The orbit of the Sun or Moon about the Earth, referred to the equator, as SDP4 models it.</summary>
internal readonly record struct ThirdBody(
    double Strength, double MeanMotion, double Eccentricity, double Anomaly, Vec3 ToPerigee, Vec3 AheadOfPerigee)
{
    private const double SinObliquity = 0.39785416, CosObliquity = 0.91744867;

    public static ThirdBody Sun(double daysSince1900)
    {
        var (toPerigee, ahead) = Axes((0, 1), (SinObliquity, CosObliquity), (-0.98088458, 0.1945905));
        return new(2.9864797e-6, 1.19459e-5, 0.01675, 6.2565837 + (0.017201977 * daysSince1900), toPerigee, ahead);
    }

    public static ThirdBody Moon(double daysSince1900)
    {
        var eclipticNode = 4.523602 - (9.2422029e-4 * daysSince1900);
        var perigeeLongitude = 5.8351514 + (0.001944368 * daysSince1900);
        var (sin, cos) = Math.SinCos(eclipticNode);
        var cosInclination = 0.91375164 - (0.03568096 * cos);
        var sinInclination = Math.Sqrt(1 - (cosInclination * cosInclination));
        var sinNode = 0.089683511 * sin / sinInclination;
        var cosNode = Math.Sqrt(1 - (sinNode * sinNode));
        var equatorToEcliptic = Math.Atan2(SinObliquity * sin / sinInclination, (cosNode * cos) + (CosObliquity * sinNode * sin));
        var perigee = perigeeLongitude - eclipticNode + equatorToEcliptic;
        var (toPerigee, ahead) = Axes((sinNode, cosNode), (sinInclination, cosInclination), Math.SinCos(perigee));
        return new(4.7968065e-7, 1.5835218e-4, 0.0549, 4.7199672 + (0.2299715 * daysSince1900) - perigeeLongitude, toPerigee, ahead);
    }

    private static (Vec3 ToPerigee, Vec3 Ahead) Axes(
        (double Sin, double Cos) node, (double Sin, double Cos) inclination, (double Sin, double Cos) perigee)
    {
        var toNode = new Vec3(node.Cos, node.Sin, 0);
        var toApex = new Vec3(-node.Sin * inclination.Cos, node.Cos * inclination.Cos, inclination.Sin);
        return ((toNode * perigee.Cos) + (toApex * perigee.Sin), (toApex * perigee.Cos) - (toNode * perigee.Sin));
    }
}
