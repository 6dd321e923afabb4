using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>The ground that sweeps scan, as polygons that a map draws straight in longitude and latitude.</summary>
internal static class Footprints
{
    /// <summary>Near a pole a short edge spans much longitude, so it is drawn in parts no wider than this.</summary>
    private const double WidestEdgeDeg = 0.5;
    private const int MostHalvings = 12;

    /// <summary>Cut at the antimeridian, and closed over a pole that it holds. Empty if the orbit does not hold.</summary>
    public static double[][][][] Of(FlownActivity sweep, Horizon horizon)
    {
        var outline = new Swath(sweep, horizon).Outline();
        if (outline.Count == 0)
        {
            return [];
        }

        var corners = outline.Zip(outline.Skip(1)).SelectMany(edge => Along(edge.First, edge.Second, MostHalvings)).Append(outline[0]);
        var ring =
            AreaShapes.Unwrapped([.. corners.Select(corner => new Coordinate(Math.Round(corner.LonDeg, 5), Math.Round(corner.LatDeg, 5)))]);
        var parts = AreaShapes.PolygonsIn(GeometryFixer.Fix(new Polygon(new LinearRing(ring)))).Select(AreaShapes.CutAtAntimeridian);
        return Wound(AreaShapes.Of(parts.SelectMany(AreaShapes.PolygonsIn)));
    }

    /// <summary>With shells anticlockwise and holes clockwise, as RFC 7946 asks.</summary>
    public static double[][][][] Wound(AreaShape area) =>
    [
        .. area.Coordinates.Select(
            rings => rings.Select((ring, n) => IsAnticlockwise(ring) == (n == 0) ? ring : [.. Enumerable.Reverse(ring)]).ToArray()),
    ];

    /// <summary>A place inside an area, for its label and its mark.</summary>
    public static (double LatDeg, double LonDeg) MarkOf(AreaShape area) =>
        area.ToPolygons().MaxBy(polygon => polygon.Area)!.InteriorPoint is var inside ? (inside.Y, inside.X) : default;

    private static bool IsAnticlockwise(double[][] ring) =>
        NetTopologySuite.Algorithm.Orientation.IsCCW([.. ring.Select(place => new Coordinate(place[0], place[1]))]);

    private static IEnumerable<(double LatDeg, double LonDeg)> Along(
        (double LatDeg, double LonDeg) from, (double LatDeg, double LonDeg) to, int halvings)
    {
        if (halvings == 0 || Math.Abs(Math.IEEERemainder(to.LonDeg - from.LonDeg, 360)) <= WidestEdgeDeg)
        {
            return [from];
        }

        var up = (Orbits.Earth.FixedUp(from.LatDeg, from.LonDeg) + Orbits.Earth.FixedUp(to.LatDeg, to.LonDeg)).Unit();
        var middle = (double.AsinPi(up.Z) * 180, double.Atan2Pi(up.Y, up.X) * 180);
        return Along(from, middle, halvings - 1).Concat(Along(middle, to, halvings - 1));
    }
}
