using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Joins passes into opportunities that hold a whole stereo set. Each view is the earliest that can follow those before it.
/// </summary>
internal static class StereoPasses
{
    public static List<Opportunity> Find(IReadOnlyList<PointPass> passes, Stereo stereo)
    {
        View[] views =
        [
            .. passes.SelectMany(pass => pass.Middles.Select(look => new View(pass, look)))
                .OrderBy(view => view.Look.Seconds).ThenBy(view => view.Satellite.Id, StringComparer.Ordinal)
                .ThenBy(view => view.Pass.Leg.Mode, StringComparer.Ordinal),
        ];
        HashSet<PointPass> used = new(ReferenceEqualityComparer.Instance);
        List<Opportunity> found = [];
        for (var first = 0; first < views.Length; first++)
        {
            views[first].Pass.Leg.Cancel.ThrowIfCancellationRequested();
            if (!used.Contains(views[first].Pass) && SetFrom(views.AsSpan(first), stereo) is { } set)
            {
                used.UnionWith(set.Select(view => view.Pass));
                found.Add(Joined(set.ConvertAll(view => view.Pass.Summary)));
            }
        }

        return found;
    }

    private static List<View>? SetFrom(ReadOnlySpan<View> views, Stereo stereo)
    {
        List<View> set = [views[0]];
        foreach (var next in views[1..])
        {
            if (set.Count == stereo.Views || next.Look.Seconds - set[0].Look.Seconds > stereo.MaxSecondsApart)
            {
                break;
            }

            if (CanFollow(set, next, stereo))
            {
                set.Add(next);
            }
        }

        return set.Count == stereo.Views ? set : null;
    }

    private static bool CanFollow(List<View> set, View next, Stereo stereo) =>
        new StereoSetTest(stereo).CanFollow([.. set.Select(view => view.Geometry)], next.Geometry)
        && (set.FindLast(view => view.Satellite.Id == next.Satellite.Id) is not { } before || CanTurn(before, next));

    private static bool CanTurn(View from, View to) => to.Look.Seconds - from.Look.Seconds - to.Pass.Leg.Order.DurationSeconds
        >= Slew.SecondsToTurn(to.Satellite, from.Look.Pointing.AngleDegTo(to.Look.Pointing));

    private static Opportunity Joined(List<Opportunity> parts) => parts.MaxBy(part => part.ElevationDeg)! with
    {
        Satellites = [.. parts.SelectMany(part => part.Satellites).Distinct()],
        Start = parts.Min(part => part.Start),
        End = parts.Max(part => part.End),
    };

    private sealed record View(PointPass Pass, Look Look)
    {
        public Satellite Satellite => Pass.Leg.Satellite;

        public ViewGeometry Geometry => Look.AsViewBy(Satellite) with { Mode = Pass.Leg.Mode };
    }
}
