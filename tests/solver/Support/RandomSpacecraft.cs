using Orbitflow.Contracts;

namespace Orbitflow.Solver.Tests;

/// <summary>Gives a mission zones, drawn often and across its track.</summary>
internal sealed class RandomSpacecraft(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Small enough for brute force. Every other has orders of all kinds.</summary>
    public Mission Tiny() => WithZones(seed % 2 == 0 ? new RandomOrders(seed).Tiny() : new RandomMission(seed).Tiny());

    private Mission WithZones(Mission mission) =>
        mission with { Zones = [.. Enumerable.Range(0, random.Next(1, 3)).Select(n => Zone(n, (int)mission.Horizon.DurationSeconds))] };

    private ExclusionZone Zone(int number, int horizonSeconds)
    {
        var seconds = random.Next(horizonSeconds);
        var (west, east) = (Track.Target("", seconds).Lon, Track.Target("", seconds + random.Next(10, 120)).Lon);
        var (south, north) = (random.NextDouble() - 1.2, random.NextDouble() + 0.1);
        return new()
        {
            Id = $"z{number}",
            Bans = Chance(0.5) ? ZoneBan.Ground : ZoneBan.Overflight,
            Area = new([[[[west, south], [east, south], [east, north], [west, north], [west, south]]]]),
            Satellites = Chance(0.2) ? ["s0"] : null,
            Start = Chance(0.2) ? Track.At(random.Next(horizonSeconds)) : null,
        };
    }

    private bool Chance(double share) => random.NextDouble() < share;
}
