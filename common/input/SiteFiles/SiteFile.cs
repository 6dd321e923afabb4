namespace Orbitflow.Input;

/// <summary>Reads any file of sites, telling its kind by its content, into records with the mission's own field names.</summary>
internal static class SiteFile
{
    public static List<Node> Read(InputFile file, SiteKind kind, int countSoFar)
    {
        void CheckCount(int count) => kind.RequireCount(file.Reading.Limits, file.Place, (long)countSoFar + count);
        var reportsBefore = file.Reading.ReportCount;
        var records = !Workbook.Recognises(file) && file.IsJson
            ? GeoJsonFile.Read(file, kind, CheckCount)
            : ReadTable(file, kind, CheckCount);
        if (records.Count == 0 && file.Reading.ReportCount == reportsBefore)
        {
            file.Reading.Warn(file.Place, $"holds no {kind.Name}s");
        }

        return records;
    }

    private static List<Node> ReadTable(InputFile file, SiteKind kind, Action<int> checkCount)
    {
        var table = Table.Find(file, SiteColumns.HasCoordinates) ?? throw NoHeader(file);
        var columns = new SiteColumns(file.Reading, table.HeaderPlace, kind, table.Header);
        var rows = table.ReadRows(columns.Fields, checkCount);
        var (lat, lon) = (Array.IndexOf(columns.Fields, "lat"), Array.IndexOf(columns.Fields, "lon"));
        var numbers = new NumberStyle(file.Reading, rows.SelectMany(row => new[] { row.Cells[lat], row.Cells[lon] }));
        return rows.ConvertAll(row => row.ToRecord(columns.Fields, (field, cell) => columns.Convert(field, cell, numbers)));
    }

    private static InputException NoHeader(InputFile file)
    {
        var isText = !Workbook.Recognises(file);
        if (isText && file.Text.Contains("POLYGON", StringComparison.Ordinal))
        {
            return file.Place.Refusal($"holds POLYGON geometry; {GeoJsonFile.OnlyPoints}");
        }

        return isText && file.FirstMark == '\0' ? file.Place.Refusal("is empty") : file.Place.Refusal(
            "has no header row with columns for latitude and longitude (such as lat and lon); expected CSV, TSV, xlsx or GeoJSON",
            isText ? file.Lines().FirstOrDefault().Text : null);
    }
}
