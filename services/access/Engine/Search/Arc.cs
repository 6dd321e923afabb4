using Orbitflow.Artifacts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>A satellite's path between two samples, as a cubic, with bounds on how it moves. Lengths are in km.</summary>
internal sealed class Arc
{
    private readonly Vec3 c0, c1, c2, c3;

    private Arc(double startSeconds, double endSeconds, OrbitState first, OrbitState last)
    {
        Time = new(startSeconds, endSeconds);
        var h = endSeconds - startSeconds;
        var chord = (last.PositionKm - first.PositionKm) * (1 / h);
        (c0, c1) = first;
        c2 = ((chord * 3) - (c1 * 2) - last.VelocityKmPerSec) * (1 / h);
        c3 = (c1 + last.VelocityKmPerSec - (chord * 2)) * (1 / (h * h));

        // A cubic's acceleration is linear, so it is greatest at an end.
        MostAcceleration = Math.Max((c2 * 2).Length, ((c2 * 2) + (c3 * (6 * h))).Length);
        MostSpeed = (c1.Length + last.VelocityKmPerSec.Length + (MostAcceleration * h)) / 2;
        var (firstRadius, lastRadius) = (c0.Length, last.PositionKm.Length);
        MostRadius = Math.Max(firstRadius, lastRadius) + (MostAcceleration * h * h / 8);
        var nearest = Math.Max(1, Math.Min(firstRadius, lastRadius) - (MostSpeed * h / 2));
        LeastRadius = Math.Max(1, Math.Min(firstRadius, lastRadius) - ((MostAcceleration + (MostSpeed * MostSpeed / nearest)) * h * h / 8));
    }

    public Interval Time { get; }

    /// <summary>The next arc starts as this one ends, but from another solution of the orbit.</summary>
    public bool EndsAtSeam { get; private init; }
    public double MostSpeed { get; }
    public double MostAcceleration { get; }
    public double Jerk => 6 * c3.Length;
    public double NorthwardJerk => 6 * c3.Z;
    public double LeastRadius { get; }
    public double MostRadius { get; }

    public static Arc[] Inertial(SampledTrack track, Sky sky) => Join(track, sky, (_, state) => state);

    public static Arc[] EarthFixed(SampledTrack track, Sky sky) => Join(track, sky, (seconds, state) =>
    {
        var (sin, cos) = Math.SinCos(sky.GmstRadians(seconds));
        Vec3 Fixed(Vec3 teme) => new((cos * teme.X) + (sin * teme.Y), (cos * teme.Y) - (sin * teme.X), teme.Z);
        return new(Fixed(state.PositionKm), Fixed(state.VelocityKmPerSec - Earth.SpinVelocityKmPerSec(state.PositionKm)));
    });

    public Vec3 PositionAt(double seconds)
    {
        var t = seconds - Time.StartSeconds;
        return new(
            c0.X + (t * (c1.X + (t * (c2.X + (t * c3.X))))),
            c0.Y + (t * (c1.Y + (t * (c2.Y + (t * c3.Y))))),
            c0.Z + (t * (c1.Z + (t * (c2.Z + (t * c3.Z))))));
    }

    public Vec3 VelocityAt(double seconds)
    {
        var t = seconds - Time.StartSeconds;
        return c1 + (c2 * (2 * t)) + (c3 * (3 * t * t));
    }

    /// <summary>No point of the arc is nearer than this to a site at that distance from the Earth's centre.</summary>
    public double LeastRange(double siteRadius) => Math.Max(1, LeastRadius - siteRadius);

    /// <summary>A bound on the second derivative of the range to such a site.</summary>
    public double MostRangeBend(double siteRadius) => MostAcceleration + (MostSpeed * MostSpeed / LeastRange(siteRadius));

    private static Arc[] Join(SampledTrack track, Sky sky, Func<double, OrbitState, OrbitState> inFrame) =>
        [.. track.Pieces().SelectMany((piece, index) => Join(piece, track.Later.ElementAtOrDefault(index), sky, inFrame))];

    private static Arc[] Join(SampledTrack track, SampledTrack? next, Sky sky, Func<double, OrbitState, OrbitState> inFrame)
    {
        var arcs = new Arc[Math.Max(0, track.PositionsKm.Length - 1)];
        var limit = next?.StartSeconds ?? sky.Horizon.DurationSeconds;
        var (previousSeconds, previous) = (0.0, default(OrbitState));
        for (var i = 0; i < track.PositionsKm.Length; i++)
        {
            // Rounding must not move the last sample off a seam, where windows join, or off the horizon's end, where they close.
            var seconds = track.StartSeconds + (i * track.StepSeconds);
            seconds = i == arcs.Length && limit - seconds < 1e-7 ? limit : seconds;
            var state = inFrame(seconds, new(track.PositionsKm[i], track.VelocitiesKmPerSec[i]));
            if (i > 0)
            {
                arcs[i - 1] = new(previousSeconds, seconds, previous, state) { EndsAtSeam = seconds == next?.StartSeconds };
            }

            (previousSeconds, previous) = (seconds, state);
        }

        return arcs;
    }
}
