using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>Gathers a forecast's figures, in any order, into rows by time.</summary>
internal sealed class ForecastTable(Reading reading, Place place)
{
    private readonly OrderedDictionary<(double Lat, double Lon), SortedList<DateTimeOffset, double>> series = [];
    private readonly SortedSet<DateTimeOffset> times = [];

    public void Add(DateTimeOffset time, double lat, double lon, Node figure)
    {
        if (reading.Number(figure, Bounds.Percent) is not { } percent)
        {
            return;
        }

        series.TryAdd((lat, lon), []);
        times.Add(time);
        reading.Limits.RequireForecast(place, (long)series.Count * times.Count);
        if (!series[(lat, lon)].TryAdd(time, percent) && series[(lat, lon)][time] != percent)
        {
            reading.Report(figure, $"is a second figure for {Describe((lat, lon), time)}");
        }
    }

    /// <summary>Every point must have every time.</summary>
    public CloudForecast Whole()
    {
        foreach (var (point, figures) in series.Where(each => each.Value.Count < times.Count).Take(1))
        {
            var missing = times.First(time => !figures.ContainsKey(time));
            throw place.Refusal($"has no figure for {Describe(point, missing)}; every point needs one at every time");
        }

        return Filled();
    }

    /// <summary>A point that lacks a time gets what a place near it would: the line between its neighbours, or the nearest.</summary>
    public CloudForecast Filled() => new()
    {
        Times = [.. times],
        Points = [.. series.Keys.Select(point => new[] { point.Lat, point.Lon })],
        Percent = [.. times.Select(time => series.Values.Select(figures => PercentAt(figures, time)).ToArray())],
    };

    private static double PercentAt(SortedList<DateTimeOffset, double> figures, DateTimeOffset time)
    {
        if (figures.TryGetValue(time, out var percent))
        {
            return percent;
        }

        var after = figures.Keys.Count(known => known < time);
        if (after == 0 || after == figures.Count)
        {
            return figures.Values[Math.Max(0, after - 1)];
        }

        var share = (time - figures.Keys[after - 1]) / (figures.Keys[after] - figures.Keys[after - 1]);
        return double.Lerp(figures.Values[after - 1], figures.Values[after], share);
    }

    private static string Describe((double Lat, double Lon) point, DateTimeOffset time) =>
        FormattableString.Invariant($"latitude {point.Lat}, longitude {point.Lon} at {OrbitflowJson.FormatTime(time)}");
}
