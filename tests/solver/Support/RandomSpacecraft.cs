using Orbitflow.Contracts;

namespace Orbitflow.Solver.Tests;

/// <summary>Gives a mission attitudes, modes, tasks and zones, each drawn often and at values that make it bind.</summary>
internal sealed class RandomSpacecraft(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Small enough for brute force. Every other has orders of all kinds.</summary>
    public Mission Tiny()
    {
        var mission = seed % 2 == 0 ? new RandomOrders(seed).Tiny() : new RandomMission(seed).Tiny();
        mission = Chance(0.4) ? WithZones(mission) : mission;
        mission = Chance(0.6) ? mission with { Satellites = [.. mission.Satellites.Select(WithAttitude)] } : mission;
        mission = Chance(0.5) ? WithModes(mission) : mission;
        return Chance(0.5) ? mission with { Tasks = [Task((int)mission.Horizon.DurationSeconds, mission.Planning.StepSeconds)] } : mission;
    }

    private Satellite WithAttitude(Satellite satellite) => satellite with
    {
        MaxSlewDegPerSec = satellite.MaxSlewDegPerSec * Pick(1, 2),
        Attitude =
            new() { Rest = Pick(RestPointing.Nadir, RestPointing.Sun), SunKeepOutDeg = Pick(0, 50, 60), BusySolarShare = Pick(1, 0.3) },
    };

    private Mission WithModes(Mission mission)
    {
        Satellite Equipped(Satellite satellite, int number) => number > 0 && Chance(0.3) ? satellite : satellite with
        {
            ModeChangeSeconds = Pick(0, 45, 100),
            Modes = new Dictionary<string, ImagingMode>
            {
                ["fine"] = new() { DurationSeconds = Pick(7, 20), SizeMegabytes = 400, ImagingWatts = 300, MaxOffNadirDeg = Pick(12, 25) },
                ["wide"] = new() { SizeMegabytes = Pick<double?>(200, null), MaxSquintDeg = Pick<double?>(null, 15) },
            },
        };
        Dictionary<string, double> Shares() => Pick<Dictionary<string, double>>(
            null, new() { ["fine"] = 1 }, new() { ["wide"] = 1 }, new() { ["fine"] = 1, ["wide"] = 0.6 });
        return mission with
        {
            Satellites = [.. mission.Satellites.Select(Equipped)],
            Targets = [.. mission.Targets.Select(order => order with { Modes = order.Area is null ? Shares() : new() { ["wide"] = 0.8 } })],
        };
    }

    private SatelliteTask Task(int horizonSeconds, double stepSeconds)
    {
        var startSeconds = Math.Floor(random.Next(horizonSeconds / 4, horizonSeconds * 2 / 3) / stepSeconds) * stepSeconds;
        return new()
        {
            Id = "job",
            DurationSeconds = Pick(10, 25),
            Satellites = Chance(0.5) ? ["s0"] : null,
            Start = Track.At(startSeconds),
            End = Track.At(Math.Min(horizonSeconds, startSeconds + Pick(25, 95))),
            Pointing = Pick(TaskPointing.Nadir, TaskPointing.Nadir, TaskPointing.Forward, TaskPointing.Backward, TaskPointing.Sun),
            Light = Pick<TaskLight?>(null, null, TaskLight.Sunlit, TaskLight.Eclipse),
            Watts = Pick(0, 300),
            Score = Pick<double?>(null, 1.5, 6),
        };
    }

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

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
