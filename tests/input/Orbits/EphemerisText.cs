using Orbitflow.Orbits;
using static System.FormattableString;
using States = System.Collections.Generic.IEnumerable<(System.DateTimeOffset Time, Orbitflow.Orbits.OrbitState State)>;

namespace Orbitflow.Input.Tests.Orbits;

/// <summary>Writes states in the layouts that are not CCSDS's. The times given are UTC, and no frame is turned.</summary>
internal static class EphemerisText
{
    public static string Sp3(States states, bool hasVelocities = true, string clock = "GPS", double secondsAhead = 18, string ids = "L01")
    {
        string Vector(char kind, string id, Vec3 vector) =>
            Invariant($"{kind}{id}{vector.X,14:F6}{vector.Y,14:F6}{vector.Z,14:F6} 999999.999999\n");
        string Epoch(DateTimeOffset time) =>
            Invariant($"{time.Year} {time.Month,2} {time.Day,2} {time.Hour,2} {time.Minute,2} {time.Second,11:F8}");
        var epochs = states.Select(each => $"*  {Epoch(each.Time.AddSeconds(secondsAhead))}\n" + string.Concat(ids.Split(' ').Select(id =>
            Vector('P', id, each.State.PositionKm) + (hasVelocities ? Vector('V', id, each.State.VelocityKmPerSec * 10_000) : ""))));
        return $"#c{(hasVelocities ? 'V' : 'P')}{Epoch(states.First().Time.AddSeconds(secondsAhead))} "
            + $"{states.Count(),7} ORBIT IGS20 FIT TEST\n"
            + $"%c L  cc {clock} ccc cccc\n%c cc cc ccc ccc cccc\n/* made up\n{string.Concat(epochs)}EOF\n";
    }

    public static string Stk(States states, string keywords = "CoordinateSystem J2000", double unitsPerKm = 1000, bool hasVelocities = true)
    {
        var epoch = states.First().Time;
        var rows = states.Select(each => Invariant($"{(each.Time - epoch).TotalSeconds:e9} {Numbers(each.State.PositionKm * unitsPerKm)} ")
            + (hasVelocities ? Numbers(each.State.VelocityKmPerSec * unitsPerKm) : "") + "\n");
        return Invariant($"stk.v.12.0\n\nBEGIN Ephemeris\nScenarioEpoch {epoch:d MMM yyyy HH:mm:ss.ffffff}\n")
            + $"CentralBody Earth\n{keywords}\n"
            + $"EphemerisTimePos{(hasVelocities ? "Vel" : "")}\n{string.Concat(rows)}END Ephemeris\n";
    }

    public static string Starlink(States states)
    {
        var covariance = string.Concat(Enumerable.Repeat(string.Join(' ', Enumerable.Repeat("1.0e-07", 7)) + "\n", 3));
        var rows = states.Select(each => Invariant($"{each.Time:yyyy}{each.Time.DayOfYear:000}{each.Time:HHmmss.fff} ")
            + $"{Numbers(each.State.PositionKm)} {Numbers(each.State.VelocityKmPerSec)}\n{covariance}");
        return Invariant($"created:2026-06-20 23:00:00 UTC\nephemeris_start:{states.First().Time:yyyy-MM-dd HH:mm:ss} UTC step_size:60\n")
            + $"ephemeris_source:blend\nUVW\n{string.Concat(rows)}";
    }

    public static string Planet(string id, DateTimeOffset time, OrbitState state)
    {
        var seconds = (time - new DateTimeOffset(2000, 1, 1, 12, 0, 0, TimeSpan.Zero)).TotalSeconds + 69.184;
        return Invariant($"{id} {seconds:F6} {Numbers(state.PositionKm * 1000)} {Numbers(state.VelocityKmPerSec * 1000)} 40.0 60.0\n");
    }

    private static string Numbers(Vec3 vector) => Invariant($"{vector.X:F9} {vector.Y:F9} {vector.Z:F9}");
}
