using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>What one contact's link can carry, moment by moment. Times are seconds from the horizon's start.</summary>
internal sealed class LinkCapacity
{
    /// <summary>
    /// Each stretch of one rate, in time order. The last has no end, so that a plan which sends too much can be followed.
    /// </summary>
    private readonly List<(double EndSeconds, double MegabytesPerSecond)> stretches = [];

    /// <param name="satellite">As it was at the time.</param>
    /// <param name="station">As it was at the time.</param>
    /// <param name="looks">One at each grid step of the contact. They are read only if the station has rates by elevation.</param>
    public LinkCapacity(Satellite satellite, Station station, IReadOnlyList<Look> looks)
    {
        var cap = Math.Min(satellite.DownlinkMbps, station.DownlinkMbps ?? double.PositiveInfinity) / 8;
        foreach (var (from, to) in station.Rates is null ? [] : looks.Zip(looks.Skip(1)))
        {
            var elevationDeg = Math.Min(from.ElevationDeg, to.ElevationDeg) + Slack.Degrees;
            var mbps = station.Rates!.Where(rate => rate[0] <= elevationDeg).MaxBy(rate => rate[0])?[1] ?? 0;
            stretches.Add((to.Seconds, Math.Min(cap, mbps / 8)));
        }

        stretches.Add((double.PositiveInfinity, cap));
    }

    /// <summary>The rate in each grid step of the contact. It is empty unless the station has rates by elevation.</summary>
    public IEnumerable<double> MegabytesPerSecondByStep => stretches.SkipLast(1).Select(stretch => stretch.MegabytesPerSecond);

    public double MegabytesBetween(double fromSeconds, double toSeconds)
    {
        var megabytes = 0.0;
        foreach (var (endSeconds, rate) in stretches)
        {
            var untilSeconds = Math.Min(endSeconds, toSeconds);
            if (untilSeconds > fromSeconds)
            {
                megabytes += rate > 0 ? rate * (untilSeconds - fromSeconds) : 0;
                fromSeconds = untilSeconds;
            }
        }

        return megabytes;
    }

    /// <summary>How so much data leaves from a moment on: at least one part, and one for each stretch that it is sent in.</summary>
    public IEnumerable<(double StartSeconds, double EndSeconds, double Megabytes)> Sending(double fromSeconds, double megabytes)
    {
        foreach (var (endSeconds, rate) in stretches.Where(stretch => stretch.EndSeconds > fromSeconds))
        {
            var carried = double.IsFinite(endSeconds) ? rate * (endSeconds - fromSeconds) : double.PositiveInfinity;
            if (megabytes <= carried + (Slack.Megabytes / 100))
            {
                yield return (fromSeconds, fromSeconds + (megabytes > 0 && rate > 0 ? megabytes / rate : 0), megabytes);
                yield break;
            }

            yield return (fromSeconds, endSeconds, carried);
            (fromSeconds, megabytes) = (endSeconds, megabytes - carried);
        }
    }

    public double EndOfSending(double fromSeconds, double megabytes) => Sending(fromSeconds, megabytes).Last().EndSeconds;
}
