using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>The changes to the mission <c>day</c> that make the rules of the spacecraft bind.</summary>
internal static class SpacecraftKinds
{
    /// <summary>A rest in the Sun that the battery needs, a keep-out, three kinds of task, and a zone of each kind.</summary>
    public static Mission Housekeeping(Mission day)
    {
        static AreaShape Box(double west, double south, double east, double north) =>
            new([[[[west, south], [east, south], [east, north], [west, north], [west, south]]]]);
        var start = day.Horizon.Start;
        var power = new Power
        {
            CapacityWattHours = 200,
            MinWattHours = 80,
            IdleWatts = 35,
            ImagingWatts = 160,
            DownlinkWatts = 100,
            SlewWatts = 30,
            SolarWatts = 100,
        };
        var attitude = new Attitude { Rest = RestPointing.Sun, SunKeepOutDeg = 35, BusySolarShare = 0.4 };
        var stars = new SatelliteTask { Id = "stars", DurationSeconds = 90, Pointing = TaskPointing.Zenith, Light = TaskLight.Eclipse };
        var burns = day.Satellites.Take(4).Select((satellite, n) => new SatelliteTask
        {
            Id = $"burn-{n}",
            Satellites = [satellite.Id],
            DurationSeconds = 240,
            Pointing = TaskPointing.Forward,
            Start = start.AddHours(3 + (5 * n)),
            End = start.AddHours(3 + (5 * n)).AddSeconds(240),
        });
        return day with
        {
            Satellites = [.. day.Satellites.Select(satellite => satellite with { Power = power, Attitude = attitude })],
            Tasks =
            [
                .. burns,
                stars with { Start = start, Repeat = new(28_800) },
                new() { Id = "diffuser", DurationSeconds = 45, Pointing = TaskPointing.Sun, Light = TaskLight.Sunlit, Score = 5 },
            ],
            Zones =
            [
                new() { Id = "radiation", Bans = ZoneBan.Overflight, Area = Box(-80, -40, 0, -10) },
                new() { Id = "licence", Bans = ZoneBan.Ground, Area = Box(72, 18, 80, 26) },
            ],
        };
    }

    /// <summary>
    /// A radar with three modes and a duty limit. A third of the orders take only the finest, and the rest pay less for others.
    /// </summary>
    public static Mission Modes(Mission day)
    {
        Dictionary<string, ImagingMode> modes = new()
        {
            ["fine"] = new() { DurationSeconds = 10, SizeMegabytes = 2500, MinOffNadirDeg = 18 },
            ["medium"] = new() { DurationSeconds = 5, SizeMegabytes = 1000, MinOffNadirDeg = 12, MaxSquintDeg = 8 },
            ["coarse"] = new() { DurationSeconds = 3, SizeMegabytes = 300, MaxSquintDeg = 8, LookSide = LookSide.Left },
        };
        Dictionary<string, double>[] shares =
            [new() { ["fine"] = 1 }, new() { ["fine"] = 1, ["medium"] = 0.75 },
                new() { ["fine"] = 1, ["medium"] = 0.85, ["coarse"] = 0.5 }];
        return day with
        {
            Satellites =
            [
                .. day.Satellites.Select(
                    each => each with { Modes = modes, ModeChangeSeconds = 25, MaxOffNadirDeg = 35, Duty = new(98, 5700) }),
            ],
            Targets =
                [.. day.Targets.Select((order, n) => order with { MinElevationDeg = 35, MinSunElevationDeg = -90, Modes = shares[n % 3] })],
        };
    }
}
