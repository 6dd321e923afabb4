using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Access;

/// <summary>Finds the passes that orders have after the horizon. It goes a day at a time, and drops the orders that have enough.</summary>
internal static class Lookahead
{
    private static readonly TimeSpan Stretch = TimeSpan.FromDays(1);

    /// <summary>Between so many satellites it looks for the orders that have enough, so a large fleet is seldom searched whole.</summary>
    private const int SatellitesAtOnce = 16;

    /// <param name="mission">With a lookahead.</param>
    /// <param name="earlier">An earlier revision and its chances. Those that cannot have changed are taken over.</param>
    public static LaterChances Find(Mission mission, (Mission Mission, LaterChances Chances)? earlier)
    {
        var (start, end) = (mission.Horizon.End, mission.Horizon.End.AddSeconds(mission.Planning.LookaheadSeconds ?? 0));
        var orders = mission.Targets.Where(order => order.Satellites is not [] && !(order.Start >= start) && WantedUntil(order) > start)
            .ToList();
        var known = earlier is var (before, chances) && HaveSamePasses(before, mission) ? Unchanged(orders, before, chances) : [];
        var found = orders.Where(order => !known.ContainsKey(order.Id)).Select(order => KeyValuePair.Create(order, new List<double>()))
            .ToList();
        var satellites = mission.Satellites.Where(satellite => satellite.RemovedAt is null).Chunk(SatellitesAtOnce).ToList();
        for (var day = start; day < end; day += Stretch)
        {
            foreach (var some in satellites)
            {
                var wanting = found.Where(each => each.Value.Count < LaterChances.MostCounted && WantedUntil(each.Key) > day).ToList();
                var stretch = new Horizon(day, day + Stretch < end ? day + Stretch : end);
                foreach (var (order, moment) in Passes(
                    mission with { Horizon = stretch, Stations = [], Targets = [.. wanting.Select(each => each.Key)] }, some))
                {
                    wanting[order].Value.Add(Math.Round((moment - start).TotalSeconds));
                }
            }
        }

        var all = found.Select(each => KeyValuePair.Create(each.Key.Id, each.Value.Order().Take(LaterChances.MostCounted).ToArray()));
        return new(new SortedDictionary<string, double[]>(known.Concat(all).ToDictionary(), StringComparer.Ordinal));

        DateTimeOffset WantedUntil(Target order) => order.WantedUntil(order.PeriodsIn(mission.Horizon).Last) ?? DateTimeOffset.MaxValue;
    }

    /// <summary>Those that are long enough for an image, while the satellite is in service. Orders go by their index.</summary>
    private static List<(int Order, DateTimeOffset Start)> Passes(Mission stretch, Satellite[] satellites)
    {
        if (stretch.Targets.Count == 0)
        {
            return [];
        }

        var engine = new AccessEngine(stretch);
        return
        [
            .. from satellite in satellites.AsParallel().AsOrdered()
               from window in engine.Find(satellite with { Power = null }).Targets
               let start = stretch.Horizon.At(window.StartSeconds)
               where window.EndSeconds - window.StartSeconds >= stretch.Targets[window.Site].DurationSeconds
                   && !satellite.Outages.Any(outage => outage.Covers(start))
               select (window.Site, start),
        ];
    }

    private static bool HaveSamePasses(Mission one, Mission other) =>
        (one.Horizon.End, one.Planning.LookaheadSeconds, one.Satellites.Count)
            == (other.Horizon.End, other.Planning.LookaheadSeconds, other.Satellites.Count)
        && one.Satellites.Zip(other.Satellites).All(pair => pair.First.RemovedAt == pair.Second.RemovedAt
            && LaterOutages(pair.First, one).SequenceEqual(LaterOutages(pair.Second, other))
            && Fingerprints.OfSatellite(pair.First).SequenceEqual(Fingerprints.OfSatellite(pair.Second)));

    private static IEnumerable<Outage> LaterOutages(Satellite satellite, Mission mission) =>
        satellite.Outages.Where(outage => !(outage.End <= mission.Horizon.End));

    private static Dictionary<string, double[]> Unchanged(List<Target> orders, Mission before, LaterChances chances) => (
        from order in orders
        join old in before.Targets on order.Id equals old.Id
        where chances.Seconds.ContainsKey(order.Id) && Fingerprints.GiveSameWindows(order, old)
            && (order.DurationSeconds, order.Repeat) == (old.DurationSeconds, old.Repeat)
        select (order.Id, chances.Seconds[order.Id])).ToDictionary();
}
