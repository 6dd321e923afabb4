using Orbitflow.Contracts;

namespace Orbitflow.Solver.Tests;

/// <summary>Seeded missions with every kind of order, sensor and link, drawn often and at values that make them bind.</summary>
internal sealed class RandomOrders(int seed)
{
    private static readonly Camera Camera = new()
    {
        FieldOfViewDeg = 8,
        PixelMicroradians = 2,
        MegabytesPerSecond = 5,
        RollStepDeg = 6,
        MaxSweepSeconds = 60,
    };

    private readonly Random random = new(seed);

    /// <summary>Small enough for brute force.</summary>
    public Mission Tiny()
    {
        var mission = new RandomMission(seed).Tiny();
        return WithOrders(mission with { Targets = [.. mission.Targets.Take(3)], Stations = [.. mission.Stations.Take(1)] });
    }

    public Mission Small(int satellites = 4, int targets = 30) => WithOrders(new RandomMission(seed).Small(satellites, targets));

    private Mission WithOrders(Mission mission)
    {
        var seconds = mission.Horizon.DurationSeconds;
        var areaEvery = Chance(0.3) ? 8 : 0;
        return mission with
        {
            Satellites = [.. mission.Satellites.Select(Sensor)],
            Stations = [.. mission.Stations.Select(station => Chance(0.2) ? Relay(station, seconds) : station)],
            Targets = [.. mission.Targets.Select((order, n) => areaEvery > 0 && n % areaEvery == 0 ? Area(order, seconds) : Order(order))],
            Clouds = new()
            {
                ReachKm = 2000,
                Times = [Track.Start, Track.At(seconds)],
                Points = [[0, Track.Target("", 0).Lon], [0, Track.Target("", seconds / 2).Lon], [0, Track.Target("", seconds).Lon]],
                Percent = [.. Enumerable.Range(0, 2).Select(_ => new[] { Between(0, 100), Between(0, 100), Between(0, 100) })],
            },
        };
    }

    private Satellite Sensor(Satellite satellite) => satellite with
    {
        Camera = Chance(0.9) ? Camera : null,
        SteeredAntenna = Chance(0.35) ? true : null,
        Duty = Chance(0.25) ? new(Pick(10, 25, 65), Pick(100, 200)) : null,
        MinOffNadirDeg = Chance(0.1) ? 5 : null,
        LookSide = Chance(0.1) ? Pick(LookSide.Left, LookSide.Right) : null,
        MaxSquintDeg = Chance(0.1) ? Between(10, 25) : null,
    };

    /// <summary>It is always in view, so it is open only for a while.</summary>
    private Station Relay(Station station, double seconds)
    {
        var opens = Between(0, seconds - 100);
        return station with
        {
            Lat = 0,
            Lon = 0,
            HorizonMask = null,
            Kepler = new(Track.Start, 42_164, 0, 0, 0, 0, 110),
            MaxRangeKm = Chance(0.3) ? 35_680 : null,
            Start = Track.At(opens),
            End = Track.At(opens + (seconds / 3)),
        };
    }

    private Target Order(Target target) => Terms(target) with
    {
        MinElevationDeg = target.MinElevationDeg - Pick(0, 10),
        Stereo = Chance(0.3) ? Stereo() : null,
        MaxGsdMeters = Chance(0.1) ? 1.1 : null,
        RadiusKm = Chance(0.1) ? 37 : null,
        MaxOffNadirDeg = Chance(0.1) ? Between(15, 30) : null,
        LookSide = Chance(0.1) ? Pick(LookSide.Left, LookSide.Right) : null,
        LocalHours = Chance(0.1) ? [Between(18.7, 20), 23] : null,
    };

    private Stereo Stereo() => new()
    {
        Views = Pick(2, 2, 3),
        MinConvergenceDeg = Pick(3, 15),
        MaxConvergenceDeg = Pick(20, 45),
        MaxSecondsApart = Pick(45, 600),
        MaxScaleRatio = Chance(0.2) ? 1.1 : null,
    };

    /// <summary>Its time and its rolls are few, or idle sweeps would be too many to try.</summary>
    private Target Area(Target target, double seconds)
    {
        var overhead = Between(70, seconds - 70);
        var (west, east) = (Track.Target("", overhead - 30).Lon, Track.Target("", overhead + 30).Lon);
        var (south, north) = (Between(-0.8, -0.1), Between(0.1, 0.8));
        return Terms(target) with
        {
            Lat = 0,
            Lon = 0,
            SizeMegabytes = 0,
            DurationSeconds = 0,
            Score = 10,
            Area = new([[[[west, south], [east, south], [east, north], [west, north], [west, south]]]]),
            SampleKm = 25,
            MaxImages = Pick(1, 2),
            MaxOffNadirDeg = 7,
            Start = Track.At(overhead - 65),
            End = Track.At(overhead + 65),
        };
    }

    private Target Terms(Target target) => target with
    {
        Start = Track.Start,
        Repeat = Chance(0.25) ? new(Pick(70, 100), Chance(0.4) ? 50 : null) : null,
        DeliverWithinSeconds = Chance(0.3) ? Pick(60, 120, 250) : null,
        HalfLifeSeconds = Chance(0.2) ? Pick(60, 500) : null,
        QualityWeight = Chance(0.2) ? 1 : null,
        CloudWeight = Chance(0.2) ? 0.8 : null,
        MaxCloudPercent = Chance(0.15) ? 50 : null,
    };

    private bool Chance(double share) => random.NextDouble() < share;

    private double Between(double least, double most) => Math.Round(least + (random.NextDouble() * (most - least)), 2);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
