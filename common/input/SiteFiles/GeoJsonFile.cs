namespace Orbitflow.Input;

/// <summary>
/// GeoJSON points and polygons, or plain JSON objects such as SatNOGS serves: in one document, or one to a line.
/// These are read as nodes, not by a geometry library, so that a refusal can give its line.
/// </summary>
internal static class GeoJsonFile
{
    /// <summary>Where a collection, or a page of a web service's answer, keeps its list.</summary>
    private static readonly string[] ListFields = ["features", "results", "data", "items", "sites", "stations", "targets"];

    public static List<Node> Read(InputFile file, SiteKind kind, Tally tally)
    {
        var reading = file.Reading;
        var listFields = Array.FindAll(ListFields, name => name is not ("stations" or "targets") || name == $"{kind.Name}s");
        var features = new List<Feature>();
        foreach (var root in JsonTree.ParseSequence(file, listFields.Append(JsonScout.RootList).ToDictionary(name => name, _ => tally)))
        {
            OtherMapFormats.Refuse(root);
            RequireWgs84(root);
            var list = root.Kind == NodeKind.List ? root
                : root["features"] ?? (IsGeoJson(root) ? null : listFields.Select(name => root[name]).FirstOrDefault(IsListOfObjects));
            foreach (var item in (list is null ? [root] : reading.Items(list)).Where(item => Fields.Of(reading, item) is not null))
            {
                reading.Attempt(() => features.Add(FeatureOf(item, kind)));
            }

            if (list is not null && root["next"] is { Text.Length: > 0 } next)
            {
                reading.Warn(next.Place, "this is one page of a longer list; the other pages are not fetched");
            }
        }

        if (features.RemoveAll(IsUnplacedSatnogsStation) is > 0 and var unplaced)
        {
            reading.Warn(file.Place, $"{unplaced} of its stations have no position yet, and were left out");
        }

        if (kind == SiteKind.Station && features.Count(IsOffline) is > 0 and var offline)
        {
            reading.Warn(file.Place, $"{offline} of its stations have the status Offline; they are planned like the others");
        }

        return Features.ToRecords(file, kind, features, isTable: false);
    }

    private static bool IsListOfObjects(Node? node) => node is { Kind: NodeKind.List, Children: [] or [{ Kind: NodeKind.Object }, ..] };

    private static bool IsOffline(Feature feature) => feature.Properties.Any(property => property is { Name: "status", Text: "Offline" });

    /// <summary>The network lists a station from the moment that it is registered.</summary>
    private static bool IsUnplacedSatnogsStation(Feature feature) =>
        feature.Properties.Any(property => property.Name == "min_horizon")
        && feature.Properties.Count(property => property is { Name: "lat" or "lng", Kind: NodeKind.Null }) == 2;

    private static bool IsGeoJson(Node item) =>
        item["geometry"] is { Text: null } || item["coordinates"] is { Kind: NodeKind.List }
        || item["type"]?.Text is "Feature" or "GeometryCollection";

    private static Feature FeatureOf(Node item, SiteKind kind)
    {
        var record = Node.Object(item.Place).StandingFor(item);
        if (!IsGeoJson(item))
        {
            return new(record, item.Children);
        }

        var properties = item["properties"] is { Kind: NodeKind.Object } given ? given.Children : [];
        RequireWgs84(item);
        RequireWgs84(item["geometry"] ?? item);
        if (kind == SiteKind.Target && (item["geometry"] ?? item) is var shape && GeoJsonDrawing.IsIn(shape))
        {
            record.Add("area", shape.Copy());
            return new(record, properties, item["id"]);
        }

        var point = PointOf(item["geometry"] ?? item, properties.Concat(item.Children));
        if (point is not { Kind: NodeKind.List, Children: [var lon, var lat, ..] })
        {
            throw point.Place.Refusal("must be a Point with coordinates [longitude, latitude]", point.Shown);
        }

        record.Add("lon", lon.Copy());
        record.Add("lat", lat.Copy());
        record.SetIfAny("altitudeMeters", point.Children.ElementAtOrDefault(2)?.Copy());
        return new(record, properties, item["id"]);
    }

    /// <summary>The coordinates of a point, or of a collection's only one.</summary>
    private static Node PointOf(Node geometry, IEnumerable<Node> properties)
    {
        var type = geometry["type"];
        if (type?.Text is null or "Point" or "Feature")
        {
            return geometry["coordinates"] ?? geometry;
        }

        var parts = type.Text switch
        {
            "MultiPoint" => geometry["coordinates"]?.Children ?? [],
            "GeometryCollection" => [.. (geometry["geometries"]?.Children ?? []).Select(part => PointOf(part, properties))],
            _ => throw type.Place.Refusal($"{Features.Label(properties)} is no point; {Shapes.OnlyPoints}", type.Text),
        };
        return parts is [var only]
            ? only
            : throw type.Place.Refusal($"{Features.Label(properties)} {Shapes.NotOnePoint(parts.Count)}", type.Text);
    }

    private static void RequireWgs84(Node root)
    {
        var properties = root["crs"]?["properties"];
        if ((properties?["name"] ?? properties?["code"]) is { Text: { } name } crs && !Datums.IsWgs84(name))
        {
            throw crs.Place.Refusal(Datums.OnlyWgs84, name);
        }
    }
}
