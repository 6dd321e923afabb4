using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>The limits on a line of sight, against the satellite's own axes, that a satellite or a target may set.</summary>
internal sealed record LookDirection(double? MinOffNadirDeg, double? MaxOffNadirDeg, LookSide? Side, double? MaxSquintDeg)
{
    /// <summary>Null if it sets none. A satellite's widest angle is left to <see cref="OffNadirCone"/>, which narrows the search.</summary>
    public static LookDirection? Of(Satellite satellite) =>
        IfAny(new(satellite.MinOffNadirDeg, MaxOffNadirDeg: null, satellite.LookSide, satellite.MaxSquintDeg));

    public static LookDirection? Of(Target target) =>
        IfAny(new(target.MinOffNadirDeg, target.MaxOffNadirDeg, target.LookSide, target.MaxSquintDeg));

    public void Narrow(Stretches times, Arc arc, SiteView site)
    {
        if (Side is { } side)
        {
            times.Keep(new OnSide(arc, site, side == LookSide.Right ? 1 : -1));
        }

        if (MaxSquintDeg is < 90 and var squint)
        {
            times.Keep(new WithinSquint(arc, site, double.SinPi(squint / 180), sign: 1));
            times.Keep(new WithinSquint(arc, site, double.SinPi(squint / 180), sign: -1));
        }

        if (MaxOffNadirDeg is < 180 and var widest)
        {
            OffNadirCone.Of(widest).Narrow(times, arc, site);
        }

        if (MinOffNadirDeg is > 0 and var narrowest)
        {
            OffNadirCone.Of(narrowest).Exclude(times, arc, site);
        }
    }

    private static LookDirection? IfAny(LookDirection limits) => limits is (null, null, null, null) ? null : limits;

    /// <summary>The margin is the site's distance from the plane of the ground track, times the satellite's radius and speed.</summary>
    private readonly struct OnSide(Arc arc, SiteView site, int sign) : ILimit
    {
        /// <summary>A site on the track itself is on both sides, whatever the rounding.</summary>
        private const double Slack = 1e-3;

        public double MostBend => site.RadiusKm * ((arc.MostSpeed * arc.MostAcceleration) + (arc.MostRadius * arc.Jerk));

        public double MarginAt(double seconds) =>
            (sign * site.PositionKm.Dot(arc.VelocityAt(seconds).Cross(arc.PositionAt(seconds)))) + Slack;
    }

    /// <summary>The margin is range × sin limit, less how far the site lies ahead or behind, in km.</summary>
    private readonly struct WithinSquint(Arc arc, SiteView site, double sinLimit, int sign) : ILimit
    {
        public double MostBend
        {
            get
            {
                // Bounds on the level part of the velocity and its derivatives, and so on how its direction turns.
                var turnRate = arc.MostSpeed / arc.LeastRadius;
                var change = arc.MostAcceleration + (2 * arc.MostSpeed * turnRate);
                var bend = arc.Jerk + (6 * arc.MostAcceleration * turnRate) + (8 * arc.MostSpeed * turnRate * turnRate);
                var (start, end) = arc.Time;
                var levelSpeed = arc.VelocityAt(start).Cross(arc.PositionAt(start).Unit()).Length;
                var slowest = Math.Max(0.01, levelSpeed - (change * (end - start)));
                var alongBend = (bend / slowest) + (3 * change * change / (slowest * slowest));
                return (site.RadiusKm * alongBend) + (sinLimit * arc.MostRangeBend(site.RadiusKm));
            }
        }

        public double MarginAt(double seconds)
        {
            var axes = SatelliteAxes.OfEarthFixed(new(arc.PositionAt(seconds), arc.VelocityAt(seconds)));
            return (sinLimit * (site.PositionKm - axes.PositionKm).Length) - (sign * axes.KmAheadTo(site.PositionKm));
        }
    }
}
