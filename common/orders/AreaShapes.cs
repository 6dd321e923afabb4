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
    public static Geometry CutAtAntimeridian(Polygon unwrapped) =>
        OverlayNGRobust.Union([.. PartsOnEachMap(unwrapped, unwrapped.Intersection)]) ?? Polygon.Empty;

    /// <summary>
    /// A closed ring with each edge taken the short way, so that longitudes may run past 180°. An edge of a whole turn stays as it is.
    /// A ring that goes right round is closed over the nearer pole.
    /// </summary>
    public static Coordinate[] Unwrapped(IReadOnlyList<Coordinate> ring) =>
        ClosedOverNearerPole(Continuous(ring, keepsEdge: spanDeg => Math.Abs(spanDeg) >= 360));

    public static IEnumerable<Polygon> PolygonsIn(Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);

    /// <summary>Clips a polygon to each copy of the world map that it reaches, and moves the parts to the usual one.</summary>
    internal static IEnumerable<Polygon> PartsOnEachMap(Polygon unwrapped, Func<Geometry, Geometry> clippedTo)
    {
        var box = unwrapped.EnvelopeInternal;
        for (var turn = Math.Floor((box.MinX + 180) / 360); (360 * turn) - 180 < box.MaxX; turn++)
        {
            var map = new Envelope((360 * turn) - 180, (360 * turn) + 180, -90, 90);
            var back = AffineTransformation.TranslationInstance(-360 * turn, 0);
            foreach (var part in PolygonsIn(map.Covers(box) ? unwrapped : clippedTo(unwrapped.Factory.ToGeometry(map))))
            {
                yield return (Polygon)back.Transform(part);
            }
        }
    }

    /// <summary>Takes each edge the short way, except those that are kept for their span in longitude.</summary>
    internal static Coordinate[] Continuous(IReadOnlyList<Coordinate> ring, Func<double, bool> keepsEdge)
    {
        List<Coordinate> path = [new(ring[0].X, ring[0].Y)];
        var shiftDeg = 0.0;
        foreach (var (from, to) in ring.Zip(ring.Skip(1)))
        {
            var spanDeg = to.X - from.X;
            shiftDeg -= Math.Abs(spanDeg) > 180 && !keepsEdge(spanDeg) ? 360 * Math.Round(spanDeg / 360) : 0;
            path.Add(new(to.X + shiftDeg, to.Y));
        }

        return [.. path];
    }

    /// <param name="path">Closed already, or ending a whole turn from its start.</param>
    internal static Coordinate[] ClosedOverNearerPole(Coordinate[] path)
    {
        var shiftDeg = 360 * Math.Round((path[^1].X - path[0].X) / 360);
        if (shiftDeg == 0)
        {
            return path;
        }

        // The seam runs from the corner nearest the pole, so that it crosses no edge.
        var poleDeg = path.Average(corner => corner.Y) >= 0 ? 90 : -90;
        var seam = Array.IndexOf(path, path.MinBy(corner => Math.Abs(corner.Y - poleDeg))!);
        path = [.. path[seam..], .. path.Skip(1).Take(seam).Select(corner => new Coordinate(corner.X + shiftDeg, corner.Y))];
        return [.. path, new(path[^1].X, poleDeg), new(path[0].X, poleDeg), path[0]];
    }

    private static LinearRing RingOf(double[][] positions) => new([.. positions.Select(place => new Coordinate(place[0], place[1]))]);

    private static double[][] PositionsOf(LinearRing ring) => [.. ring.Coordinates.Select(corner => new[] { corner.X, corner.Y })];

    /// <summary>Against longitude and the sine of latitude, areas are in proportion.</summary>
    private static double SquareKmIn(double[][] ring)
    {
        var equalArea = ring.Select(place => new Coordinate(place[0], double.RadiansToDegrees(double.SinPi(place[1] / 180))));
        return NetTopologySuite.Algorithm.Area.OfRing(equalArea.ToArray()) * Lattice.KmPerDegree * Lattice.KmPerDegree;
    }
}
