using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>
/// A range of azimuths, as two vertical planes through the site; unlike the azimuth itself, these are smooth at the zenith.
/// A sector of up to half a turn is inside both planes, and a wider one is inside either.
/// </summary>
internal sealed class AzimuthSector(Vec3 afterMin, Vec3 beforeMax, bool overHalfTurn)
{
    /// <summary>Null if the site allows every azimuth.</summary>
    public static AzimuthSector? Of(Site site)
    {
        var (min, max) = (site.MinAzimuthDeg ?? 0, site.MaxAzimuthDeg ?? 360);
        var widthDeg = max >= min ? max - min : max - min + 360;
        if (widthDeg >= 360)
        {
            return null;
        }

        var east = Earth.FixedEast(site);
        var north = Earth.FixedUp(site).Cross(east);
        Vec3 Towards(double azimuthDeg) => (north * double.CosPi(azimuthDeg / 180)) + (east * double.SinPi(azimuthDeg / 180));
        return new(Towards(min + 90), Towards(max - 90), widthDeg > 180);
    }

    public void Narrow(Stretches times, Arc arc, Vec3 siteKm)
    {
        Side first = new(arc, siteKm, afterMin), second = new(arc, siteKm, beforeMax);
        if (!overHalfTurn)
        {
            times.Keep(first);
            times.Keep(second);
        }
        else if (!times.IsEmpty)
        {
            times.KeepEither(first, second);
        }
    }

    private readonly struct Side(Arc arc, Vec3 siteKm, Vec3 inwards) : ILimit
    {
        /// <summary>A satellite that flies along the plane itself is inside, whatever the rounding.</summary>
        private const double SlackKm = 1e-6;

        public double MostBend => arc.MostAcceleration;

        public double MarginAt(double seconds) => (arc.PositionAt(seconds) - siteKm).Dot(inwards) + SlackKm;
    }
}
