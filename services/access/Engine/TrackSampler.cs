using Orbitflow.Artifacts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>Samples an orbit over each stretch of the horizon in which it holds.</summary>
internal static class TrackSampler
{
    /// <summary>At this step, cubic interpolation of a low orbit is good to half a metre, which is 0.1 ms along the track.</summary>
    private const double LongestStepSeconds = 60;
    private const double ShortestTrackSeconds = 1;
    private const double EndToleranceSeconds = 1e-4;

    /// <summary>A true orbit's chord agrees with the velocities at its ends fifty times better than this.</summary>
    private const double NonsenseKmPerSec = 0.5;

    private static readonly SampledTrack Empty = new(0, LongestStepSeconds, [], []);

    public static SampledTrack Sample(IPropagator orbit, double horizonSeconds)
    {
        var pieces = orbit.SpansWithin(horizonSeconds)
            .Select(span => SampleUntilBreak(span.Orbit, span.StartSeconds, span.EndSeconds, horizonSeconds))
            .Where(piece => piece.PositionsKm.Length > 0)
            .ToArray();
        return pieces is [var first, .. var later] ? first with { Later = later } : Empty;
    }

    /// <summary>One piece, which ends where the orbit first fails or jumps.</summary>
    public static SampledTrack SampleUntilBreak(IPropagator orbit, double start, double end, double horizonSeconds)
    {
        while (end - start >= Math.Min(ShortestTrackSeconds, horizonSeconds))
        {
            var count = (int)Math.Ceiling((end - start) / LongestStepSeconds) + 1;
            var track = new SampledTrack(start, (end - start) / (count - 1), new Vec3[count], new Vec3[count]);
            var held = orbit.Sample(start, track.StepSeconds, track.PositionsKm, track.VelocitiesKmPerSec);
            var sound = CountSound(track, held);
            if (sound == count)
            {
                return track;
            }

            // Try again on the part that held; the new grid may meet an earlier fault.
            var lastSound = start + ((sound - 1) * track.StepSeconds);
            end = sound == 0 || sound < held ? lastSound : LastHeld(orbit, lastSound, lastSound + track.StepSeconds);
        }

        return Empty;
    }

    public static double EndSeconds(this SampledTrack track) => track.StartSeconds + ((track.PositionsKm.Length - 1) * track.StepSeconds);

    /// <summary>The stretches before and between the pieces.</summary>
    public static IEnumerable<Interval> Holes(this SampledTrack track) => track.Pieces()
        .Zip(track.Pieces().Select(EndSeconds).Prepend(0), (piece, endBefore) => new Interval(endBefore, piece.StartSeconds))
        .Where(hole => hole.EndSeconds - hole.StartSeconds > EndToleranceSeconds);

    private static int CountSound(SampledTrack track, int held)
    {
        for (var i = 1; i < held; i++)
        {
            var chord = (track.PositionsKm[i] - track.PositionsKm[i - 1]) * (1 / track.StepSeconds);
            var stated = (track.VelocitiesKmPerSec[i] + track.VelocitiesKmPerSec[i - 1]) * 0.5;
            if (!((chord - stated).Length < NonsenseKmPerSec))
            {
                return i;
            }
        }

        return held;
    }

    private static double LastHeld(IPropagator orbit, double holds, double fails)
    {
        while (fails - holds > EndToleranceSeconds)
        {
            var middle = (holds + fails) / 2;
            (holds, fails) = orbit.TryStateAt(middle, out _) ? (middle, fails) : (holds, middle);
        }

        return holds;
    }
}
