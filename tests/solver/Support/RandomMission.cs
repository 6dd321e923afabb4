using Orbitflow.Contracts;

namespace Orbitflow.Solver.Tests;

/// <summary>Seeded missions in which each rule is drawn often, at values that make it bind.</summary>
internal sealed class RandomMission(int seed)
{
    /// <summary>Where stations pay differently, every amount is a multiple of this, so that brute force can try them all.</summary>
    public const double UnitMegabytes = 200;

    private readonly Random random = new(seed);
    private bool paysUnevenly;
    private double seconds;

    /// <summary>Small enough for brute force.</summary>
    public Mission Tiny()
    {
        var stations = random.Next(3);
        return Draw(360, stepSeconds: 30, satellites: random.Next(1, 3), targets: 5 - stations, stations);
    }

    /// <summary>Large enough to use the backbone, rounded memory and several satellites at once.</summary>
    public Mission Small(int satellites = 4, int targets = 40) => Draw(900, stepSeconds: 10, satellites, targets, stations: 2);

    private Mission Draw(double horizonSeconds, double stepSeconds, int satellites, int targets, int stations)
    {
        (seconds, paysUnevenly) = (horizonSeconds, stations > 1 && Chance(0.5));
        var mission = Track.Mission(seconds, [.. Enumerable.Range(0, satellites).Select(Satellite)]) with
        {
            Planning = new()
            {
                StepSeconds = stepSeconds,
                SlewWeight = Pick(0, 0, 0.01, 0.3),
                LatencyWeight = paysUnevenly ? 0 : Pick(0, 0, 5, 40),
            },
            Targets = [.. Enumerable.Range(0, targets).Select(Target)],
            Stations = [.. Enumerable.Range(0, stations).Select(Station)],
        };
        return mission with
        {
            Pinned = Chance(0.2) ? [new() { Target = "t0", Satellite = Chance(0.3) ? "s0" : null }] : [],
            Forbidden = Chance(0.2) ? [new() { Target = "t1", Satellite = "s0" }]
                : stations > 0 && Chance(0.1) ? [new() { Station = "g0", Start = Track.At(Between(0, seconds)) }]
                : [],
        };
    }

    private Satellite Satellite(int n) => Track.Satellite($"s{n}", n * Between(5, 40)) with
    {
        MaxSlewDegPerSec = Pick(0.7, 1, 2, 4),
        SlewAccelDegPerSec2 = Chance(0.5) ? Between(0.05, 1) : null,
        SettleSeconds = Pick(0, 0, 3, 8),
        MaxTrackDegPerSec = Chance(0.3) ? Pick(0.8, 5) : null,
        MaxOffNadirDeg = Chance(0.3) ? Between(15, 30) : null,
        InitialPointing = Chance(0.2) ? [0, 0, 1] : null,
        MemoryMegabytes = paysUnevenly ? UnitMegabytes * random.Next(2, 5) : Pick(500, 777.7, 100_000),
        InitialMemoryMegabytes = Pick(0, 0, UnitMegabytes),
        DownlinkMbps = paysUnevenly ? 160 : Pick(33.3, 80, 400),
        Contact = Chance(0.3) ? new(Between(0.5, 0.9) * seconds, Pick(20, 35), Chance(0.3) ? Track.At(-50) : null) : null,
        Power = Chance(0.3) ? Power() : null,
        Outages = Chance(0.15) ? [Outage()] : [],
    };

    private Power Power() => new()
    {
        CapacityWattHours = 12,
        InitialWattHours = Between(7, 12),
        MinWattHours = 1,
        IdleWatts = 20,
        SolarWatts = Pick(20, 100),
        ImagingWatts = Pick(0, 600),
        DownlinkWatts = Pick(0, 200),
        SlewWatts = Pick(0, 100, 300),
    };

    private Target Target(int n) => Track.Target($"t{n}", Between(20, seconds - 60), Pick(0, 1, 2, 3.5, 9), Between(-1, 1)) with
    {
        MinElevationDeg = Between(60, 70),
        SizeMegabytes = paysUnevenly ? UnitMegabytes * random.Next(3) : Pick(0, 200, 241.73, Between(50, 450)),
        DurationSeconds = Pick(0, 0, 7, 20),
        Satellites = Chance(0.15) ? ["s0"] : null,
        End = Chance(0.1) ? Track.At(Between(1, seconds)) : null,
    };

    private Station Station(int n) => Track.Station($"g{n}", Between(60, seconds - 20)) with
    {
        Score = paysUnevenly ? 1 + (4 * n) : 3,
        MinElevationDeg = Between(52, 62),
        Antennas = n == 0 ? Pick(1, 1, 2) : 1,
        SetupSeconds = Pick(0, 15, 40),
        MinContactSeconds = Pick(0, 0, 25, 40),
        DownlinkMbps = !paysUnevenly && Chance(0.3) ? 50 : null,
        HorizonMask = Chance(0.2) ? [[90, 70], [270, 10]] : null,
        Outages = Chance(0.25) ? [Outage() with { Antenna = Chance(0.5) ? 1 : null }] : [],
    };

    private Outage Outage()
    {
        var start = Between(0, seconds);
        return new(Track.At(start), Chance(0.7) ? Track.At(start + Between(10, 80)) : null);
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private double Between(double least, double most) => Math.Round(least + (random.NextDouble() * (most - least)), 2);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
