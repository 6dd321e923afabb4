using Orbitflow.Artifacts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>The Earth's shadow, as a cylinder of its equatorial radius.</summary>
internal static class Shadow
{
    /// <summary>Room in the bounds for the Sun's own slow motion.</summary>
    private const double Allowance = 1.1;

    public static Interval[] FindEclipses(SampledTrack track, Sky sky)
    {
        var times = new Stretches();
        using var eclipses = new WindowList(siteCount: 1);
        foreach (var arc in Arc.Inertial(track, sky))
        {
            times.Reset([arc.Time], arc.Time);
            times.Keep(new OnNightSide(arc, sky));
            times.Keep(new InsideCylinder(arc, sky));
            eclipses.Add(site: 0, times.All);
        }

        return Array.ConvertAll(eclipses.InOrder(), eclipse => new Interval(eclipse.StartSeconds, eclipse.EndSeconds));
    }

    /// <summary>Where the orbit is not known, a plan may not count on the Sun.</summary>
    public static Interval[] WithHoles(Interval[] eclipses, SampledTrack track)
    {
        var dark = new Stretches();
        foreach (var (start, end) in eclipses.Concat(track.Holes()).OrderBy(each => each.StartSeconds))
        {
            dark.Add(start, end);
        }

        dark.Commit();
        return dark.All.ToArray();
    }

    private readonly struct OnNightSide(Arc arc, Sky sky) : ILimit
    {
        public double MostBend => Allowance * arc.MostAcceleration;

        public double MarginAt(double seconds) => -arc.PositionAt(seconds).Dot(sky.SunTeme(seconds));
    }

    private readonly struct InsideCylinder(Arc arc, Sky sky) : ILimit
    {
        public double MostBend => Allowance * 2 * ((arc.MostSpeed * arc.MostSpeed) + (arc.MostRadius * arc.MostAcceleration));

        public double MarginAt(double seconds)
        {
            var offAxis = arc.PositionAt(seconds).Cross(sky.SunTeme(seconds));
            return (Earth.EquatorialRadiusKm * Earth.EquatorialRadiusKm) - offAxis.Dot(offAxis);
        }
    }
}
