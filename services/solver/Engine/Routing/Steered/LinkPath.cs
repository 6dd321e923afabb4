using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// The best sequence of contacts for a steered antenna, which needs no time between them: a longest path over the contact nodes
/// alone. One instance serves one thread.
/// </summary>
internal sealed class LinkPath
{
    private double[] onward = [];
    private int[] choices = [];

    /// <param name="values">The priced network.</param>
    /// <param name="bonusOf">What an arc is worth besides its reduced value.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Value, List<Visit> Contacts) Find(NodeValues values, Func<LinkArc, double>? bonusOf = null)
    {
        var network = values.Network;
        var nodes = network.Nodes;
        if (onward.Length < nodes.Length)
        {
            onward = new double[nodes.Length * 5 / 4];
            choices = new int[onward.Length];
        }

        var later = (Value: 0.0, Open: Node.None);
        var first = later;
        var arcs = network.LinkArcs;
        for (var place = arcs.Length - 1; place >= 0; place--)
        {
            ref readonly var arc = ref arcs[place];
            var n = arc.Node;
            var staying = values.Values[n] == Levels.Impossible
                ? double.NegativeInfinity
                : values.Values[n] + (bonusOf?.Invoke(arc) ?? 0) + onward[arc.Next];
            (onward[n], choices[n]) = arc.Opens || staying > later.Value ? (staying, arc.Next) : later;
            if (arc.Opens)
            {
                later = staying > later.Value ? (staying, n) : later;
                first = staying > first.Value ? (staying, n) : first;
            }
        }

        List<Visit> contacts = [];
        for (var n = first.Open; n != Node.None; n = choices[n])
        {
            if (nodes[n].Kind == NodeKind.Open)
            {
                contacts.Add(new(n, n));
            }

            contacts[^1] = contacts[^1] with { Exit = n };
        }

        return (first.Value, contacts);
    }
}
