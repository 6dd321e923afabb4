using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>Writes what changes through the horizon, as flat lists of pairs.</summary>
internal static class Curves
{
    /// <summary>An orbit's direction follows a great circle in TEME, so the page can fill in between samples this far apart.</summary>
    public static double TrackStepSeconds(Horizon horizon) => horizon.DurationSeconds / Math.Ceiling(horizon.DurationSeconds / 300);

    /// <summary>Right ascension and declination in hundredths of a degree; nulls where there is no position.</summary>
    public static void WriteTrack(Utf8JsonWriter json, string name, Horizon horizon, Func<double, Vec3?> temeAt)
    {
        var step = TrackStepSeconds(horizon);
        json.WriteStartArray(name);
        for (var sample = 0; sample <= Math.Round(horizon.DurationSeconds / step); sample++)
        {
            if (temeAt(sample * step) is { } position)
            {
                json.WriteRoundedValue(100 * double.RadiansToDegrees(Math.Atan2(position.Y, position.X)), 0);
                json.WriteRoundedValue(100 * double.RadiansToDegrees(Math.Asin(position.Unit().Z)), 0);
            }
            else
            {
                json.WriteNullValue();
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
    }

    /// <summary>Seconds and megabytes at each corner.</summary>
    public static void WriteMemory(Utf8JsonWriter json, MemoryLog memory, Horizon horizon)
    {
        json.WriteStartArray("memory");
        WritePoint(json, 0, memory.InitialMegabytes);
        foreach (var change in memory.Changes.Where(change => change.FromMegabytes != change.ToMegabytes))
        {
            WritePoint(json, change.StartSeconds, change.FromMegabytes);
            WritePoint(json, change.EndSeconds, change.ToMegabytes);
        }

        WritePoint(json, horizon.DurationSeconds, memory.FinalMegabytes);
        json.WriteEndArray();
    }

    /// <summary>Seconds and watt-hours at each corner.</summary>
    public static void WriteBattery(Utf8JsonWriter json, BatteryLog? battery)
    {
        if (battery?.Levels is not { } levels)
        {
            return;
        }

        json.WriteStartArray("battery");
        for (var index = 0; index < levels.Count; index++)
        {
            if (index == 0 || index == levels.Count - 1 || !(Math.Abs(Slope(index) - Slope(index + 1)) < 1e-9))
            {
                WritePoint(json, levels[index].Seconds, levels[index].WattHours);
            }
        }

        json.WriteEndArray();

        double Slope(int to) => (levels[to].WattHours - levels[to - 1].WattHours) / (levels[to].Seconds - levels[to - 1].Seconds);
    }

    private static void WritePoint(Utf8JsonWriter json, double seconds, double value)
    {
        json.WriteRoundedValue(seconds, 1);
        json.WriteRoundedValue(value);
    }
}
