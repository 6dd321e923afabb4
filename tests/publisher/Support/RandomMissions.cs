using Orbitflow.Contracts;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

internal static class RandomMissions
{
    /// <summary>The equator's two satellites with more targets than they can take, and every kind of limit on some of them.</summary>
    public static Mission Crowded(int seed)
    {
        var random = new Random(seed);
        bool Chance(double share) => random.NextDouble() < share;
        Target NextTarget(int number) => TargetUnder($"t{number}", random.Next(0, 1800), random.Next(1, 10)) with
        {
            Lat = (random.NextDouble() * 7) - 3.5,
            MinElevationDeg = random.Next(55, 75),
            SizeMegabytes = 100 * random.Next(1, 4),
            DurationSeconds = Chance(0.5) ? 0 : random.Next(1, 60),
            MinSunElevationDeg = Chance(0.2) ? 65 : 0,
            End = Chance(0.1) ? At(random.Next(1, 1800)) : null,
            Satellites = Chance(0.1) ? [] : null,
        };
        Satellite Equip(Satellite satellite) => satellite with
        {
            MaxSlewDegPerSec = 1,
            SettleSeconds = 10,
            MaxOffNadirDeg = 28,
            MemoryMegabytes = seed % 3 == 0 ? 1000 : 8000,
            Power = seed % 3 == 1
                ? new() { CapacityWattHours = 10, InitialWattHours = 4, SolarWatts = 10, SlewWatts = 100, ImagingWatts = 100 }
                : null,
            Outages = [new(At(500), At(700))],
        };
        return Equator.Mission with
        {
            Satellites = [Equip(A), Equip(B)],
            Targets = [.. Enumerable.Range(0, 120).Select(NextTarget)],
            Forbidden = [new() { Target = "t1" }, new() { Target = "t2" }],
        };
    }
}
