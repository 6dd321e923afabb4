using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>
/// The satellite stands at least this high, seen from the site. The margin is range × (sin elevation − sin limit), in km.
/// </summary>
internal readonly struct AboveElevation(Arc arc, SiteView site, Vec3 up, double sinLimit) : ILimit
{
    public double MostBend => arc.MostAcceleration + (Math.Abs(sinLimit) * arc.MostRangeBend(site.RadiusKm));

    public double MarginAt(double seconds)
    {
        var sight = arc.PositionAt(seconds) - site.PositionKm;
        return sight.Dot(up) - (sinLimit * sight.Length);
    }
}
