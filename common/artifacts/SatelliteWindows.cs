using System.Buffers;
using System.Runtime.InteropServices;
using MemoryPack;

namespace Orbitflow.Artifacts;

/// <summary>
/// What the access stage finds for one satellite. Times are seconds from the horizon's start.
/// Outages, forbidden entries and cancellations play no part, so those events leave it valid.
/// </summary>
/// <param name="Satellite">The satellite's id.</param>
/// <param name="Track">Where it is, so that later stages need not propagate it again.</param>
/// <param name="Targets">Ordered by site, then by start.</param>
/// <param name="Stations">Ordered by site, then by start.</param>
/// <param name="Eclipses">In time order, with any holes in the track; found only for a satellite with a battery.</param>
/// <param name="Warnings">Such as a decay, stale elements or an ephemeris that ends early.</param>
[MemoryPackable]
public sealed partial record SatelliteWindows(
    string Satellite, SampledTrack Track, AccessWindow[] Targets, AccessWindow[] Stations, Interval[] Eclipses, string[] Warnings)
{
    /// <summary>The windows of targets in a mode, by its number. A satellite with no modes has only mode 0.</summary>
    internal AccessWindow[] TargetsIn(int mode) => TargetsByMode.Length == 0 ? Targets : TargetsByMode[mode];

    /// <summary>
    /// For a satellite with modes, the windows of targets in each, by the order of their names. <see cref="Targets"/> joins them.
    /// </summary>
    [MemoryPackIgnore]
    internal AccessWindow[][] TargetsByMode { get; init; } = [];

    /// <summary>
    /// Later pieces and modes follow the record only if there are any, so windows with neither have the bytes they always had.
    /// </summary>
    [MemoryPackOnSerialized]
    private static void WriteExtras<TBufferWriter>(ref MemoryPackWriter<TBufferWriter> writer, ref SatelliteWindows? value)
        where TBufferWriter : IBufferWriter<byte>
    {
        if (value is { Track.Later.Count: > 0 } or { TargetsByMode.Length: > 0 })
        {
            writer.WritePackableArray(value.Track.Later.ToArray());
        }

        foreach (var windows in value?.TargetsByMode ?? [])
        {
            writer.WriteUnmanagedArray(windows);
        }
    }

    [MemoryPackOnDeserialized]
    private static void ReadExtras(ref MemoryPackReader reader, ref SatelliteWindows? value)
    {
        if (value is not null && reader.Remaining > 0)
        {
            value = value with { Track = value.Track with { Later = reader.ReadPackableArray<SampledTrack>()! } };
        }

        while (value is not null && reader.Remaining > 0)
        {
            value = value with { TargetsByMode = [.. value.TargetsByMode, reader.ReadUnmanagedArray<AccessWindow>()!] };
        }
    }
}

/// <summary>A stretch in which every limit of a site holds. <paramref name="Site"/> indexes the mission's targets or stations.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)] // Padding would be stored too, and equal windows would hash apart.
public readonly record struct AccessWindow(int Site, double StartSeconds, double EndSeconds);

public readonly record struct Interval(double StartSeconds, double EndSeconds);
