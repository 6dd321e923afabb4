namespace Orbitflow.Input;

/// <summary>Reads any file of sites, telling its kind by its content, into records with the mission's own field names.</summary>
internal static class SiteFile
{
    public static List<Node> Read(InputFile file, SiteKind kind, int countSoFar)
    {
        var tally = new Tally(count => kind.RequireCount(file.Reading.Limits, file.Place, countSoFar + count));
        var reportsBefore = file.Reading.ReportCount;
        var records = Archive.Of(file) is { IsWorkbook: false } archive ? ReadZip(archive, kind, tally) : ReadOne(file, kind, tally);
        if (records.Count == 0 && file.Reading.ReportCount == reportsBefore)
        {
            file.Reading.Warn(file.Place, $"holds no {kind.Name}s");
        }

        return records;
    }

    private static List<Node> ReadZip(Archive archive, SiteKind kind, Tally tally)
    {
        var layers = archive.WithExtension(".shp");
        var documents = archive.WithExtension(".kml");
        var candidates = layers.Count > 0 ? layers : documents.Count > 0 ? documents : archive.DataEntries();
        return (layers, documents, candidates) switch
        {
            ([var layer], _, _) => ShapefileZip.Read(archive, layer, kind, tally),

            // The KML files of a KMZ are one document, joined by links.
            ([], [_, _, ..], _) => [.. archive.Unpack(documents).SelectMany(part => KmlFile.Read(part, kind, tally, isOnePart: true))],
            (_, _, [_]) => ReadOne(archive.Unpack(candidates).Single(), kind, tally),
            _ => throw archive.File.Place.Refusal(
                "a zip must hold one shapefile, one KML document or one table",
                string.Join(", ", candidates.Take(10).Select(entry => entry.Name))),
        };
    }

    private static List<Node> ReadOne(InputFile file, SiteKind kind, Tally tally)
    {
        OtherMapFormats.Refuse(file);
        return ReadByContent(file, kind, tally);
    }

    private static List<Node> ReadByContent(InputFile file, SiteKind kind, Tally tally) => file switch
    {
        _ when ShapefileZip.IsLoosePart(file) => throw file.Place.Refusal("is one part of a shapefile; zip it with its .dbf and .prj"),
        _ when Workbook.Recognises(file) => SiteTable.Read(file, kind, tally) ?? throw NoHeader(file, firstLine: null),
        { FirstMark: '\0' } => throw file.Place.Refusal("is empty"),
        { IsJson: true } => GeoJsonFile.Read(file, kind, tally),
        _ when KmlFile.Recognises(file) => KmlFile.Read(file, kind, tally),
        _ => SiteTable.Read(file, kind, tally) ?? throw NoHeader(file, file.Head.Split('\n', 2)[0].Trim()),
    };

    private static InputException NoHeader(InputFile file, string? firstLine) =>
        BoxColumns.In(firstLine?.Split([',', ';', '\t']) ?? []) is [_, ..] box ? BoxColumns.Refusal(file.Place, box)
        : firstLine is not null && file.Head.Contains("POLYGON", StringComparison.Ordinal)
            ? file.Place.Refusal("holds POLYGON geometry under no header that names it; head its column \"geometry\"")
            : file.Place.Refusal(
                "has no header row with columns for latitude and longitude (such as lat and lon); "
                    + "expected CSV, TSV, xlsx, GeoJSON, KML, KMZ or a zipped shapefile",
                firstLine);
}
