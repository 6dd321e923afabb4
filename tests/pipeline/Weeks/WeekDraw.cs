namespace Orbitflow.Tests;

/// <summary>Draws each rule of a simulated week's mission at random. A new rule belongs here.</summary>
internal sealed class WeekDraw(Random random)
{
    private static readonly Dictionary<string, ImagingMode> Modes = new()
    {
        ["fine"] = new() { DurationSeconds = 20, SizeMegabytes = 400, ImagingWatts = 300, MaxOffNadirDeg = 50 },
        ["plain"] = new(),
    };

    public Mission Mission()
    {
        var tiny = Tiny.Mission(targets: 0, hours: FlightTeam.HorizonHours);
        var relay = tiny.Stations[1] with { Id = "relay", Lat = 0, Lon = 0, Score = 1, DownlinkMbps = 16, Uplink = Chance(50) };
        var isBought = Chance(50);
        var stations = isBought
            ? [Bought(tiny.Stations[0], bookedPercent: 25), Bought(tiny.Stations[1], bookedPercent: 90)]
            : tiny.Stations;
        var planning = isBought
            ? tiny.Planning with { CostWeight = 0.05, ScorePerGigabyte = 1, BudgetPerDay = Pick<double?>(null, 300, 700) }
            : tiny.Planning;
        return tiny with
        {
            Planning = planning with { StepSeconds = Pick(20, 30, 17, 22.5, 45), FreezeSeconds = Pick(0, 45, 300, 300, 900) },
            Satellites = [.. Enumerable.Range(0, Pick(2, 2, 3)).Select(number => Satellite($"S{number}", number))],
            Stations = [.. stations, .. Chance(35) ? [relay with { Kepler = new(Tiny.Start, 42_164, 0, 0, 0, 0, 0) }] : (Station[])[]],
            Clouds = OrderBook.Clouds(random, Tiny.Start),
            Customers = Chance(50) ? [new() { Id = "limited", MaxImagesPerDay = Pick(2, 6) }] : null,
        };
    }

    public Satellite Satellite(string id, int plane)
    {
        var plain = Tiny.Mission(satellites: plane + 1).Satellites[plane];
        return plain with
        {
            Id = id,
            SettleSeconds = Pick(0, 2, 5),
            SlewAccelDegPerSec2 = Chance(70) ? 0.5 : null,
            InitialMemoryMegabytes = Pick(0, 0, 700),
            Uplink = Chance(65) ? new(Pick(20, 60, 95)) { AnyAttitude = Chance(35) ? true : null } : null,
            SteeredAntenna = Chance(40) ? true : null,
            Power = Chance(60) ? plain.Power with { CapacityWattHours = Pick(60, 120) } : null,
            Duty = Chance(35) ? new(Pick(60, 150), 3000) : null,
            Contact = Chance(60) ? plain.Contact with { Command = Chance(30) ? true : null } : null,
            Camera = Chance(60) ? OrderBook.Camera : null,
            Attitude = Chance(50)
                ? new() { Rest = Pick(RestPointing.Nadir, RestPointing.Sun), SunKeepOutDeg = Pick(0, 45), BusySolarShare = 0.8 } : null,
            Modes = id == "S0" || Chance(30) ? Modes : null,
            ModeChangeSeconds = Pick<double?>(null, 90),
        };
    }

    public Target Order(string id, DateTimeOffset now) =>
        Unpromised(id, now) is var order && order.Area is null && Chance(25) ? order with { Guaranteed = true } : order;

    private Target Unpromised(string id, DateTimeOffset now) =>
        (Chance(50) ? OrderBook.Order(id, random) : Tiny.Target(id, random)) with
        {
            Start = now,
            End = now.AddHours(16),
            Customer = Pick("limited", "unlisted", null),
            Modes = Chance(15) ? new Dictionary<string, double> { ["fine"] = 1, ["plain"] = 0.5 } : null,
        };

    public SatelliteTask Task(string id, DateTimeOffset now) => new()
    {
        Id = id,
        DurationSeconds = Pick(45, 300),
        Start = now.AddMinutes(Pick(10, 120)),
        End = now.AddHours(Pick(3, 20)),
        Repeat = Chance(40) ? new(4 * 3600) : null,
        Pointing = Pick(Enum.GetValues<TaskPointing>()),
        Light = Pick<TaskLight?>(null, TaskLight.Sunlit, TaskLight.Eclipse),
        Watts = 40,
        Score = Pick<double?>(null, 6),
    };

    /// <summary>Most of the time from now on, for three days.</summary>
    public Offer[] Offers(DateTimeOffset now) =>
        [.. Enumerable.Range(0, 24).Where(_ => Chance(80)).Select(n => new Offer(now.AddHours(3 * n), now.AddHours(3 * (n + 1))))];

    public ExclusionZone Zone(string id)
    {
        var (west, south) = (random.Next(-180, 100), random.Next(-70, 20));
        var (east, north) = (west + 80, south + 50);
        var area = new AreaShape([[[[west, south], [east, south], [east, north], [west, north], [west, south]]]]);
        return new() { Id = id, Bans = Pick(ZoneBan.Ground, ZoneBan.Overflight), Area = area };
    }

    public bool Chance(int percent) => random.Next(100) < percent;

    public T Pick<T>(params IReadOnlyList<T> entries) => entries[random.Next(entries.Count)];

    private Station Bought(Station free, int bookedPercent) => free with
    {
        Cost = new(Pick(0, 4), Pick(0, 1, 2)),
        Booking = Chance(bookedPercent) ? new(Pick(1800, 3600), Pick<double?>(null, 300)) : null,
        Rates = Chance(50) ? [[8, 12], [14, 20], [25, 40]] : null,
        MaxContactSeconds = Chance(40) ? 240 : null,
        DownlinkMbps = Chance(8) ? 0 : null,
    };
}
