using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Gathers the best of every way out of a node. Slews are tested as they are needed, since a dense deck has too many to store.
/// </summary>
internal sealed class Successors(TableRows rows, LiveNodes live)
{
    private NodeValues values = null!;
    private Strictness strictness;
    private DrainedLevels? drained;

    /// <summary>How many batches of entries it has screened since it was prepared.</summary>
    public long Screened { get; private set; }

    /// <summary>How many slews it has gathered since then.</summary>
    public long Gathered { get; private set; }

    public void Prepare(NodeValues priced, Strictness rules, DrainedLevels? draining)
    {
        Screened = Gathered = 0;
        drained = draining;
        values = priced;
        strictness = rules;
    }

    /// <summary>Works out each entry's regret against the best of its group. Call it once all of the group's rows are filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MeasureRegrets(int group)
    {
        var (first, end) = (live.Groups[group].FirstEntry, live.Groups[group + 1].FirstEntry);
        for (var entry = first; entry < end; entry++)
        {
            live.Regrets[entry] = Levels.LeastShortfall(
                ref rows.Of(live.Entries[entry].Row), ref rows.Backbone(group), rows.Lanes);
        }
    }

    /// <summary>The backbone does not know which request it leads to, so it counts as both the best and the runner-up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StartFromBackbone(int n, int entryEnd)
    {
        ref readonly var node = ref values.Network.Nodes[n];
        var group = live.BackboneGroup(node, strictness.ExtraSlews);
        ref var backbone = ref rows.BackboneFromRest(group, drained?.Between(n, group) ?? 0);
        var cost = live.Groups[group].FirstEntry < entryEnd ? values.CostOfResting(n) : float.PositiveInfinity;
        Levels.Set(ref rows.Gathered(0), ref backbone, -cost, rows.Lanes);
        if (strictness.ForbidsReturns && node.Kind == NodeKind.Image)
        {
            Levels.Set(ref rows.Gathered(1), ref rows.Ceiling, TableRows.NoRequest, rows.Lanes);
            Levels.Set(ref rows.Gathered(2), ref rows.Gathered(0), 0, rows.Lanes);
        }
    }

    /// <summary>
    /// Adds the slews out of a node, in time order until no later one can do better. An entry is skipped unless its regret is
    /// less than what the row gathered so far still lacks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSlews(int n, int entryEnd)
    {
        var (network, lanes) = (values.Network, rows.Lanes);
        ref readonly var node = ref network.Nodes[n];
        var (entries, groups) = (live.Entries, live.Groups);
        var tracksReturns = strictness.ForbidsReturns && node.Kind == NodeKind.Image;
        ref var best = ref rows.Gathered(0);
        ref var runnerUp = ref rows.Gathered(tracksReturns ? 2 : 0);
        var (pointing, slews, terms) = (node.Out, network.SlewsFrom(n), network.Craft.Objective);
        var ownRequest = node.Kind == NodeKind.Image && node.WholeRequest != Node.None ? node.Request : TableRows.AnyRequest;
        var (turnCosts, maxEdgeSeconds) = (values.TurnCosts, network.Craft.MaxEdgeSeconds);

        // A bound leaves out nodes that a route could use as stepping stones, so it judges a turn only by the lines of sight.
        var body = values.ProvesBound ? null : network.Body;
        entryEnd = Math.Min(entryEnd, groups[live.BackboneGroup(node, strictness.ExtraSlews)].FirstEntry);
        var lacking = float.PositiveInfinity;
        for (int entry = live.NextEntryOf[n], group = entries[entry].Group; entry < entryEnd; entry = groups[++group].FirstEntry)
        {
            var (step, _, seconds) = groups[group];
            var widest = slews.WidestChordSquared(seconds - node.EndSeconds);
            if (widest < 0 || (seconds - node.EndSeconds > maxEdgeSeconds && step < node.BackboneStep))
            {
                continue;
            }

            var penaltyPerRadian = (float)terms.SlewPenalty(double.RadiansToDegrees(1), seconds - network.GapStartSeconds(n));
            var drainedLevels = drained?.Between(n, group) ?? 0;
            ref var ideal = ref rows.Backbone(group, drainedLevels);
            var leastCost = turnCosts?.LeastFrom(n, entries[entry].Node) ?? 0;
            for (var end = Math.Min(groups[group + 1].FirstEntry, entryEnd); entry < end && lacking > leastCost; entry += LiveNodes.Batch)
            {
                // What is lacking only shrinks, so an old figure is safe to screen by.
                var bits = live.Screen(entry, end, pointing, widest, penaltyPerRadian, lacking - leastCost);
                Screened++;
                lacking = bits == 0 && float.IsFinite(lacking) ? lacking : Levels.MostShortfall(ref runnerUp, ref ideal, lanes);
                for (; bits != 0 && lacking > leastCost; bits &= bits - 1)
                {
                    var index = entry + BitOperations.TrailingZeroCount(bits);
                    ref readonly var next = ref entries[index];
                    if (next.Request == ownRequest || live.Regrets[index] >= lacking || !network.HasTimeForMode(node, next.Mode, seconds))
                    {
                        continue;
                    }

                    var degrees = SlewTable.DegreesAtMost(Vector3.DistanceSquared(pointing, next.In));
                    var cost = (float)terms.SlewPenalty(degrees, seconds - network.GapStartSeconds(n));
                    cost += values.CostOfGap(n, next.Node, degrees);
                    if (live.Regrets[index] + cost >= lacking || body?.CanTurn(n, next.Node) == false)
                    {
                        continue;
                    }

                    ref var row = ref rows.Of(next.Row, drainedLevels);
                    Gathered++;
                    if (tracksReturns)
                    {
                        var nextRequest = next.Request == Node.None ? TableRows.NoRequest : next.Request;
                        Levels.MaxWithoutReturn(ref best, 2 * lanes, ref row, -cost, ownRequest, nextRequest, lanes);
                    }
                    else
                    {
                        Levels.Max(ref best, ref best, ref row, -cost, lanes);
                    }

                    lacking = Levels.MostShortfall(ref runnerUp, ref ideal, lanes);
                }
            }

            if (lacking <= leastCost)
            {
                return;
            }
        }
    }
}
