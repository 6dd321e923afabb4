using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Orbits;

namespace Orbitflow.Graph;

/// <summary>Where one satellite points to see a site, and the rule that this may turn only so fast.</summary>
internal sealed class LineOfSight(TurningEarth earth, SampledTrack track, PlanningGrid grid, double maxTrackDegPerSec, BodyLimits? body)
{
    public static Vector3 Narrow(Vec3 direction)
    {
        var unit = direction.Unit();
        return new((float)unit.X, (float)unit.Y, (float)unit.Z);
    }

    /// <summary>A satellite with no orbit has no nodes either, so any direction serves.</summary>
    public Vector3 NadirAtStart() => track.PositionsKm.Length < 2 ? Vector3.UnitZ : Narrow(-track.PositionKmAt(0));

    public Vector3 AtStep(Vec3 siteKm, int step) => Narrow(earth.AtStep(siteKm, step) - track.PositionKmAt(grid.SecondsAt(step)));

    public Vector3 AtStep(IPropagator relay, int step)
    {
        relay.TryStateAt(grid.SecondsAt(step), out var state);
        return Narrow(state.PositionKm - track.PositionKmAt(grid.SecondsAt(step)));
    }

    /// <summary>Whether it can follow a site from one step to the next.</summary>
    public bool CanTrackAfter(int step, Vector3 from, Vector3 to) => CanTrack(from, grid.SecondsAt(step), to, grid.SecondsAt(step + 1));

    /// <summary>Follows a site through an image, in equal parts no longer than a step.</summary>
    public bool TryFollow(Vec3 siteKm, int step, Vector3 start, double durationSeconds, out Vector3 end)
    {
        end = start;
        var parts = grid.StepAtOrAfter(durationSeconds);
        for (var part = 1; part <= parts; part++)
        {
            var seconds = grid.SecondsAt(step) + (durationSeconds * part / parts);
            var next = grid.StepAt(seconds) is { } onGrid
                ? AtStep(siteKm, onGrid)
                : Narrow(earth.At(siteKm, seconds) - track.PositionKmAt(seconds));
            if (!CanTrack(end, seconds - (durationSeconds / parts), next, seconds))
            {
                return false;
            }

            end = next;
        }

        return parts > 0 || body is null || CanTrack(start, grid.SecondsAt(step), start, grid.SecondsAt(step));
    }

    private bool CanTrack(Vector3 from, double fromSeconds, Vector3 to, double toSeconds) =>
        (body?.DegreesToFollow(from, fromSeconds, to, toSeconds) ?? Agility.AngleDeg(from, to))
        <= (maxTrackDegPerSec * (toSeconds - fromSeconds)) + Agility.ToleranceDeg;
}
