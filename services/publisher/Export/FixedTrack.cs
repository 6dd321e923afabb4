using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

internal sealed record TrackPoint(double Seconds, Vec3 FixedPositionKm);

internal static class FixedTrack
{
    private const double MostStepSeconds = 60;

    /// <summary>Earth-fixed positions from the horizon's start to its end, wherever the orbit holds.</summary>
    public static IEnumerable<TrackPoint> Of(SatelliteFlight flight)
    {
        var horizon = flight.Mission.Horizon;
        var steps = Math.Ceiling(horizon.DurationSeconds / MostStepSeconds);
        for (var step = 0; step <= steps; step++)
        {
            var seconds = Math.Round(horizon.DurationSeconds * step / steps, 3);
            if (flight.Orbit.TryStateAt(seconds, out var state))
            {
                yield return new(seconds, state.PositionKm.TurnedAboutZ(-Earth.GmstRadians(horizon.Start, seconds)));
            }
        }
    }
}
