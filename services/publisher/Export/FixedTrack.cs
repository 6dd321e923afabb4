using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

internal sealed record TrackPoint(double Seconds, Vec3 FixedPositionKm);

/// <summary>Two or more points of an unbroken path. <paramref name="At"/> gives those between them.</summary>
internal sealed record TrackPiece(List<TrackPoint> Points, Func<double, TrackPoint?> At);

internal static class FixedTrack
{
    private const double MostStepSeconds = 60;

    /// <summary>Earth-fixed positions from the horizon's start to its end, wherever the orbit holds.</summary>
    public static List<TrackPiece> Of(IPropagator orbit, Horizon horizon)
    {
        return [.. orbit.SpansWithin(horizon.DurationSeconds).Select(PieceOf).Where(piece => piece.Points.Count > 1)];

        TrackPiece PieceOf(OrbitSpan span)
        {
            TrackPoint? At(double seconds) => span.Orbit.TryStateAt(seconds, out var state)
                ? new(seconds, state.PositionKm.TurnedAboutZ(-Earth.GmstRadians(horizon.Start, seconds)))
                : null;
            var duration = span.EndSeconds - span.StartSeconds;
            var steps = (int)Math.Ceiling(duration / MostStepSeconds);
            var moments = Enumerable.Range(0, steps + 1).Select(step => Math.Round(span.StartSeconds + (duration * step / steps), 6));
            return new([.. moments.Select(At).OfType<TrackPoint>()], At);
        }
    }
}
