using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>A new forecast holds from the clock on. What has been flown keeps the cloud that it was planned under.</summary>
internal static class ForecastInForce
{
    /// <summary>The newer forecast, with the older one's figures at its points before the clock.</summary>
    public static CloudForecast? Of(CloudForecast? older, CloudForecast? newer, DateTimeOffset horizonStart, DateTimeOffset clock)
    {
        if (older is null && newer is null)
        {
            return null;
        }

        var shape = newer is { Points.Count: > 0 } ? newer : older ?? newer!;
        var (before, after) = (Sampler(older, shape), Sampler(newer, shape));
        List<DateTimeOffset> later = [clock, .. (newer?.Times ?? []).Where(time => time > clock)];
        var isSameFromNowOn = older?.ReachKm == shape.ReachKm
            && older.Points.SelectMany(point => point).SequenceEqual(shape.Points.SelectMany(point => point))
            && later.Concat(older.Times.Where(time => time > clock))
                .All(time => before(time).Zip(after(time)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9));
        if (isSameFromNowOn)
        {
            return older;
        }

        var last = clock - Moments.Instant;
        var earlier = (older?.Times ?? []).Where(time => time > horizonStart).Prepend(horizonStart).Where(time => time < last).Append(last);
        return shape with { Times = [.. earlier, .. later], Percent = [.. earlier.Select(before), .. later.Select(after)] };
    }

    /// <summary>Gives a forecast's row for any moment, at the points of another.</summary>
    private static Func<DateTimeOffset, double[]> Sampler(CloudForecast? forecast, CloudForecast shape)
    {
        var cover = new CloudCover(forecast);
        int[] nearest = [.. shape.Points.Select(point => cover.PointNearest(Earth.FixedUp(point[0], point[1])))];
        return time => Array.ConvertAll(nearest, cover.At(time).PercentAt);
    }
}
