namespace Orbitflow.Solver.Model;

/// <summary>
/// What each round reads of one of a steered antenna's contact nodes. A relay is in view for most of the day, so these outnumber the
/// images several times over, and are packed apart from them.
/// </summary>
/// <param name="Node">Its place in the network.</param>
/// <param name="Next">The hold node that it leads to, or <see cref="Node.None"/> at the end of a window.</param>
/// <param name="Window">An index into the network's windows.</param>
/// <param name="Step">When it begins.</param>
/// <param name="EndStep">When it ends.</param>
/// <param name="Opens">Whether a contact begins with it.</param>
/// <param name="IsPlain">Whether it is neither pinned, nor planned before, nor in a booking that is to be kept.</param>
internal readonly record struct LinkArc(int Node, int Next, int Window, int Step, int EndStep, bool Opens, bool IsPlain)
{
    /// <summary>A network's link arcs, in the order of their nodes. There are none unless its antenna is steered.</summary>
    public static LinkArc[] AllOf(Network network) =>
        [.. Enumerable.Range(0, network.Nodes.Length).Where(n => network.Nodes[n].LeavesBodyFree).Select(n => Of(network, n))];

    private static LinkArc Of(Network network, int n)
    {
        ref readonly var node = ref network.Nodes[n];
        var endStep = node.Next == Model.Node.None ? node.Step : network.Nodes[node.Next].Step;
        var isPlain = node is { WasPlanned: false, ServesPin: false, StabilityBonus: 0 };
        return new(n, node.Next, node.Detail, node.Step, endStep, node.Kind == NodeKind.Open, isPlain);
    }
}
