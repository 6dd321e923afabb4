using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Annealing;

/// <summary>What an area's sweeps are worth, kept up as they come and go. Each point remembers only its few best.</summary>
internal sealed class Coverage(AreaRequest area, IReadOnlyList<Network> networks)
{
    private const int Depth = 4;

    /// <summary>Indexed by point, the gains of its sweeps, best first.</summary>
    private readonly float[] best = new float[Depth * area.PointCount];

    /// <summary>Holds the <see cref="stamp"/> at each point whose best sweep is the one that would go.</summary>
    private readonly int[] bestLeaves = new int[area.PointCount];

    private int stamp;
    private float[] gains = [];

    /// <summary>What a sweep that is counted adds to the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Margin(NodeRef sweep)
    {
        var points = Load(sweep);
        var margin = 0f;
        for (var n = 0; n < points.Length; n++)
        {
            var slot = Depth * (points[n] - area.FirstPoint);
            margin += best[slot] == gains[n] ? best[slot] - best[slot + 1] : 0;
        }

        return margin;
    }

    /// <summary>What a sweep would add, were another one gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MarginOver(NodeRef sweep, NodeRef? without)
    {
        stamp++;
        var leaving = without is { } other ? Load(other) : [];
        for (var n = 0; n < leaving.Length; n++)
        {
            var point = leaving[n] - area.FirstPoint;
            bestLeaves[point] = best[Depth * point] == gains[n] ? stamp : 0;
        }

        var points = Load(sweep);
        var margin = 0f;
        for (var n = 0; n < points.Length; n++)
        {
            var point = points[n] - area.FirstPoint;
            margin += float.MaxNative(0, gains[n] - best[(Depth * point) + (bestLeaves[point] == stamp ? 1 : 0)]);
        }

        return margin;
    }

    /// <returns>What it adds.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(NodeRef sweep)
    {
        var points = Load(sweep);
        var added = 0.0;
        for (var n = 0; n < points.Length; n++)
        {
            var slots = best.AsSpan(Depth * (points[n] - area.FirstPoint), Depth);
            var gain = gains[n];
            added += float.MaxNative(0, gain - slots[0]);
            foreach (ref var slot in slots)
            {
                (slot, gain) = (float.MaxNative(slot, gain), float.MinNative(slot, gain));
            }
        }

        return added;
    }

    /// <returns>What is lost.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Remove(NodeRef sweep)
    {
        var points = Load(sweep);
        var lost = 0.0;
        for (var n = 0; n < points.Length; n++)
        {
            var slots = best.AsSpan(Depth * (points[n] - area.FirstPoint), Depth);
            var (before, place) = (slots[0], 0);
            while (place < Depth && slots[place] != gains[n])
            {
                place++;
            }

            for (; place < Depth; place++)
            {
                slots[place] = place + 1 < Depth ? slots[place + 1] : 0;
            }

            lost += before - slots[0];
        }

        return lost;
    }

    private ReadOnlySpan<int> Load(NodeRef sweep)
    {
        var network = networks[sweep.Satellite];
        var points = network.Sweeps.PointsOf(network.Nodes[sweep.Node]);
        gains = gains.Length < points.Length ? new float[2 * points.Length] : gains;
        area.GainsOf(network, sweep.Node, gains);
        return points;
    }
}
