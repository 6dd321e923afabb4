using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using Orbitflow.Contracts;
using Orbitflow.Orders;
using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input;

/// <summary>The one place where the rings or lines of any format become an area.</summary>
internal sealed class Outline
{
    /// <summary>A web map that is panned round the world keeps counting longitude upwards.</summary>
    private const double FarthestLonDeg = 1080;

    private readonly Reading reading;
    private readonly Place place;
    private readonly Drawing drawing;
    private readonly HashSet<string> warned = [];

    public Outline(Reading reading, Place place, Drawing drawing)
    {
        (this.reading, this.place, this.drawing) = (reading, place, drawing);
        reading.Limits.RequireCorners(place, drawing.CornerCount);
        if (drawing is { Lines.Count: > 0, Polygons.Count: > 0 })
        {
            throw place.Refusal("has both lines and polygons; give each a feature of its own");
        }
    }

    public static InputException Fault(Place place, string fault, Corner at) =>
        place.Refusal($"{fault} at {Text(new(Math.IEEERemainder(at.X, 360), at.Y))}");

    public AreaShape Enclosed()
    {
        if (drawing.Lines.Count > 0)
        {
            throw place.Refusal("must be a GeoJSON Polygon or MultiPolygon", "LineString");
        }

        RequireOnAMap(drawing.Polygons.SelectMany(rings => rings), 90, "has a corner that is on no map");
        List<Polygon> polygons = [.. drawing.Polygons.SelectMany(PolygonsOf).Select(WithShortEdges)];
        return polygons.Count > 0 ? AreaShapes.Of(polygons)
            : throw place.Refusal(drawing.CornerCount > 0 ? "has a ring with fewer than three corners, or no ground" : "holds no polygon");
    }

    public AreaShape Widened(double widthKm)
    {
        if (drawing.Lines.Any(line => line.Length < 2))
        {
            throw place.Refusal("has a line with fewer than two positions");
        }

        var mostLatDeg = Corridor.HighestLatDeg - (widthKm / 2 / Lattice.KmPerDegree);
        RequireOnAMap(drawing.Lines, mostLatDeg, $"must keep its corridor within {Corridor.HighestLatDeg}° of the equator");
        return AreaShapes.Of(Corridor.Along(drawing.Lines, widthKm).Select(WithShortEdges));
    }

    private static string Text(Corner corner) => FormattableString.Invariant($"longitude {corner.X:0.#####}, latitude {corner.Y:0.#####}");

    /// <summary>An edge of over 180° would be taken the other way round when the area is read again.</summary>
    private static Polygon WithShortEdges(Polygon polygon) =>
        polygon.Holes.Prepend(polygon.Shell).Any(ring => ring.Coordinates.Zip(ring.Coordinates.Skip(1))
            .Any(edge => Math.Abs(edge.Second.X - edge.First.X) is > 180 and not 360))
            ? (Polygon)new Densifier(polygon) { DistanceTolerance = 180, Validate = false }.GetResultGeometry()
            : polygon;

    private void RequireOnAMap(IEnumerable<Corner[]> paths, double mostLatDeg, string refusal)
    {
        foreach (var corner in paths.SelectMany(path => path))
        {
            if (!(Math.Abs(corner.Y) <= mostLatDeg && Math.Abs(corner.X) <= FarthestLonDeg))
            {
                throw place.Refusal($"{refusal}; positions are longitude, then latitude, in degrees", Text(corner));
            }

            WarnIf(Math.Abs(corner.X) > 360, "has longitudes beyond 360°; whole turns were taken off them");
        }
    }

    private IEnumerable<Polygon> PolygonsOf(Corner[][] given)
    {
        var rings = Array.ConvertAll(given, corners => Ring.Of(corners, place));
        WarnIf(
            Array.Exists(rings, ring => ring.IsUnwrapped),
            "has an edge that spans over 180° of longitude; it was taken the short way, across the antimeridian");
        WarnIf(Array.Exists(rings, ring => ring.Ground.IsEmpty), "has a ring with no ground inside it, which was left out");
        var nested = NestedRing.Nest(rings.Where(ring => !ring.Ground.IsEmpty), place);
        if (drawing.HasLooseRings)
        {
            RequireClearHoles(nested);
        }
        else if (nested.Count > 0)
        {
            // Globe-drawing tools start a polar land mass with a ring that stays on the pole.
            var lostItsOutline = rings[0].Ground.IsEmpty && !Array.TrueForAll(given[0], corner => Math.Abs(corner.Y) == 90);
            RequireOneOutline(nested, lostItsOutline);
        }

        return nested.Where(ring => !ring.IsHole).SelectMany(outline => outline.WithoutHoles());
    }

    private void RequireOneOutline(List<NestedRing> rings, bool lostItsOutline)
    {
        if (rings.Find(ring => ring.Overlapped is not null) is { } crossing)
        {
            var edges = crossing.Ring.Ground.Boundary.Intersection(crossing.Overlapped!.Ring.Ground.Boundary);
            throw Fault(place, "crosses itself", edges.Coordinate ?? crossing.Ring.Ground.Coordinate);
        }

        if (rings.Where(ring => ring.Outer is null).Skip(lostItsOutline ? 0 : 1).FirstOrDefault() is { } outside)
        {
            throw Fault(place, "has a hole outside its outline", outside.Ring.Ground.Coordinate);
        }

        if (rings.Find(ring => ring.Outer is { IsHole: true }) is { } innermost)
        {
            throw Fault(place, "has a hole inside another", innermost.Ring.Ground.Coordinate);
        }

        WarnIf(rings[0].IsHole, "lists a hole before its outline; the outer ring was taken for the outline");
    }

    /// <summary>Outlines may overlap, as they may in any format. A ring that is wound as a hole must lie within one.</summary>
    private void RequireClearHoles(List<NestedRing> rings)
    {
        if (rings.Find(ring => ring.Overlapped is { } other
                && other.Ring.IsAnticlockwise != ring.Ring.IsAnticlockwise && ring.Outer is null)
            is { } astride)
        {
            throw Fault(place, "has a hole that crosses its outline", astride.Ring.Ground.Coordinate);
        }

        WarnIf(
            rings.Exists(ring => ring.IsHole && ring.Outer!.Ring.IsAnticlockwise == ring.Ring.IsAnticlockwise),
            "has a ring inside another that is wound the same way; it was taken for a hole");
    }

    private void WarnIf(bool holds, string message)
    {
        if (holds && warned.Add(message))
        {
            reading.Warn(place, message);
        }
    }
}
