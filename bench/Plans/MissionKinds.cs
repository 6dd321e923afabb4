using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>Changes to the mission <c>day</c>, each of which makes one rule bind.</summary>
internal static class MissionKinds
{
    private static readonly Power TightPower = new()
    {
        CapacityWattHours = 110,
        MinWattHours = 60,
        IdleWatts = 35,
        ImagingWatts = 260,
        DownlinkWatts = 140,
        SlewWatts = 50,
        SolarWatts = 76,
    };

    public static IReadOnlyDictionary<string, Func<Mission, Mission>> All { get; } = new Dictionary<string, Func<Mission, Mission>>
    {
        ["day"] = day => day,
        ["week"] = day => day with { Horizon = day.Horizon with { End = day.Horizon.Start.AddDays(7) }, Targets = Scattered(day, 3000, 3) },
        ["fine-step"] = day => day with { Planning = day.Planning with { StepSeconds = 1 } },
        ["slow-radio"] = day => WithEach(day, satellite => satellite with { MemoryMegabytes = 240_000, DownlinkMbps = 60 }),
        ["tight-battery"] = day => WithEach(day, satellite => satellite with { Power = TightPower }),
        ["latency"] = day => day with { Planning = day.Planning with { LatencyWeight = 1 } },
        ["one-station"] = day => day with { Stations = [day.Stations[^1]] },
        ["hot-spots"] = day => day with { Planning = day.Planning with { StepSeconds = 5 }, Targets = Scattered(day, 60, 50) },
        ["priority-tiers"] = day => day with { Targets = [.. day.Targets.Select((order, n) => order with { Score = TierOf(n) })] },
        ["small-operator"] = day => day with { Satellites = [.. day.Satellites.Take(2)], Stations = [day.Stations[0]] },
        ["crowded-antennas"] = day => day with { Satellites = [.. day.Satellites.SelectMany(Train)], Stations = [.. day.Stations.Take(3)] },
    };

    private static Mission WithEach(Mission day, Func<Satellite, Satellite> change) =>
        day with { Satellites = [.. day.Satellites.Select(change)] };

    private static double TierOf(int place) => place % 50 == 0 ? 10_000 : place % 5 == 0 ? 100 : 1;

    private static IEnumerable<Satellite> Train(Satellite leader) => Enumerable.Range(0, 8).Select(n => leader with
    {
        Id = $"{leader.Id}-{n}",
        Kepler = leader.Kepler! with { TrueAnomalyDeg = (leader.Kepler.TrueAnomalyDeg + (5 * n)) % 360 },
    });

    /// <summary>So many copies of each of the first cities, within a degree or two of it.</summary>
    private static Target[] Scattered(Mission day, int cities, int copies)
    {
        var random = new Random(1);
        return
        [
            .. day.Targets.Take(cities).SelectMany(city => Enumerable.Range(0, copies).Select(n => city with
            {
                Id = $"{city.Id}-{n}",
                Lat = city.Lat + (3 * random.NextDouble()) - 1.5,
                Lon = Math.Clamp(city.Lon + (3 * random.NextDouble()) - 1.5, -180, 180),
                Score = random.Next(1, 9),
            })),
        ];
    }
}
