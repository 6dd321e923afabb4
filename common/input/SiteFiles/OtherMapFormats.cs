namespace Orbitflow.Input;

/// <summary>Refuses by name the map formats that are not read, and says what to save them as.</summary>
internal static class OtherMapFormats
{
    public static void Refuse(InputFile file)
    {
        var bytes = file.Bytes.AsSpan();
        var format = bytes.StartsWith("SQLite format 3\0"u8) ? "a GeoPackage or another SQLite database"
            : bytes.StartsWith("fgb\u0003"u8) ? "FlatGeobuf"
            : bytes.StartsWith("PAR1"u8) && bytes.EndsWith("PAR1"u8) ? "Parquet"
            : Workbook.Recognises(file) || ShapefileZip.IsLoosePart(file) || file.FirstMark != '<' || KmlFile.Recognises(file) ? null
            : file.Head.Contains("<gpx", StringComparison.Ordinal) ? "GPX"
            : file.Head.Contains("opengis.net/gml", StringComparison.Ordinal) ? "GML"
            : null;
        if (format is not null)
        {
            throw Refusal(file.Place, format);
        }
    }

    public static void Refuse(Node json)
    {
        var geometry = (json["features"]?.Children is [var first, ..] ? first : json)["geometry"] ?? json;
        if ((geometry["rings"] ?? geometry["paths"]) is { Children: [{ Kind: NodeKind.List }, ..] }
            || (json["spatialReference"] is not null && geometry["x"] is not null))
        {
            throw Refusal(json.Place, "Esri JSON, as an ArcGIS service gives without f=geojson");
        }

        if (json["type"]?.Text == "Topology")
        {
            throw Refusal(json.Place, "TopoJSON");
        }
    }

    private static InputException Refusal(Place place, string format) =>
        place.Refusal($"is not read, because it is {format}; save it as GeoJSON, KML or a zipped shapefile");
}
