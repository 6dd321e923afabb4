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
        ["order-book"] = day => day with { Targets = [.. day.Targets.Select((order, n) => OfAnyKind(order, n, day.Horizon))] },
        ["radar"] = Radar,
        ["areas"] = Areas,
        ["relays"] = day => WithEach(WithRelays(day), satellite => satellite with { SteeredAntenna = true }),
        ["fixed-relays"] = WithRelays,
        ["steered"] = day =>
            WithEach(day, satellite => satellite with { SteeredAntenna = true }) with { Stations = [.. day.Stations.Take(2)] },
        ["steered-battery"] = day => WithEach(day, satellite => satellite with { SteeredAntenna = true, Power = TightPower }),
        ["bought-contacts"] = BoughtContacts,
        ["housekeeping"] = SpacecraftKinds.Housekeeping,
        ["modes"] = SpacecraftKinds.Modes,
        ["customers"] = day => day with
        {
            Customers = [new() { Id = "0", MaxImagesPerDay = 100 }, new() { Id = "1", MaxImagesPerDay = 400 }],
            Targets = [.. day.Targets.Select((order, n) => order with { Customer = $"{n % 3}" })],
        },
        ["guarantees"] = day => day with
        {
            Customers = [new() { Id = "0", MaxImagesPerDay = 150 }],
            Targets = [.. day.Targets.Select((order, n) => order with { Customer = $"{n % 3}", Guaranteed = n % 10 == 0 ? true : null })],
        },
        ["large-fleet"] = day => day with
        {
            Satellites =
                [.. day.Satellites.SelectMany(Train).Where((_, n) => n % 2 == 0).Select(each => each with { MemoryMegabytes = 30_000 })],
            Targets = Scattered(day, 3000, 2),
        },
        ["no-contacts"] = day => WithEach(day, satellite => satellite with { MemoryMegabytes = 1e9, Contact = null }) with
        {
            Planning = new() { StepSeconds = 5 },
            Horizon = day.Horizon with { End = day.Horizon.Start.AddHours(6) },
            Stations = [],
            Targets = [.. day.Targets.Take(1000)],
        },
    };

    private static Target OfAnyKind(Target order, int place, Horizon horizon) => (place % 20) switch
    {
        0 or 1 => order with { Score = 4 * order.Score, Stereo = new() { MinConvergenceDeg = 20, MaxConvergenceDeg = 40 } },
        2 => order with { Start = horizon.Start, Repeat = new(10_800) },
        3 or 4 => order with { Score = 2 * order.Score, Start = horizon.Start, HalfLifeSeconds = 43_200, DeliverWithinSeconds = 2400 },
        5 or 6 => order with { QualityWeight = 0.5 },
        _ => order,
    };

    private static Mission Radar(Mission day) =>
        WithEach(day, satellite => satellite with { MinOffNadirDeg = 15, MaxOffNadirDeg = 40, MaxSquintDeg = 8, Duty = new(80, 5700) }) with
        {
            Planning = day.Planning with { StepSeconds = 5 },
            Targets = [.. day.Targets.Select(order => order with { MinElevationDeg = 30, MinSunElevationDeg = -90 })],
        };

    /// <summary>A square around each of thirty cities, among a thousand points.</summary>
    private static Mission Areas(Mission day)
    {
        static Target SquareAround(Target city, int place)
        {
            var sideDeg = 0.4 + (0.3 * (place % 5));
            var (west, south, east, north) = (city.Lon, city.Lat, city.Lon + sideDeg, city.Lat + sideDeg);
            return city with
            {
                Lat = 0,
                Lon = 0,
                SizeMegabytes = 0,
                DurationSeconds = 0,
                Score = 150 * sideDeg,
                SampleKm = 4,
                Area = new([[[[west, south], [east, south], [east, north], [west, north], [west, south]]]]),
            };
        }

        var camera = new Camera { FieldOfViewDeg = 2, PixelMicroradians = 1.4, MegabytesPerSecond = 120, MaxSweepSeconds = 60 };
        return WithEach(day, satellite => satellite with { Camera = camera }) with
        {
            Targets = [.. day.Targets.Take(30).Select(SquareAround), .. day.Targets.Skip(30).Take(1000)],
        };
    }

    /// <summary>Two slow relays and two stations, and a fifth of the orders due in ten minutes.</summary>
    private static Mission WithRelays(Mission day)
    {
        Station Relay(int number) => day.Stations[0] with
        {
            Id = $"relay-{number}",
            Lat = 0,
            Lon = 0,
            Score = 2,
            DownlinkMbps = 100,
            Kepler = new(day.Horizon.Start, 42_164.2, 0, 0.1, 0, 0, 20 + (123 * number)),
        };
        static Target Live(Target order) => order with { Score = 4 * order.Score, DeliverWithinSeconds = 600 };
        return day with
        {
            Satellites = [.. day.Satellites.Where((_, n) => n % 2 == 0)],
            Stations = [.. day.Stations.Take(2), Relay(0), Relay(1)],
            Targets = [.. day.Targets.Take(1500).Select((order, n) => n % 5 == 0 ? Live(order) : order)],
        };
    }

    /// <summary>
    /// Stations that are paid by the minute and booked hours ahead, with a budget that binds. Each has a rule of its own.
    /// </summary>
    private static Mission BoughtContacts(Mission day)
    {
        var start = day.Horizon.Start;
        Station Bought(Station free, int place) => free with
        {
            Score = 0,
            MaxContactSeconds = 420,
            Rates = [[5, 120], [12, 300], [25, 800]],
            Cost = new(PerContact: 5 * (place % 3), PerMinute: 3 + (2 * place)),
            Booking = new(LeadSeconds: 3600 * (1 + (place % 2))),
            Uplink = place != 1,
            DownlinkMbps = place == 2 ? 0 : free.DownlinkMbps,
            Offers = place != 3
                ? null
                : [.. Enumerable.Range(0, 8).Select(n => new Offer(start.AddHours(3 * n), start.AddHours((3 * n) + 2)))],
            Bookings = place != 0 ? null
                : [.. day.Satellites.Select((each, n) => new Booking(each.Id, start.AddMinutes(40 * n), start.AddMinutes((40 * n) + 7)))],
        };
        return WithEach(day, satellite => satellite with { Contact = new(EverySeconds: 28_800, Seconds: 120) { Command = true } }) with
        {
            Planning = day.Planning with { CostWeight = 0.05, ScorePerGigabyte = 0.2, BudgetPerDay = 3000 },
            Stations = [.. day.Stations.Select(Bought)],
        };
    }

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
