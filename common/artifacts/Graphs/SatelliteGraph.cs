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

    /// <summary>Strips follow the record, and only if there are any, so a graph with none has the bytes it always had.</summary>
    [MemoryPackOnSerialized]
    private static void WriteStrips<TBufferWriter>(ref MemoryPackWriter<TBufferWriter> writer, ref SatelliteGraph? value)
        where TBufferWriter : IBufferWriter<byte>
    {
        if (value is { Strips.Length: > 0 })
        {
            writer.WritePackableArray(value.Strips);
        }
    }

    [MemoryPackOnDeserialized]
    private static void ReadStrips(ref MemoryPackReader reader, ref SatelliteGraph? value)
    {
        if (value is not null && reader.Remaining > 0)
        {
            value = value with { Strips = reader.ReadPackableArray<SweepStrip>()! };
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
