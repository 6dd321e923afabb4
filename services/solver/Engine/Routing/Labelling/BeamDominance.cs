using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Keeps only the few labels with the most promise, wherever they stand. That is enough while the table is near the truth.
/// </summary>
internal sealed class BeamDominance(int width) : Dominance
{
    /// <summary>The kept labels, with the most promising first.</summary>
    private readonly List<int> beam = [];

    public override IEnumerable<int> InPlay => beam;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Offer(Label label)
    {
        if (Table.Values.CostOfStraying is { } costOfStraying)
        {
            label = label with { Promise = label.Promise - costOfStraying(Table.Network.Nodes[label.Node].EndSeconds, label.State) };
        }

        if (label.Promise <= Threshold)
        {
            return;
        }

        var all = Labels.All;
        var replaced = Node.None;
        for (var place = 0; place < beam.Count; place++)
        {
            ref readonly var rival = ref all[beam[place]];
            if (rival.Node == label.Node && rival.Dominates(label))
            {
                return;
            }

            replaced = rival.Node == label.Node && label.Dominates(rival) ? place : replaced;
        }

        if (replaced != Node.None || beam.Count == width)
        {
            beam.RemoveAt(replaced != Node.None ? replaced : beam.Count - 1);
        }

        var rank = beam.Count;
        while (rank > 0 && all[beam[rank - 1]].Promise < label.Promise)
        {
            rank--;
        }

        beam.Insert(rank, Labels.Add(label));
        Threshold = Math.Max(FinishedValue, beam.Count == width ? Labels[beam[^1]].Promise : double.NegativeInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Turn? TakeEarliest()
    {
        var all = Labels.All;
        var earliest = Node.None;
        Threshold = FinishedValue;
        for (var place = 0; place < beam.Count && all[beam[place]].Promise > Threshold; place++)
        {
            earliest = earliest == Node.None || all[beam[place]].Node < all[beam[earliest]].Node ? place : earliest;
        }

        if (earliest == Node.None)
        {
            return null;
        }

        var label = beam[earliest];
        beam.RemoveAt(earliest);
        return new(label);
    }
}
