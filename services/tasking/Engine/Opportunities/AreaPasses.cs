using Orbitflow.Artifacts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>The passes in which one satellite could sweep some of an area.</summary>
internal static class AreaPasses
{
    private const double TrackStepSeconds = 30;
    private const int MostPointsOfPatch = 16;

    /// <summary>A longer pause between crossings begins another pass.</summary>
    private const double LongestPauseSeconds = 600;

    public static IEnumerable<Opportunity> Find(SearchLeg leg, CloudCover clouds)
    {
        if (SweepLimits.Of(leg.Satellite, leg.Mission.Planning) is not { } limits)
        {
            return [];
        }

        var grid = new PlanningGrid(leg.Mission.Planning.StepSeconds, leg.UntilSeconds);
        var spans = Propagators.For(leg.Satellite, leg.Horizon.Start).SpansWithin(leg.UntilSeconds);
        var tracks = spans.Select(span => Sample(span, leg.FromSeconds)).Where(track => track.PositionsKm.Length > 1);
        return tracks.SelectMany(track => Find(leg, new(leg.Satellite, track, leg.Horizon, grid), grid, limits, clouds));
    }

    private static SampledTrack Sample(OrbitSpan span, double fromSeconds)
    {
        var startSeconds = Math.Max(span.StartSeconds, fromSeconds);
        var count = (int)Math.Max(0, ((span.EndSeconds - startSeconds) / TrackStepSeconds) + 2);
        var (positions, velocities) = (new Vec3[count], new Vec3[count]);
        count = span.Orbit.Sample(startSeconds, TrackStepSeconds, positions, velocities);
        return new(startSeconds, TrackStepSeconds, positions[..count], velocities[..count]);
    }

    private static IEnumerable<Opportunity> Find(SearchLeg leg, GroundScan scan, PlanningGrid grid, SweepLimits limits, CloudCover clouds)
    {
        var lattice = Lattice.Of(leg.Order);
        var mostRollDeg = Math.Min(leg.Satellite.MaxOffNadirDeg ?? 90, leg.Order.MaxOffNadirDeg ?? 90);
        var sampled = lattice.Patches.Sum(patch => 1 + ((patch.Points.Length - 1) / (1 + ((patch.Points.Length - 1) / MostPointsOfPatch))));
        var reached =
            from crossing in scan.Crossings(leg.Order, MostPointsOfPatch)
            let moment = leg.Horizon.At(crossing.Seconds)
            where !leg.IsDownAt(moment) && !leg.IsBannedAt(moment, Earth.PlaceOf(lattice.PositionsKm[crossing.Point]))
            where !(clouds.At(moment).PercentAt(clouds.PointNearest(lattice.Ups[crossing.Point])) > leg.Order.MaxCloudPercent)
            let rollDeg = Math.Clamp(crossing.RollDeg, -mostRollDeg, mostRollDeg)
            let sinElevation = scan.SinElevationOfSweep(leg.Order, crossing.Step, rollDeg)
            where sinElevation is not null
            orderby crossing.Seconds
            select new Reach(crossing, Math.Abs(rollDeg), double.RadiansToDegrees(Math.Asin(Math.Min(1, sinElevation.Value))));
        foreach (var pass in Passes(reached))
        {
            var best = pass.MaxBy(reach => reach.ElevationDeg);
            var up = lattice.Ups[best.Crossing.Point].TurnedAboutZ(scan.GmstRadiansAt(best.Crossing.Seconds));
            var startSeconds = grid.SecondsAt(pass[0].Crossing.Step);
            var endSeconds = Math.Max(grid.SecondsAt(pass[^1].Crossing.Step + 1), startSeconds + limits.MinSeconds);
            var sunDeg = 90 - Sun.DirectionTeme(leg.Horizon.Start, best.Crossing.Seconds).AngleDegTo(up);
            yield return new(
                [leg.Satellite.Id], leg.Horizon.At(startSeconds), leg.Horizon.At(endSeconds), best.RollDeg, best.ElevationDeg, sunDeg)
            {
                Mode = leg.Mode,
                ShareInReach = (double)pass.DistinctBy(reach => reach.Crossing.Point).Count() / sampled,
            };
        }
    }

    private static List<List<Reach>> Passes(IEnumerable<Reach> reached)
    {
        List<List<Reach>> passes = [];
        foreach (var reach in reached)
        {
            if (passes.Count == 0 || reach.Crossing.Seconds - passes[^1][^1].Crossing.Seconds > LongestPauseSeconds)
            {
                passes.Add([]);
            }

            passes[^1].Add(reach);
        }

        return passes;
    }

    private readonly record struct Reach(Crossing Crossing, double RollDeg, double ElevationDeg);
}
