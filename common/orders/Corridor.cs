using NetTopologySuite.Algorithm;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;

namespace Orbitflow.Orders;

/// <summary>The ground within half a width of a line, such as a pipeline or a border.</summary>
internal static class Corridor
{
    /// <summary>Nearer the poles a degree of longitude shrinks too fast across one corridor.</summary>
    public const double HighestLatDeg = 88;

    private const double LongestEdgeDeg = 0.5;
    private const int CornersOfAnEnd = 32;
    private const double DetailShareOfWidth = 0.005;

    /// <param name="lines">Each of two or more positions, with longitude as x. An edge goes the short way round.</param>
    /// <param name="widthKm">From one side to the other.</param>
    public static IEnumerable<Polygon> Along(IEnumerable<Coordinate[]> lines, double widthKm)
    {
        var radiusDeg = widthKm / 2 / Lattice.KmPerDegree;
        var stretches =
            from line in lines
            from edge in line.Zip(line.Skip(1))
            let end = new Coordinate(edge.First.X + Math.IEEERemainder(edge.Second.X - edge.First.X, 360), edge.Second.Y)
            let places = end.Equals2D(edge.First)
                ? [end, end]
                : Densifier.Densify(new LineString([edge.First, end]), LongestEdgeDeg).Coordinates
            from pair in places.Zip(places.Skip(1))
            select (Polygon)new ConvexHull([.. Around(pair.First, radiusDeg), .. Around(pair.Second, radiusDeg)], new()).GetConvexHull();
        var whole = OverlayNGRobust.Union([.. stretches.Select(AreaShapes.CutAtAntimeridian)]);
        return AreaShapes.PolygonsIn(TopologyPreservingSimplifier.Simplify(whole, 2 * radiusDeg * DetailShareOfWidth));
    }

    private static IEnumerable<Coordinate> Around(Coordinate centre, double radiusDeg) =>
        from corner in Enumerable.Range(0, CornersOfAnEnd)
        let halfTurns = 2.0 * corner / CornersOfAnEnd
        let latDeg = centre.Y + (radiusDeg * double.SinPi(halfTurns))
        select new Coordinate(centre.X + (radiusDeg * double.CosPi(halfTurns) / double.CosPi(latDeg / 180)), latDeg);
}
