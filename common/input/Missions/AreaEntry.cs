using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Valid;
using Orbitflow.Contracts;
using Orbitflow.Orders;
using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input;

/// <summary>A target's <c>area</c>, and the spacing of its lattice.</summary>
internal static class AreaEntry
{
    public static readonly Bounds SampleKm = Bounds.Between(Lattice.FinestSampleKm, 10_000, "km");

    /// <summary>Null after reporting a problem.</summary>
    public static AreaShape? Read(Reading reading, Node area)
    {
        AreaShape? shape = null;
        reading.Attempt(() =>
        {
            List<Polygon> polygons = [.. (area.Polygons ?? PolygonsOf(area)).SelectMany(rings => Checked(reading, area.Place, rings))];
            shape = polygons.Count > 0 ? AreaShapes.Of(polygons) : throw area.Place.Refusal("holds no polygon");
        });
        return shape;
    }

    /// <summary>An order's area: a polygon, or the corridor along a line. Null after reporting a problem.</summary>
    public static AreaShape? ReadOrdered(Fields order, double? widthKm)
    {
        var area = order["area"]!;
        var geometry = area["type"]?.Text == "Feature" ? area["geometry"] ?? area : area;
        if (area.Lines is null && geometry["type"]?.Text is not ("LineString" or "MultiLineString"))
        {
            return Read(order.Reading, area);
        }

        AreaShape? shape = null;
        order.Reading.Attempt(() =>
        {
            var lines = area.Lines ?? (geometry["type"]!.Text == "LineString"
                ? [CornersOf(ListIn(geometry, "coordinates"))]
                : RingsOf(ListIn(geometry, "coordinates")));
            var width = widthKm ?? throw area.Place.Refusal("is a line, so the order needs a widthKm");
            var mostLatDeg = Corridor.HighestLatDeg - (width / 2 / Lattice.KmPerDegree);
            shape = Array.Exists(lines, line => line.Length < 2) ? throw area.Place.Refusal("has a line with fewer than two positions")
                : lines.SelectMany(line => line).FirstOrDefault(corner => !(Math.Abs(corner.Y) <= mostLatDeg && Math.Abs(corner.X) <= 360))
                    is { } stray
                    ? throw area.Place.Refusal(
                        $"must keep its corridor within {Corridor.HighestLatDeg}° of the equator; positions are longitude, then latitude",
                        Text(stray))
                : AreaShapes.Of(Corridor.Along(lines, width));
        });
        return shape;
    }

    /// <summary>The stated spacing, if it gives the area a point and not too many, or else one that does.</summary>
    public static double ReadSampleKm(Fields fields, AreaShape area, double? stated)
    {
        var squareKm = area.SquareKm();
        var sampleKm = stated ?? Lattice.ChooseSampleKm(area);
        var place = (fields["sampleKm"] ?? fields.Own).Place;
        fields.Reading.Attempt(() =>
        {
            var count = squareKm / (sampleKm * sampleKm);
            var limits = fields.Reading.Limits;
            var fittingKm = Lattice.RoundedUp(Math.Max(Lattice.FinestSampleKm, Math.Sqrt(squareKm / limits.MaxLatticePoints)));
            limits.RequireLattice(place, count, FormattableString.Invariant($"try a sampleKm of {fittingKm} or more"));
            if (Lattice.Of(area, sampleKm).Count == 0)
            {
                throw stated is null
                    ? fields["area"]!.Place.Refusal("is too thin to hold a point of any lattice; order it as a point")
                    : place.Refusal(
                        FormattableString.Invariant($"leaves the area no lattice point; try {Lattice.ChooseSampleKm(area)}"),
                        fields["sampleKm"]!.Text);
            }
        });
        return sampleKm;
    }

    /// <summary>Of a GeoJSON geometry, or of the feature that holds one.</summary>
    private static List<Corner[][]> PolygonsOf(Node geometry) => geometry["type"]?.Text switch
    {
        "Polygon" => [RingsOf(ListIn(geometry, "coordinates"))],
        "MultiPolygon" => [.. ListIn(geometry, "coordinates").Children.Select(RingsOf)],
        "GeometryCollection" => [.. ListIn(geometry, "geometries").Children.SelectMany(PolygonsOf)],
        "Feature" when geometry["geometry"] is { } inner => PolygonsOf(inner),
        var type => throw geometry.Place.Refusal("must be a GeoJSON Polygon or MultiPolygon", type ?? geometry.Shown),
    };

