using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>Looks up a forecast by place and time. Safe to share between threads.</summary>
public sealed class CloudCover
{
    /// <summary>Stands for the point of a place that none reaches.</summary>
    public const int NoPoint = -1;

    private readonly CloudForecast? forecast;
    private readonly DateTimeOffset[] times;
    private readonly double reachChord;

    // The points by their height above the equator's plane, so that a search need look only at a band.
    private readonly double[] heights;
    private readonly (Vec3 Up, int Point)[] points;

    public CloudCover(CloudForecast? forecast)
    {
        this.forecast = forecast;
        times = [.. forecast?.Times ?? []];
        points = [.. (forecast?.Points ?? []).Select((place, point) => (Earth.FixedUp(place[0], place[1]), point))];
        heights = Array.ConvertAll(points, point => point.Up.Z);
        Array.Sort(heights, points);
        reachChord = 2 * Math.Sin(Math.Min(Math.PI, (forecast?.ReachKm ?? 0) / Lattice.MeanEarthRadiusKm) / 2);
    }

    /// <summary>The forecast's point for the place with this geodetic vertical.</summary>
    public int PointNearest(Vec3 up)
    {
        var found = Array.BinarySearch(heights, up.Z);
        var above = found < 0 ? ~found : found;
        var nearest = (Chord: reachChord, Point: int.MaxValue);
        for (var index = above; index < points.Length && heights[index] - up.Z <= nearest.Chord; index++)
        {
            Try(index);
        }

        for (var index = above - 1; index >= 0 && up.Z - heights[index] <= nearest.Chord; index--)
        {
            Try(index);
        }

        return nearest.Point == int.MaxValue ? NoPoint : nearest.Point;

        void Try(int index)
        {
            var candidate = ((points[index].Up - up).Length, points[index].Point);
            nearest = candidate.CompareTo(nearest) < 0 ? candidate : nearest;
        }
    }

    public double PercentAt(Site site, DateTimeOffset moment) => At(moment).PercentAt(PointNearest(Earth.FixedUp(site)));

    public CloudMoment At(DateTimeOffset moment)
    {
        if (forecast is null || times.Length == 0)
        {
            return new([], [], 0);
        }

        var found = Array.BinarySearch(times, moment);
        var next = found < 0 ? ~found : found;
        var before = Math.Max(0, next - 1);
        var after = Math.Min(next, times.Length - 1);
        var share = before == after ? 0 : (moment - times[before]) / (times[after] - times[before]);
        return new(forecast.Percent[before], forecast.Percent[after], share);
    }

    /// <summary>The moments between which cover changes steadily, from one moment to another.</summary>
    public IEnumerable<CloudMoment> CornersBetween(DateTimeOffset first, DateTimeOffset last) =>
        times.Where(time => time > first && time < last).Append(first).Append(last).Select(At);
}

/// <summary>The forecast at one moment: a share of the way from one of its rows to the next.</summary>
public readonly struct CloudMoment(double[] before, double[] after, double share)
{
    public double PercentAt(int point) => point == CloudCover.NoPoint ? 0 : before[point] + (share * (after[point] - before[point]));
}
