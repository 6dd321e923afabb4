using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

/// <summary>The memory rule in the MILP. Within a step, contacts that end come before images, and each gets a row of its own.</summary>
internal static class MemoryConstraints
{
    /// <returns>By contact node, the variable of what its arc sends. A steered antenna's arcs have none.</returns>
    public static Dictionary<int, int> Add(LinearModel model, SatelliteFlow flow, double objectiveWeight)
    {
        var network = flow.Network;
        var capacity = Math.Max(network.Craft.CapacityMegabytes, network.Past.MemoryMegabytes);
        List<(long Period, int Variable, double Megabytes)> changes =
            [.. flow.ImageArcs().Select(arc => ((2L * network.Nodes[arc.Node].Step) + 1, arc.Variable, network.Nodes[arc.Node].Megabytes))];
        Dictionary<int, int> sends = [];
        if (network.Past.MemoryMegabytes <= 0 && changes.TrueForAll(change => change.Megabytes <= 0))
        {
            return sends;
        }

        int AddSend(LinkPiece piece, IEnumerable<int> arcs)
        {
            var most = Math.Min(capacity, piece.CapacityMegabytes);
            var value = piece.ScorePerMegabyte + network.Craft.Objective.HoldingCostPerMegabyte(piece.StartSeconds);
            var send = model.AddAmount(0, most, objectiveWeight * value);
            model.AddAtMost(arcs.Any() ? 0 : most, [(send, 1), .. arcs.Select(arc => (arc, -most))]);
            changes.Add((2L * network.Grid.StepAtOrAfter(piece.EndSeconds), send, -1));
            return send;
        }

        if (network.Craft.IsSteered)
        {
            // Images may come in the middle of an arc, so its data leaves step by step.
            foreach (var link in network.Past.Links)
            {
                var toCome = link with { StartSeconds = Math.Max(link.StartSeconds, network.Past.MemorySeconds) };
                model.AddAtMost(link.MostMegabytes, [.. StepsOf(toCome, network.Grid).Select(step => (AddSend(step, []), 1.0))]);
            }

            var steps = flow.ContactArcs().SelectMany(arc => StepsOf(arc.Piece, network.Grid), (arc, step) => (Step: step, arc.Variable));
            foreach (var step in steps.GroupBy(each => each.Step, each => each.Variable))
            {
                AddSend(step.Key, step);
            }
        }
        else
        {
            sends = flow.ContactArcs().ToDictionary(arc => arc.Node, arc => AddSend(arc.Piece, [arc.Variable]));
        }

        var periods = changes.GroupBy(change => change.Period, change => (change.Variable, change.Megabytes)).OrderBy(period => period.Key);
        model.AddStorage(network.Past.MemoryMegabytes, capacity, periods);
        return sends;
    }

    private static IEnumerable<LinkPiece> StepsOf(LinkPiece piece, PlanningGrid grid)
    {
        for (var step = grid.StepAtOrBefore(piece.StartSeconds); step < grid.StepAtOrAfter(piece.EndSeconds); step++)
        {
            var startSeconds = Math.Max(piece.StartSeconds, grid.SecondsAt(step));
            yield return piece with { StartSeconds = startSeconds, EndSeconds = grid.SecondsAt(step + 1) };
        }
    }
}
