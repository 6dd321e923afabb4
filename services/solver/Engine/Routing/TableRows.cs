using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// The memory behind a <see cref="CompletionTable"/>, reused from one fill to the next. Where returns are forbidden, a node's row has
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

    // The ceiling, two rows of scratch, then the gathered row's three parts, each followed by an impossible row for a shift to read.
    private float[] work = [];
    private int rowLength;

    public int Width { get; private set; }

    public nuint Lanes => (nuint)Width;

    /// <summary>Zero up to the top level, and impossible above it.</summary>
    public ref float Ceiling => ref MemoryMarshal.GetArrayDataReference(work);

    public ref float Scratch => ref work[Width];

    public void Prepare(LiveNodes live, int topLevel, bool forbidsReturns)
    {
        Width = Levels.WidthFor(topLevel + 1);
        rowLength = forbidsReturns ? 3 * Width : Width;
        Grow(ref cells, live.RowCount * rowLength);
        Grow(ref backbone, (live.GroupCount + 1) * Width);
        Grow(ref work, 9 * Width);
        work.AsSpan(0, 9 * Width).Fill(Levels.Impossible);
        work.AsSpan(0, topLevel + 1).Clear();
        work.AsSpan(0, Width).CopyTo(backbone.AsSpan(live.GroupCount * Width));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Of(int row) => ref cells[row * rowLength];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Backbone(int group) => ref backbone[group * Width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Gathered(int part) => ref work[(3 + (2 * part)) * Width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float BackboneCell(int group, int level) => backbone[(group * Width) + level];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Cell(int row, int level, int lastRequest)
    {
        var index = (row * rowLength) + level;
        return rowLength > Width && cells[index + Width] == lastRequest ? cells[index + (2 * Width)] : cells[index];
    }

    private static void Grow(ref float[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = GC.AllocateUninitializedArray<float>(length + (length / 4));
        }
    }
}
