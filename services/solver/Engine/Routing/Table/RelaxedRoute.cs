using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Reads the best route out of a filled table. It may break the rules that the table relaxes; it tells the prices what is in demand.
/// </summary>
internal static class RelaxedRoute
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Visit[] Trace(CostToGoTable table)
    {
        var (network, visits) = (table.Network, new List<Visit>());
        var (exit, level, requestBefore) = (0, table.StartLevel, Node.None);
        while (true)
        {
            var mustGoOn = table.Values.MustGoOnFrom(exit);
            var (entry, value) = mustGoOn ? (Node.None, double.NegativeInfinity) : BestSlew(table, exit, level, requestBefore);
            ref readonly var node = ref network.Nodes[exit];
            if (table.Values.CanGoOnFrom(exit, int.MaxValue) && BestSend(table, exit, level) is var (sent, sendValue) && sendValue > value)
            {
                (exit, level) = (node.Next, level - sent);
                visits[^1] = visits[^1] with { Exit = exit };
                continue;
            }

            if (entry == Node.None)
            {
                return [.. visits];
            }

            ref readonly var next = ref network.Nodes[entry];
            level = Math.Max(0, level - (table.Drained?.Between(exit, table.Live.GroupOf(entry)) ?? 0));
            level += next.Activity switch
            {
                ActivityKind.Image => table.Scale.LevelsOf(table.Scale.MegabytesOf(next)),
                ActivityKind.Contact => -BestSend(table, entry, level).Levels,
            };
            level = Math.Min(level, table.Scale.TopLevel);
            requestBefore = table.Strictness.ForbidsReturns && next.Kind == NodeKind.Image ? node.WholeRequest : Node.None;
            exit = network.EarliestExit(entry);
            visits.Add(new(entry, exit));
        }
    }

    /// <summary>How many levels a contact node's arc should send, and the value of taking it.</summary>
    public static (double Levels, double Value) BestSend(CostToGoTable table, int n, double level)
    {
        var network = table.Network;
        ref readonly var node = ref network.Nodes[n];
        var window = network.ContactWindows[node.Detail];
        var most = Math.Min(level, table.Scale.LevelsSent(window, node.Step, network.Nodes[node.Next].Step, node.Kind == NodeKind.Open));
        var reward = table.Scale.TopLevel == 0 ? 0 : network.SendValuePerMegabyte(n) * table.Scale.UnitMegabytes;
        var best = (Levels: most, Value: double.NegativeInfinity);
        for (var sent = most; sent >= (network.SendsAllItCan(window) ? most : 0); sent = Math.Ceiling(sent) - 1)
        {
            var value = table.Values.Values[n] + (reward * sent) + table.At(node.Next, Level.Of(level - sent));
            best = value > best.Value ? (sent, value) : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Entry, double Value) BestSlew(CostToGoTable table, int exit, double levels, int requestBefore)
    {
        var (network, live) = (table.Network, table.Live);
        ref readonly var node = ref network.Nodes[exit];
        var best = (Entry: Node.None, Value: -(double)table.Values.CostOfResting(exit));
        var backboneGroup = live.BackboneGroup(node, table.Strictness.ExtraSlews);
        var level = Level.Of(levels);
        for (var entry = live.NextEntryOf[exit]; entry < live.EntryCount; entry++)
        {
            ref readonly var next = ref live.Entries[entry];
            level = table.Drained is { } drained ? Level.Of(Math.Max(0, levels - drained.Between(exit, next.Group))) : level;
            if (!(table.BestFrom(next.Group, level) > best.Value))
            {
                break;
            }

            var (step, _, seconds) = live.Groups[next.Group];
            var isOnBackbone = next.Group >= backboneGroup;
            double value = table.At(next.Node, level, isOnBackbone ? Node.None : node.WholeRequest);
            if (value <= best.Value)
            {
                continue;
            }

            if (isOnBackbone)
            {
                value -= table.Values.TurnCosts?.Between(exit, next.Node, 0) ?? 0;
            }
            else
            {
                var chordSquared = Vector3.DistanceSquared(node.Out, next.In);
                var returns = next.Request != Node.None && (next.Request == node.WholeRequest || next.Request == requestBefore);
                var isTooFar = chordSquared > network.SlewsFrom(exit).WidestChordSquared(seconds - node.EndSeconds);
                if (returns || isTooFar || network.IsPrunedAway(node, step) || !network.HasTimeForMode(node, next.Mode, seconds))
                {
                    continue;
                }

                var degrees = SlewTable.DegreesAtMost(chordSquared);
                value -= network.SlewPenalty(exit, next.Node, degrees);
                value -= table.Values.CostOfGap(exit, next.Node, degrees);
            }

            best = value > best.Value ? (next.Node, value) : best;
        }

        return best;
    }
}
