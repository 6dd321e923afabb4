using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>Between an area as it is stored and as geometry, with longitude as x and latitude as y.</summary>
public static class AreaShapes
{
    public static IEnumerable<Polygon> ToPolygons(this AreaShape area) =>
        area.Coordinates.Select(rings => new Polygon(RingOf(rings[0]), [.. rings.Skip(1).Select(RingOf)]));

    public static AreaShape Of(IEnumerable<Polygon> polygons) =>
        new([.. polygons.Select(polygon => polygon.Holes.Prepend(polygon.Shell).Select(PositionsOf).ToArray())]);

    /// <summary>On a sphere. Parts that overlap count twice.</summary>
    public static double SquareKm(this AreaShape area) =>
        area.Coordinates.Sum(rings => SquareKmIn(rings[0]) - rings.Skip(1).Sum(SquareKmIn));

    /// <summary>The parts of a polygon that may run past 180°, each moved to lie between -180° and 180°.</summary>
    public static Geometry CutAtAntimeridian(Polygon unwrapped)
    {
        var box = unwrapped.EnvelopeInternal;
        List<Geometry> parts = [];
        for (var turn = Math.Floor((box.MinX + 180) / 360); (360 * turn) - 180 < box.MaxX; turn++)
        {
            var world = unwrapped.Factory.ToGeometry(new((360 * turn) - 180, (360 * turn) + 180, -90, 90));
            var back = AffineTransformation.TranslationInstance(-360 * turn, 0);
            parts.AddRange(PolygonsIn(unwrapped.Intersection(world)).Select(back.Transform));
        }

        return OverlayNGRobust.Union(parts) ?? Polygon.Empty;
    }

    /// <summary>
    /// A closed ring with each edge taken the short way, so that longitudes may run past 180°. An edge of a whole turn stays as it is.
    /// A ring that goes right round is closed over the nearer pole.
    /// </summary>
    public static Coordinate[] Unwrapped(IReadOnlyList<Coordinate> ring)
    {
        List<Coordinate> path = [new(ring[0].X, ring[0].Y)];
        var shiftDeg = 0.0;
        foreach (var (from, to) in ring.Zip(ring.Skip(1)))
        {
            shiftDeg -= Math.Abs(to.X - from.X) is > 180 and < 360 ? 360 * Math.Sign(to.X - from.X) : 0;
            path.Add(new(to.X + shiftDeg, to.Y));
        }

        if (shiftDeg == 0)
        {
            return [.. path];
        }

        // The seam runs from the vertex nearest the pole, so that it crosses no edge.
        var poleDeg = ring.Average(corner => corner.Y) >= 0 ? 90 : -90;
        var seam = path.IndexOf(path.MinBy(corner => Math.Abs(corner.Y - poleDeg))!);
        path = [.. path[seam..], .. path.Skip(1).Take(seam).Select(corner => new Coordinate(corner.X + shiftDeg, corner.Y))];
        return [.. path, new(path[^1].X, poleDeg), new(path[0].X, poleDeg), path[0]];
    }

    public static IEnumerable<Polygon> PolygonsIn(Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);

    private static LinearRing RingOf(double[][] positions) => new([.. positions.Select(place => new Coordinate(place[0], place[1]))]);

    private static double[][] PositionsOf(LinearRing ring) => [.. ring.Coordinates.Select(corner => new[] { corner.X, corner.Y })];

    /// <summary>Against longitude and the sine of latitude, areas are in proportion.</summary>
    private static double SquareKmIn(double[][] ring)
    {
        var equalArea = ring.Select(place => new Coordinate(place[0], double.RadiansToDegrees(double.SinPi(place[1] / 180))));
        return NetTopologySuite.Algorithm.Area.OfRing(equalArea.ToArray()) * Lattice.KmPerDegree * Lattice.KmPerDegree;
    }
}
