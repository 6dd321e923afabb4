using Orbitflow.Contracts;

namespace Orbitflow.Access;

/// <summary>The cone about geocentric nadir within which a satellite can image, by the sine and cosine of its half-angle.</summary>
internal sealed record OffNadirCone(double Sin, double Cos)
{
    public static OffNadirCone? Of(Satellite satellite) => satellite.MaxOffNadirDeg is < 180 and var degrees ? Of(degrees) : null;

    public static OffNadirCone Of(double degrees) => new(double.SinPi(degrees / 180), double.CosPi(degrees / 180));

    public void Exclude(Stretches times, Arc arc, SiteView site) => times.Keep(new Not<Inside>(new(arc, site, Cos)));

    public void Narrow(Stretches times, Arc arc, SiteView site) => times.Keep(new Inside(arc, site, Cos));

    /// <summary>The margin is range × (cos off-nadir − cos limit), in km.</summary>
    private readonly struct Inside(Arc arc, SiteView site, double cosLimit) : ILimit
    {
        public double MostBend
        {
            get
            {
                var radiusBend = arc.MostAcceleration + (arc.MostSpeed * arc.MostSpeed / arc.LeastRadius);
                var nadirBend = 2 * radiusBend / arc.LeastRadius;
                return radiusBend + (site.RadiusKm * nadirBend) + (Math.Abs(cosLimit) * arc.MostRangeBend(site.RadiusKm));
            }
        }

        public double MarginAt(double seconds)
        {
            var position = arc.PositionAt(seconds);
            var sight = position - site.PositionKm;
            return (sight.Dot(position) / position.Length) - (cosLimit * sight.Length);
        }
    }
}
