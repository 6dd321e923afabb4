using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A mission's <c>clouds</c>, or the data of the event that replaces them.</summary>
internal static class ForecastEntry
{
    public static readonly Bounds Latitude = Bounds.Between(-90, 90, "degrees; are latitude and longitude swapped?");
    public static readonly Bounds Longitude = Bounds.Between(-180, 360, "degrees");

    /// <summary>Null after reporting a problem.</summary>
    public static CloudForecast? Read(Reading reading, Node node)
    {
        CloudForecast? forecast = null;
        reading.Attempt(
            () => forecast = OpenMeteoForecast.Recognises(node) ? OpenMeteoForecast.Read(reading, node) : ReadOwn(reading, node));
        return forecast;
    }

    private static CloudForecast? ReadOwn(Reading reading, Node node)
    {
        if (Fields.Of(reading, node, ["file", "reachKm", "times", "points", "percent"]) is not { } fields)
        {
            return null;
        }

        if (fields["file"] is not null && (fields["times"] ?? fields["points"] ?? fields["percent"]) is { } inline)
        {
            reading.Report(inline, "cannot stand beside \"file\", which gives the forecast");
        }

        var forecast = fields["file"] is { } file ? ForecastFile.Read(FileEntry.Open(reading, file)) : ReadInline(fields);
        return fields.Number("reachKm", Bounds.NotNegative) is { } reachKm && forecast is not null
            ? forecast with { ReachKm = reachKm }
            : forecast;
    }

    private static CloudForecast? ReadInline(Fields fields)
    {
        var reading = fields.Reading;
        var times = reading.Items(fields.Require("times"));
        var points = reading.Items(fields.Require("points"));
        var rows = reading.Items(fields.Require("percent"));
        reading.Limits.RequireForecast(fields.Own.Place, (long)times.Count * points.Count);
        if (fields.Sound && rows.Count != times.Count)
        {
            fields.Report("percent", $"must have a row for each of the {times.Count} times, and has {rows.Count}");
        }

        foreach (var row in rows.Where(row => row.Children.Count != points.Count))
        {
            reading.Report(row, $"must be a list with a figure for each of the {points.Count} points");
        }

        var places = points.Select(point => reading.Tuple(point, "[lat, lon]", Latitude, Longitude)).ToList();
        var moments = times.Select(reading.Time).ToList();
        if (!fields.Sound)
        {
            return null;
        }

        var table = new ForecastTable(reading, fields.Own.Place);
        foreach (var (moment, row) in moments.Zip(rows))
        {
            foreach (var (place, figure) in places.Zip(row.Children))
            {
                table.Add(moment!.Value, place![0], place[1], figure);
            }
        }

        return fields.Sound ? table.Whole() : null;
    }
}
