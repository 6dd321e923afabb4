using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A forecast in a file: a table with a row for each time and point, or JSON.</summary>
internal static class ForecastFile
{
    /// <summary>Fewer words than a table of sites may use, because a forecast's x and y are most often those of a projected grid.</summary>
    private static readonly string[] Latitudes = ["lat", "latitude", "latdeg"], Longitudes = ["lon", "longitude", "long", "lng", "londeg"];

    /// <summary>Null after reporting a problem.</summary>
    public static CloudForecast? Read(InputFile file)
    {
        if (Workbook.Recognises(file) || !file.IsJson)
        {
            return ReadTable(file);
        }

        var root = JsonTree.Parse(file);
        return root["file"] is { } nested
            ? throw nested.Place.Refusal("a forecast's file cannot name another")
            : ForecastEntry.Read(file.Reading, root);
    }

    /// <summary>Those of the time, the latitude, the longitude and the cloud cover.</summary>
    private static int[] ColumnsIn(string[] headers) =>
    [
        ValidTimeColumn.IndexIn(headers),
        Array.FindIndex(headers, header => Latitudes.Contains(Synonyms.Key(header))),
        Array.FindIndex(headers, header => Longitudes.Contains(Synonyms.Key(header))),
        CloudColumn.IndexIn(headers),
    ];

    private static InputException NoHeader(InputFile file) => file.Place.Refusal(
        Table.Find(file, headers => headers.Contains("utc_offset_seconds")) is null
            ? "has no header row with time, lat, lon and percent; expected that table, or Open-Meteo's JSON"
            : "is Open-Meteo's table, which is not read; save its answer as JSON, by asking without format=csv or format=xlsx");

    private static CloudForecast? ReadTable(InputFile file)
    {
        var reading = file.Reading;
        var reportsBefore = reading.ReportCount;
        var table = Table.Find(file, cells => !ColumnsIn(cells).Contains(-1)) ?? throw NoHeader(file);
        var columns = ColumnsIn(table.Header);
        var count = 0L;
        var rows = table.ReadRows(row => row[columns[1]].Any(char.IsAsciiDigit), _ => reading.Limits.RequireForecast(file.Place, ++count));
        table.KeepWhole(rows, columns);
        var numbers = new NumberStyle(reading, rows.SelectMany(row => columns[1..].Select(column => row[column])));
        var (validTime, cloud) = (ValidTimeColumn.Take(table, rows), new CloudColumn(table, rows, numbers));
        var forecast = new ForecastTable(reading, file.Place);
        rows.ForEach(row => reading.Attempt(() =>
        {
            var record = Node.Object(row.Place);
            record.SetIfAny("time", validTime.Read(new RowCells(row)));
            record.Add("lat", numbers.Plain(Node.Scalar(row.Place, row[columns[1]]), mayGroup: false, "lat"));
            record.Add("lon", numbers.Plain(Node.Scalar(row.Place, row[columns[2]]), mayGroup: false, "lon"));
            var percent = record.Add("percent", cloud.PercentIn(row));
            var fields = new Fields(reading, record);
            var (time, lat, lon) = (fields.RequiredTime("time"), Coordinate.Latitude.Read(fields), Coordinate.Longitude.Read(fields));
            if (fields.Sound)
            {
                forecast.Add(time, lat, lon, percent);
            }
        }));

        return reading.ReportCount > reportsBefore ? null
            : rows.Count == 0 ? throw file.Place.Refusal("holds no forecast, only its header")
            : forecast.Whole();
    }
}
