using Orbitflow.Contracts;

namespace Orbitflow.Solver.Tests;

/// <summary>Gives a mission's stations rates, prices, offers and bookings, drawn often and at values that make them bind.</summary>
internal sealed class RandomNetwork(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Small enough for brute force. Every third has orders of all kinds.</summary>
    public Mission Tiny() => Bought(Enumerable.Range(0, 100)
        .Select(retry => seed % 3 == 0 ? new RandomOrders(seed + (1000 * retry)).Tiny() : new RandomMission(seed + (1000 * retry)).Tiny())
        .First(mission => mission.Stations.Count > 0));

    public Mission Small() => Bought(seed % 3 == 0 ? new RandomOrders(seed).Small() : new RandomMission(seed).Small());

    private Mission Bought(Mission mission) => mission with
    {
        Planning = mission.Planning with
        {
            CostWeight = Pick<double?>(null, 0, 0.1, 0.3),
            ScorePerGigabyte = Pick<double?>(null, 4, 15),
            BudgetPerDay = Chance(0.5) ? Pick(0, 2, 3, 5, 8) * Math.Max(1, mission.Satellites.Count - 1) : null,
        },
        Satellites = [.. mission.Satellites.Select(each => each with { Contact = Chance(0.5) ? Commanding(each.Contact) : each.Contact })],
        Stations = [.. mission.Stations.Select(station => Bought(station, mission))],
    };

    private static HealthContact Commanding(HealthContact need) => need is null ? null : need with { Command = true };

    private Station Bought(Station station, Mission mission)
    {
        // Where stations pay differently, brute force tries only whole units, which a rate of its own would not give.
        var hasRates = !station.IsRelay && mission.Stations.All(other => other.Score == station.Score) && Chance(0.5);
        return station with
        {
            Cost = Chance(0.85) ? new(Pick(0, 0, 1, 2), Pick(0, 1, 1.5)) : null,
            Rates = hasRates ? [[Pick(40, 60), 16], [68, 48], [78, 200]] : null,
            DownlinkMbps = Chance(0.1) ? 0 : station.DownlinkMbps,
            Uplink = Chance(0.25) ? false : null,
            MaxContactSeconds = Chance(0.3) ? Pick(45, 60, 95) : null,
            Booking = Chance(0.4) ? new(Pick(30, 100, 200), Pick<double?>(null, 10)) : null,
            Offers = Chance(0.3) ? [.. Enumerable.Range(0, random.Next(4)).Select(_ => Offer(mission))] : null,
            Bookings = Chance(0.5) ? [.. Bookings(station, mission)] : null,
        };
    }

    private Offer Offer(Mission mission)
    {
        var start = random.Next((int)mission.Horizon.DurationSeconds);
        return new(Track.At(start), Track.At(start + random.Next(60, 250)), Chance(0.3) ? "s0" : null);
    }

    /// <summary>One after another through the horizon, so that some lie in a pass.</summary>
    private IEnumerable<Booking> Bookings(Station station, Mission mission)
    {
        for (var start = random.Next(90); start < mission.Horizon.DurationSeconds; start += random.Next(150, 260))
        {
            var satellite = mission.Satellites[random.Next(mission.Satellites.Count)];
            yield return new(satellite.Id, Track.At(start), Track.At(start + random.Next(50, 110)), random.Next(1, station.Antennas + 1));
        }
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
