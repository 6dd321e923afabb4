using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input;

/// <summary>Takes the rings and lines from a GeoJSON geometry, or from the feature that holds one.</summary>
internal static class GeoJsonDrawing
{
    public static bool IsIn(Node? geometry) => geometry?["type"]?.Text is "Polygon" or "MultiPolygon" or "LineString" or "MultiLineString"
        || geometry?["geometries"]?.Children.Any(IsIn) == true;

    public static Drawing Of(Node geometry)
    {
        List<Corner[][]> polygons = [];
        List<Corner[]> lines = [];
        Collect(geometry, isMember: false);
        return new(polygons, lines);

        void Collect(Node part, bool isMember)
        {
            switch (part["type"]?.Text)
            {
                case "Polygon":
                    polygons.Add(RingsOf(ListIn(part, "coordinates")));
                    break;
                case "MultiPolygon":
                    polygons.AddRange(ListIn(part, "coordinates").Children.Select(RingsOf));
                    break;
                case "LineString":
                    lines.Add(CornersOf(ListIn(part, "coordinates")));
                    break;
                case "MultiLineString":
                    lines.AddRange(RingsOf(ListIn(part, "coordinates")));
                    break;
                case "GeometryCollection":
                    foreach (var member in ListIn(part, "geometries").Children)
                    {
                        Collect(member, isMember: true);
                    }

                    break;
                case "Feature" when part["geometry"] is { } inner:
                    Collect(inner, isMember);
                    break;

                // A point beside an outline only places its label.
                case "Point" or "MultiPoint" when isMember:
                    break;
                case var type:
                    throw part.Place.Refusal("must be a GeoJSON Polygon or MultiPolygon", type ?? part.Shown);
            }
        }
    }

    private static Node ListIn(Node owner, string name) =>
        owner[name] is { Kind: NodeKind.List } list ? list : throw owner.Place.Refusal($"needs \"{name}\", a list");

    private static Corner[][] RingsOf(Node polygon) => [.. Parts(polygon, "rings").Select(CornersOf)];

    private static Corner[] CornersOf(Node ring) => [.. Parts(ring, "positions").Select(CornerOf)];

    private static IReadOnlyList<Node> Parts(Node list, string what) =>
        list is { Kind: NodeKind.List, Children: [] or [{ Kind: NodeKind.List }, ..] }
            ? list.Children
            : throw list.Place.Refusal($"must be a list of {what}, each in [ ]", list.Shown);

    private static Corner CornerOf(Node position) =>
        position.Children is [var lon, var lat, ..] && Scalars.TryNumber(lon.Text, out var x) && Scalars.TryNumber(lat.Text, out var y)
            ? new(x, y)
            : throw position.Place.Refusal("must be [longitude, latitude]", position.Shown);
}
