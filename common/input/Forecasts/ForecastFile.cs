using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A forecast in a file: a table with a row for each time and point, or JSON.</summary>
internal static class ForecastFile
{
    private static readonly string[][] Headers =
    [
        ["time", "timeutc", "datetime", "timestamp", "validtime"],
        ["lat", "latitude", "latdeg"],
        ["lon", "longitude", "long", "lng", "londeg"],
        ["percent", "cloudpercent", "cloudcoverpercent", "cloudcover"],
    ];

    /// <summary>Null after reporting a problem.</summary>
    public static CloudForecast? Read(InputFile file)
    {
        if (!file.IsJson)
        {
            return ReadTable(file);
        }

        var root = JsonTree.Parse(file);
        return root["file"] is { } nested
            ? throw nested.Place.Refusal("a forecast's file cannot name another")
            : ForecastEntry.Read(file.Reading, root);
    }

    private static int[] ColumnsIn(string[] cells) =>
        Array.ConvertAll(Headers, keys => Array.FindIndex(cells, cell => keys.Contains(Synonyms.Key(cell))));

    private static CloudForecast? ReadTable(InputFile file)
    {
        var reading = file.Reading;
        var reportsBefore = reading.ReportCount;
        var table = Table.Find(file, cells => !ColumnsIn(cells).Contains(-1))
            ?? throw file.Place.Refusal("has no header row with time, lat, lon and percent; expected that table, or Open-Meteo's JSON");
        var columns = ColumnsIn(table.Header);
        var count = 0L;
        var rows = table.ReadRows(row => row[columns[1]].Any(char.IsAsciiDigit), _ => reading.Limits.RequireForecast(file.Place, ++count));
        table.KeepWhole(rows, columns);
        var numbers = new NumberStyle(reading, rows.SelectMany(row => columns[1..].Select(column => row[column])));
        var forecast = new ForecastTable(reading, file.Place);
        foreach (var row in rows)
        {
            var record = Node.Object(row.Place);
            record.Add("time", Node.Scalar(row.Place, row[columns[0]]));
            for (var field = 1; field < columns.Length; field++)
            {
                var cell = Node.Scalar(row.Place, row[columns[field]].TrimEnd('%', ' '));
                record.Add(Headers[field][0], numbers.Plain(cell, mayGroup: false, Headers[field][0]));
            }

            var fields = new Fields(reading, record);
            var time = fields.RequiredTime("time");
            var lat = Coordinate.Latitude.Read(fields);
            var lon = Coordinate.Longitude.Read(fields);
            if (fields.Sound)
            {
                forecast.Add(time, lat, lon, record["percent"]!);
            }
        }

        return reading.ReportCount > reportsBefore ? null
            : rows.Count == 0 ? throw file.Place.Refusal("holds no forecast, only its header")
            : forecast.Whole();
    }
}
