using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>Open-Meteo's answer as it is saved: one location or a list of them, with total cloud cover by the hour or quarter.</summary>
internal static class OpenMeteoForecast
{
    /// <summary>Words after "cloud_cover" that name a layer, or a statistic of an ensemble other than its mean.</summary>
    private static readonly string[] NotTotals = ["low", "mid", "high", "spread", "min", "max", "previous"];
    private static readonly Bounds UnixSeconds = Bounds.Between(0, 7e9, "seconds since 1970");

    public static bool Recognises(Node root) => root.Kind == NodeKind.List
        ? root.Children.Count > 0 && root.Children[0]["latitude"] is not null
        : (root["latitude"] ?? root["error"]) is not null;

    /// <summary>Null after reporting a problem.</summary>
    public static CloudForecast? Read(Reading reading, Node root)
    {
        if (root["error"] is not null)
        {
            throw root.Place.Refusal("is Open-Meteo's refusal of a request, and no forecast", root["reason"]?.Text);
        }

        var reportsBefore = reading.ReportCount;
        var table = new ForecastTable(reading, root.Place);
        var blanks = (root.Kind == NodeKind.List ? root.Children : [root]).Sum(location => AddLocation(new(reading, location), table));
        if (blanks > 0)
        {
            reading.Warn(root.Place, $"{blanks} of its figures are null; the hours around each stand in for it");
        }

        return reading.ReportCount > reportsBefore ? null : table.Filled();
    }

    /// <returns>How many of its figures are null.</returns>
    private static int AddLocation(Fields location, ForecastTable table)
    {
        var reading = location.Reading;
        var lat = location.RequiredNumber("latitude", ForecastEntry.Latitude);
        var lon = location.RequiredNumber("longitude", ForecastEntry.Longitude);
        var offsetSeconds = location.Number("utc_offset_seconds", Bounds.Between(-86_400, 86_400, "seconds")) ?? 0;
        var (blanks, taken) = (0, new HashSet<DateTimeOffset>());
        var series = SeriesOf(location.Own).ToList();
        if (series.Count == 0)
        {
            throw location.Own.Place.Refusal("has no hourly total cloud cover; ask Open-Meteo for hourly=cloud_cover");
        }

        foreach (var (times, figures) in series)
        {
            var isBlank = series.TrueForAll(each => each.Figures.Children.All(figure => figure.Kind == NodeKind.Null));
            if (figures.Children.Count != times.Children.Count || isBlank)
            {
                throw figures.Place.Refusal($"must have a figure for each of the {times.Children.Count} times, not all of them null");
            }

            var finer = taken.ToHashSet();
            foreach (var (time, figure) in times.Children.Zip(figures.Children).Where(hour => hour.Second.Kind != NodeKind.Null))
            {
                // Unix times are UTC. Those in words are on the location's clock.
                var moment = Scalars.TryNumber(time.Text, out _)
                    ? DateTimeOffset.UnixEpoch.AddSeconds(reading.Number(time, UnixSeconds) ?? 0)
                    : reading.Time(time)?.AddSeconds(-offsetSeconds);
                if (moment is { } known && !finer.Contains(known))
                {
                    taken.Add(known);
                    table.Add(known, lat, lon, figure);
                }
            }

            blanks += figures.Children.Count(figure => figure.Kind == NodeKind.Null);
        }

        return blanks;
    }

    /// <summary>The finer series first. It often covers only the first hours, and the hourly one holds for the rest.</summary>
    private static IEnumerable<(Node Times, Node Figures)> SeriesOf(Node location)
    {
        foreach (var block in new[] { location["minutely_15"], location["hourly"] }.OfType<Node>())
        {
            var totals = block.Children.Where(IsTotalCover).ToList();
            var plain = totals.Find(field => field.Name is "cloud_cover" or "cloudcover");
            if (plain is null && totals.Count > 1)
            {
                var names = string.Join(", ", totals.Select(each => each.Name));
                throw block.Place.Refusal("gives cloud cover from several models; ask for one", names);
            }

            if ((plain ?? totals.FirstOrDefault()) is { } figures && block["time"] is { } times)
            {
                yield return location[$"{block.Name}_units"]?[figures.Name!] is { Text: not ("%" or "percent" or "undefined") } unit
                    ? throw unit.Place.Refusal("cloud cover must be in %", unit.Shown)
                    : (times, figures);
            }
        }
    }

    /// <summary>A model's name may follow, but not that of a layer or a pressure level.</summary>
    private static bool IsTotalCover(Node field) =>
        field.Name!.Replace("cloud_cover", "cloudcover", StringComparison.Ordinal).Split('_') is ["cloudcover", .. var rest]
        && !rest.Any(NotTotals.Contains) && rest is not [[>= '0' and <= '9', ..], ..];
}
