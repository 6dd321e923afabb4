using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Orbitflow.Orders;
using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input;

/// <summary>The rings and lines of one feature as a file of any format gives them, before any is checked.</summary>
/// <param name="Polygons">The rings of each polygon.</param>
/// <param name="Lines">The lines that a corridor follows.</param>
internal sealed record Drawing(IReadOnlyList<Corner[][]> Polygons, IReadOnlyList<Corner[]> Lines)
{
    /// <summary>True for a shapefile, which lists all outlines and holes together and does not say which belongs to which.</summary>
    public bool HasLooseRings { get; init; }

    public long CornerCount => Polygons.SelectMany(rings => rings).Concat(Lines).Sum(corners => corners.LongLength);

    /// <summary>Points are left out, because a point beside an outline only places its label.</summary>
    public static Drawing Of(Geometry shape) => new(
        [
            .. AreaShapes.PolygonsIn(shape)
                .Select(polygon => polygon.Holes.Prepend(polygon.Shell).Select(ring => ring.Coordinates).ToArray()),
        ],
        [.. LineStringExtracter.GetLines(shape).Where(line => !line.IsEmpty).Select(line => line.Coordinates)]);
}
