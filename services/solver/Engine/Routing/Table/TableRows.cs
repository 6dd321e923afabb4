using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// The memory behind a <see cref="CostToGoTable"/>, reused from one fill to the next. Where returns are forbidden, a node's row has
/// three parts: the best value, the request that it goes to next, and the best value that goes elsewhere.
/// </summary>
internal sealed class TableRows
{
    /// <summary>Differs from every request, and from <see cref="Node.None"/>.</summary>
    public const int NoRequest = -2;

    /// <summary>Stands for the request of a node that may come again, and so differs from any that a row can hold.</summary>
    public const int AnyRequest = -3;

    private float[] cells = [];
    private float[] backbone = [];

    // The backbone again, with each entry's turn from the rest paid for. It is kept only while such turns have a cost.
    private float[] backboneFromRest = [];
    private bool chargesRest;

    // The ceiling, two rows of scratch, then the gathered row's three parts, each followed by an impossible row for a shift to read.
    private float[] work = [];

    // One part for a backbone, then three for a node's row.
    private float[] drained = [];
    private int rowLength;
    private int levelCount;

    // Where not all are kept, rows and groups go round a ring.
    private int rowMask;
    private int groupMask;

    public int Width { get; private set; }

    public nuint Lanes => (nuint)Width;

    /// <summary>Zero up to the top level, and impossible above it.</summary>
    public ref float Ceiling => ref MemoryMarshal.GetArrayDataReference(work);

    public ref float Scratch => ref work[Width];

    /// <param name="live">The nodes to be filled in.</param>
    /// <param name="topLevel">The highest memory level.</param>
    /// <param name="forbidsReturns">Whether a node's row has three parts.</param>
    /// <param name="kept">How many of the rows and groups that were filled last must stay. Null for all.</param>
    /// <param name="chargesRest">Whether turns from the rest have a cost.</param>
    public void Prepare(LiveNodes live, int topLevel, bool forbidsReturns, (int Rows, int Groups)? kept, bool chargesRest)
    {
        Width = Levels.WidthFor(topLevel + 1);
        rowLength = forbidsReturns ? 3 * Width : Width;
        (rowMask, groupMask) = kept is var (rows, groups) ? (MaskFor(rows), MaskFor(groups)) : (int.MaxValue, int.MaxValue);
        Grow(ref cells, (Math.Min(live.RowCount - 1, rowMask) + 1) * rowLength);
        Grow(ref backbone, (Math.Min(live.GroupCount, groupMask) + 1) * Width);
        Grow(ref work, 9 * Width);
        work.AsSpan(0, 9 * Width).Fill(Levels.Impossible);
        work.AsSpan(0, topLevel + 1).Clear();
        Grow(ref drained, 4 * Width);
        drained.AsSpan(0, 4 * Width).Fill(Levels.Impossible);
        levelCount = topLevel + 1;
        work.AsSpan(0, Width).CopyTo(backbone.AsSpan(OffsetOfGroup(live.GroupCount)));
        this.chargesRest = chargesRest;
        if (chargesRest)
        {
            Grow(ref backboneFromRest, (Math.Min(live.GroupCount, groupMask) + 1) * Width);
            work.AsSpan(0, Width).CopyTo(backboneFromRest.AsSpan(OffsetOfGroup(live.GroupCount)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Of(int row) => ref cells[OffsetOfRow(row)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Backbone(int group) => ref backbone[OffsetOfGroup(group)];

    /// <summary>A row by the level that memory had before so many levels drained. It holds until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Of(int row, int drainedLevels) => ref drainedLevels == 0
        ? ref Of(row)
        : ref BeforeDraining(cells.AsSpan(OffsetOfRow(row), rowLength), drained.AsSpan(Width), drainedLevels);

    /// <inheritdoc cref="Of(int, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Backbone(int group, int drainedLevels) => ref drainedLevels == 0
        ? ref Backbone(group)
        : ref BeforeDraining(backbone.AsSpan(OffsetOfGroup(group), Width), drained, drainedLevels);

    /// <summary>What a satellite that is at its rest can earn from a group on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float BackboneFromRest(int group, int drainedLevels) => ref !chargesRest ? ref Backbone(group, drainedLevels)
        : ref drainedLevels == 0 ? ref backboneFromRest[OffsetOfGroup(group)]
        : ref BeforeDraining(backboneFromRest.AsSpan(OffsetOfGroup(group), Width), drained, drainedLevels);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Gathered(int part) => ref work[(3 + (2 * part)) * Width];

    /// <summary>Makes the gathered values impossible above a level.</summary>
    public void LimitGathered(int topLevel)
    {
        var first = Math.Min(topLevel, Width - 1) + 1;
        MemoryMarshal.CreateSpan(ref Gathered(0), Width)[first..].Fill(Levels.Impossible);
        MemoryMarshal.CreateSpan(ref Gathered(2), Width)[first..].Fill(Levels.Impossible);
    }

    /// <summary>Fills a row with the gathered values after an image, interpolated between levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ShiftGathered(ref float row, Level size, float amount)
    {
        Levels.Shift(ref row, ref Gathered(0), size, amount, Lanes);
        if (rowLength > Width)
        {
            Levels.Shift(ref Unsafe.Add(ref row, Width), ref Gathered(1), size with { Share = 0 }, 0, Lanes);
            Levels.Shift(ref Unsafe.Add(ref row, 2 * Width), ref Gathered(2), size, amount, Lanes);
        }
    }

    /// <summary>Fills a row with the gathered values after an image, by an envelope that never understates them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ShiftGathered(ref float row, Envelope envelope, float amount)
    {
        var parts = MemoryMarshal.CreateSpan(ref row, rowLength);
        envelope.Shift(parts[..Width], ref Gathered(0), amount);
        if (rowLength > Width)
        {
            envelope.Shift(parts[(2 * Width)..], ref Gathered(2), amount);
            envelope.ShiftRequests(parts, ref Gathered(1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float BackboneCell(int group, int level) => backbone[OffsetOfGroup(group) + level];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Cell(int row, int level, int lastRequest)
    {
        var index = OffsetOfRow(row) + level;
        return rowLength > Width && cells[index + Width] == lastRequest ? cells[index + (2 * Width)] : cells[index];
    }

    private static int MaskFor(int count) => (int)BitOperations.RoundUpToPowerOf2((uint)count) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OffsetOfRow(int row) => (row & rowMask) * rowLength;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OffsetOfGroup(int group) => (group & groupMask) * Width;

    private ref float BeforeDraining(ReadOnlySpan<float> from, Span<float> into, int levels)
    {
        var emptied = Math.Min(levels, levelCount);
        for (var part = 0; part < from.Length; part += Width)
        {
            into.Slice(part, emptied).Fill(from[part]);
            from.Slice(part, levelCount - emptied).CopyTo(into[(part + emptied)..]);
        }

        return ref into[0];
    }

    private static void Grow(ref float[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = GC.AllocateUninitializedArray<float>(length + (length / 4));
        }
    }
}
