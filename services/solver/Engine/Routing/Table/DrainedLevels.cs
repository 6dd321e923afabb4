using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// How many levels a steered antenna drains between the start of one image and of another. Running totals are rounded, so no
/// stretch of a route is out by more than one level.
/// </summary>
internal sealed class DrainedLevels
{
    private readonly Network network;
    private readonly Outflow outflow;
    private readonly double unitMegabytes;
    private readonly LiveNodes live;
    private readonly int[] byGroup;

    public DrainedLevels(NodeValues values, MemoryScale scale, LiveNodes live)
    {
        network = values.Network;
        outflow = values.Outflow!;
        unitMegabytes = scale.UnitMegabytes;
        this.live = live;
        byGroup = new int[live.GroupCount + 1];
        for (var group = 0; group < byGroup.Length; group++)
        {
            byGroup[group] = TotalBy(live.Groups[group].Seconds);
        }
    }

    /// <summary>The levels that drain from the start node, or the start of a live image, to a later group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Between(int node, int group) => Math.Max(0, byGroup[group] - TotalAt(node));

    /// <summary>What drains from any moment to a group, with no rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MegabytesBetween(double seconds, int group) =>
        Math.Max(0, outflow.MegabytesBy(live.Groups[group].Seconds) - outflow.MegabytesBy(seconds));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TotalAt(int node) => node == 0 ? TotalBy(network.Past.MemorySeconds) : byGroup[live.GroupOf(node)];

    private int TotalBy(double seconds) => (int)(outflow.MegabytesBy(seconds) / unitMegabytes);
}