    private static Node ListIn(Node owner, string name) =>
        owner[name] is { Kind: NodeKind.List } list ? list : throw owner.Place.Refusal($"needs \"{name}\", a list");

    private static Corner[][] RingsOf(Node polygon) => [.. Parts(polygon, "rings").Select(CornersOf)];

    private static Corner[] CornersOf(Node ring) => [.. Parts(ring, "positions").Select(CornerOf)];

    private static IReadOnlyList<Node> Parts(Node list, string what) =>
        list is { Kind: NodeKind.List, Children: [{ Kind: NodeKind.List }, ..] }
            ? list.Children
            : throw list.Place.Refusal($"must be a list of {what}, each in [ ]", list.Shown);

    private static Corner CornerOf(Node position) =>
        position.Children is [var lon, var lat, ..] && Scalars.TryNumber(lon.Text, out var x) && Scalars.TryNumber(lat.Text, out var y)
            ? new(x, y)
            : throw position.Place.Refusal("must be [longitude, latitude]", position.Shown);

    private static List<Polygon> Checked(Reading reading, Place place, Corner[][] given)
    {
        var rings = Array.ConvertAll(given, ring => Closed(place, ring));
        var unwrapped = Array.ConvertAll(rings, ring => new LinearRing(AreaShapes.Unwrapped(ring)));
        if (rings.Zip(unwrapped).Any(ring => !ring.First.SequenceEqual(ring.Second.Coordinates)))
        {
            reading.Warn(place, "has an edge that spans over 180° of longitude; it was taken the short way, across the antimeridian");
        }
        else if (Array.TrueForAll(unwrapped, ring => ring.EnvelopeInternal is { MinX: >= -180, MaxX: <= 180 }))
        {
            return [Valid(place, new(unwrapped[0], unwrapped[1..]))];
        }

        var cut = unwrapped.Select(ring => AreaShapes.CutAtAntimeridian(Valid(place, new(ring))));
        return [.. AreaShapes.PolygonsIn(cut.Aggregate((shell, hole) => shell.Difference(hole)))];
    }

    private static Corner[] Closed(Place place, Corner[] ring)
    {
        if (Array.Find(ring, corner => !(Math.Abs(corner.Y) <= 90 && Math.Abs(corner.X) <= 360)) is { } stray)
        {
            throw place.Refusal("has a corner that is on no map; positions are longitude, then latitude, in degrees", Text(stray));
        }

        Corner[] corners = [.. ring.Select(corner => new Corner(corner.X, corner.Y))];
        return corners.Distinct().Take(3).Count() < 3 ? throw place.Refusal("has a ring with fewer than three corners")
            : corners[0].Equals(corners[^1]) ? corners
            : [.. corners, corners[0]];
    }

    private static Polygon Valid(Place place, Polygon polygon)
    {
        // A shapefile may draw a hole that touches the shell as part of the shell.
        var error = new IsValidOp(polygon) { SelfTouchingRingFormingHoleValid = true }.ValidationError;
        var fault = error?.ErrorType switch
        {
            null => null,
            TopologyValidationErrors.SelfIntersection or TopologyValidationErrors.RingSelfIntersection => "crosses itself",
            TopologyValidationErrors.HoleOutsideShell => "has a hole outside its outline",
            TopologyValidationErrors.NestedHoles => "has a hole inside another",
            _ => $"is no sound polygon ({error.Message})",
        };
        return error is null
            ? polygon
            : throw place.Refusal($"{fault} at {Text(new(Math.IEEERemainder(error.Coordinate.X, 360), error.Coordinate.Y))}");
    }

    private static string Text(Corner corner) => FormattableString.Invariant($"longitude {corner.X:0.#####}, latitude {corner.Y:0.#####}");
}
