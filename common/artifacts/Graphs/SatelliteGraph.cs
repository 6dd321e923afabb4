using System.Buffers;
using System.Numerics;
using MemoryPack;

namespace Orbitflow.Artifacts;

/// <summary>
/// One satellite's opportunities on the planning grid. Pointings are TEME unit vectors. Slew edges are not stored, since a
/// dense deck has hundreds of millions: they follow from the pointings and each node's backbone step.
/// </summary>
/// <param name="Satellite">The satellite's id.</param>
/// <param name="InitialPointing">The start node's pointing.</param>
/// <param name="Images">Image nodes, ordered by step.</param>
/// <param name="Passes">Runs of downlink nodes.</param>
/// <param name="Eclipses">As in <see cref="SatelliteWindows"/>.</param>
[MemoryPackable]
public sealed partial record SatelliteGraph(
    string Satellite, Vector3 InitialPointing, ImageNodes Images, Pass[] Passes, Interval[] Eclipses)
{
    /// <summary>Where it can sweep areas.</summary>
    [MemoryPackIgnore]
    public SweepStrip[] Strips { get; init; } = [];

    [MemoryPackIgnore]
    public int NodeCount => Images.Steps.Length + Passes.Sum(pass => pass.Pointings.Length) + Strips.Sum(strip => strip.Pointings.Length);

    /// <summary>Each image node's mode, numbered in the order of the satellite's names. Empty if it has no modes.</summary>
    [MemoryPackIgnore]
    internal byte[] ImageModes { get; init; } = [];

    /// <summary>The same for each strip.</summary>
    [MemoryPackIgnore]
    internal byte[] StripModes { get; init; } = [];

    internal int ModeOfImage(int node) => ImageModes.Length == 0 ? 0 : ImageModes[node];

    internal int ModeOfStrip(int strip) => StripModes.Length == 0 ? 0 : StripModes[strip];

    /// <summary>Strips and modes follow the record only if there are any, so a graph with neither has the bytes it always had.</summary>
    [MemoryPackOnSerialized]
    private static void WriteExtras<TBufferWriter>(ref MemoryPackWriter<TBufferWriter> writer, ref SatelliteGraph? value)
        where TBufferWriter : IBufferWriter<byte>
    {
        if (value is { Strips.Length: > 0 } or { ImageModes.Length: > 0 })
        {
            writer.WritePackableArray(value.Strips);
        }

        if (value is { ImageModes.Length: > 0 } or { StripModes.Length: > 0 })
        {
            writer.WriteUnmanagedArray(value.ImageModes);
            writer.WriteUnmanagedArray(value.StripModes);
        }
    }

    [MemoryPackOnDeserialized]
    private static void ReadExtras(ref MemoryPackReader reader, ref SatelliteGraph? value)
    {
        if (value is not null && reader.Remaining > 0)
        {
            value = value with { Strips = reader.ReadPackableArray<SweepStrip>()! };
        }

        if (value is not null && reader.Remaining > 0)
        {
            value = value with { ImageModes = reader.ReadUnmanagedArray<byte>()!, StripModes = reader.ReadUnmanagedArray<byte>()! };
        }
    }
}

/// <summary>Image nodes as parallel arrays, which compress far better than rows.</summary>
/// <param name="Targets">Indexes into the mission's targets.</param>
/// <param name="Steps">The grid step on which each image starts.</param>
/// <param name="StartPointings">The line of sight as each image starts.</param>
/// <param name="EndPointings">The same as each ends. Empty when every image is instantaneous.</param>
/// <param name="BackboneSteps">The step from which every node can be reached, so that one edge to the backbone stands for all.</param>
[MemoryPackable]
public sealed partial record ImageNodes(int[] Targets, int[] Steps, Vector3[] StartPointings, Vector3[] EndPointings, int[] BackboneSteps)
{
    public Vector3 EndPointing(int node) => EndPointings.Length == 0 ? StartPointings[node] : EndPointings[node];
}

/// <summary>Consecutive grid moments between which a station stays in view and can be tracked.</summary>
/// <param name="Station">Indexes the mission's stations.</param>
/// <param name="FirstStep">The grid step of the first moment.</param>
/// <param name="Pointings">The line of sight at each moment.</param>
/// <param name="BackboneSteps">As in <see cref="ImageNodes"/>, for a contact that ends at each moment.</param>
[MemoryPackable]
public sealed partial record Pass(int Station, int FirstStep, Vector3[] Pointings, int[] BackboneSteps)
{
    [MemoryPackIgnore]
    public int LastStep => FirstStep + Pointings.Length - 1;
}
