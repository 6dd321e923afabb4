namespace Orbitflow.Tests;

/// <summary>The tiny mission with every kind of order and link.</summary>
internal static class OrderBook
{
    public static Camera Camera { get; } =
        new() { FieldOfViewDeg = 10, PixelMicroradians = 2, MegabytesPerSecond = 4, MaxSweepSeconds = 80, RollStepDeg = 10 };

    public static Mission Mission(Random random, double hours)
    {
        var tiny = Tiny.Mission(satellites: 3, targets: 0, hours: hours);
        var relay = tiny.Stations[1]
            with
        { Id = "relay", Lat = 0, Lon = 0, Score = 1, DownlinkMbps = 16, Kepler = new(Tiny.Start, 42_164, 0, 0, 0, 0, 0) };
        return tiny with
        {
            Satellites =
            [
                tiny.Satellites[0] with { Camera = Camera, Duty = new(150, 3000) },
                tiny.Satellites[1] with { Camera = Camera, SteeredAntenna = true, Uplink = random.Next(2) == 0 ? new(60) : null },
                tiny.Satellites[2] with { Uplink = new(60) },
            ],
            Stations = [.. tiny.Stations, relay],
            Targets = [.. Enumerable.Range(0, 40).Select(number => Order($"T{number}", random))],
            Clouds = Clouds(random, Tiny.Start),
        };
    }

    public static Target Order(string id, Random random)
    {
        var order = Tiny.Target(id, random) with
        {
            Start = Tiny.Start,
            Repeat = random.Next(3) == 0 ? new(3600 * random.Next(2, 9)) : null,
            DeliverWithinSeconds = random.Next(4) == 0 ? 600 * random.Next(1, 8) : null,
            MaxCloudPercent = random.Next(4) == 0 ? 60 : null,
            CloudWeight = random.Next(4) == 0 ? 0.5 : null,
            QualityWeight = random.Next(4) == 0 ? 0.5 : null,
        };
        return random.Next(6) switch
        {
            0 => Area(order),
            1 or 2 => order with { Stereo = new() { Views = random.Next(2, 4), MaxSecondsApart = 300 * random.Next(1, 4) }, Score = 12 },
            _ => order,
        };
    }

    public static Target Area(Target order)
    {
        var (west, south) = (Math.Min(order.Lon, 170), order.Lat);
        return order with
        {
            Lat = 0,
            Lon = 0,
            SizeMegabytes = 0,
            DurationSeconds = 0,
            Score = 40,
            MinElevationDeg = 40,
            Area = new([[[[west, south], [west + 8, south], [west + 8, south + 6], [west, south + 6], [west, south]]]]),
            SampleKm = 40,
        };
    }

    public static CloudForecast Clouds(Random random, DateTimeOffset from)
    {
        double[][] points =
            [.. from lat in (int[])[-60, -20, 20, 60] from lon in (int[])[-150, -90, -30, 30, 90, 150] select new double[] { lat, lon }];
        double[] Row() => [.. points.Select(_ => (double)random.Next(101))];
        return new() { ReachKm = 6000, Times = [from, from.AddHours(8)], Points = points, Percent = [Row(), Row()] };
    }
}
