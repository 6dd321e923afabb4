using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Access;

/// <summary>The limits that a camera's figures set on range: a pixel small enough, and a swath wide enough.</summary>
internal static class Resolution
{
    /// <summary>Whether the camera states each figure that the order needs.</summary>
    public static bool CanTake(Camera? camera, Target target) => CameraNeeds.MissingField(camera, target) is null;

    public static void Narrow(Stretches times, Arc arc, SiteView site, Target target, Camera? camera)
    {
        if (target.MaxGsdMeters / camera?.PixelMicroradians * 1000 is { } overheadRangeKm)
        {
            times.Keep(new SharpEnough(arc, site, overheadRangeKm));
        }

        if (target.RadiusKm > 0 && camera?.FieldOfViewDeg is { } viewDeg)
        {
            times.Keep(new FarEnough(arc, site, target.RadiusKm.Value / double.TanPi(viewDeg / 360)));
        }
    }

    /// <summary>Range / √sin elevation is at most the range at which a view from overhead just does. The margin is in km.</summary>
    private readonly struct SharpEnough(Arc arc, SiteView site, double overheadRangeKm) : ILimit
    {
        public double MostBend
        {
            get
            {
                var (start, end) = arc.Time;
                var furthestKm = (arc.PositionAt(start) - site.PositionKm).Length + (arc.MostSpeed * (end - start));
                var cubeBend = 3 * furthestKm * ((2 * arc.MostSpeed * arc.MostSpeed) + (furthestKm * arc.MostRangeBend(site.RadiusKm)));
                return arc.MostAcceleration + (cubeBend / (overheadRangeKm * overheadRangeKm));
            }
        }

        public double MarginAt(double seconds)
        {
            var sight = arc.PositionAt(seconds) - site.PositionKm;
            return sight.Dot(site.Up) - (sight.Length * sight.Dot(sight) / (overheadRangeKm * overheadRangeKm));
        }
    }

    private readonly struct FarEnough(Arc arc, SiteView site, double leastRangeKm) : ILimit
    {
        public double MostBend => arc.MostRangeBend(site.RadiusKm);

        public double MarginAt(double seconds) => (arc.PositionAt(seconds) - site.PositionKm).Length - leastRangeKm;
    }
}
