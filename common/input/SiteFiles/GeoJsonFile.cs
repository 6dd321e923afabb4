namespace Orbitflow.Input;

/// <summary>GeoJSON points, or a plain JSON list of sites. Properties are matched to fields as a table's headers are.</summary>
internal static class GeoJsonFile
{
    public const string OnlyPoints = "only points can be planned for now, and an area is never reduced to one: give the points to image";

    public static List<Node> Read(InputFile file, SiteKind kind, Action<int> checkCount)
    {
        var (reading, root) = (file.Reading, JsonTree.Parse(file, checkCount));
        RequireWgs84(root);
        var items = root.Kind == NodeKind.List ? root.Children : root["features"] is { } features ? reading.Items(features) : [root];
        checkCount(items.Count);
        var sources = items.Where(item => Fields.Of(reading, item) is not null)
            .Select(item => (Item: item, Properties: PropertiesOf(item))).ToList();

        var names = sources.SelectMany(source => source.Properties).Select(property => property.Name!).Distinct().ToArray();
        var columns = new SiteColumns(reading, file.Place, kind, names);
        var fieldOf = names.Zip(columns.Fields).ToDictionary();
        var records = new List<Node>();
        foreach (var (item, properties) in sources)
        {
            var record = Node.Object(item.Place).StandingFor(item);
            if (IsGeoJson(item) && !TryAddPoint(reading, record, item))
            {
                continue;
            }

            // A feature's place is its geometry, whatever its properties repeat.
            foreach (var property in properties.Where(property => property.Kind != NodeKind.Null && property.Text?.Trim() != ""))
            {
                if (fieldOf[property.Name!] is { } field && record[field] is null
                    && columns.Convert(field, property.Copy(), numbers: null) is { } value)
                {
                    record.Add(field, value);
                }
            }

            AddFromFeature(record, item);
            records.Add(record);
        }

        return records;
    }

    private static bool IsGeoJson(Node item) =>
        item["geometry"] is not null || item["coordinates"] is not null || item["type"]?.Text == "Feature";

    private static IReadOnlyList<Node> PropertiesOf(Node item) =>
        !IsGeoJson(item) ? item.Children : item["properties"] is { Kind: NodeKind.Object } properties ? properties.Children : [];

    private static bool TryAddPoint(Reading reading, Node record, Node item)
    {
        var geometry = item["geometry"] ?? item;
        if (geometry["type"] is { Text: not ("Point" or "Feature") } type)
        {
            var name = PropertiesOf(item).Concat(item.Children)
                .FirstOrDefault(field => field.Text is not null && Synonyms.Of(field.Name!)?.Field is "name" or "id")?.Text;
            reading.Report(type, $"{(name is null ? "this feature" : $"\"{Place.Printable(name)}\"")} is no point; {OnlyPoints}");
            return false;
        }

        if (geometry["coordinates"] is not { Kind: NodeKind.List, Children: [var lon, var lat, ..] })
        {
            reading.Report(geometry["coordinates"] ?? geometry, "must be a Point with coordinates [longitude, latitude]");
            return false;
        }

        record.Add("lon", lon.Copy());
        record.Add("lat", lat.Copy());
        return true;
    }

    /// <summary>The feature's own id and third coordinate count where its properties give none.</summary>
    private static void AddFromFeature(Node record, Node item)
    {
        if (record["id"] is null && item["id"] is { Text.Length: > 0 } id)
        {
            record.Add("id", id.Copy());
        }

        if (record["altitudeMeters"] is null && (item["geometry"] ?? item)["coordinates"] is { Children: [_, _, var altitude, ..] })
        {
            record.Add("altitudeMeters", altitude.Copy());
        }
    }

    private static void RequireWgs84(Node root)
    {
        if (root["crs"]?["properties"]?["name"] is { Text: { } name } crs
            && !((string[])["CRS84", "CRS84h", ":4326", ":4979"]).Any(ending => name.EndsWith(ending, StringComparison.Ordinal)))
        {
            throw crs.Place.Refusal("coordinates must be WGS-84 longitude and latitude (EPSG:4326)", name);
        }
    }
}
