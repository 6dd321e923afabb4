namespace Orbitflow.Solver.Model;

/// <summary>The few figures of each node that every round of prices reads, packed so that a round need not read the nodes.</summary>
internal sealed class NodeColumns
{
    /// <summary>In place of a request, for a node that is one of the network's <see cref="Network.LinkArcs"/>.</summary>
    public const int OfTheLink = -2;

    public NodeColumns(Network network)
    {
        var nodes = network.Nodes;
        SingleRequests = new int[nodes.Length];
        Values = new float[nodes.Length];
        Upsides = new float[nodes.Length];
        for (var n = 0; n < nodes.Length; n++)
        {
            ref readonly var node = ref nodes[n];
            var isPlain = node is { Kind: NodeKind.Image, Form: ImageForm.Single, IsTask: false, WasPlanned: false, ServesPin: false };
            SingleRequests[n] = isPlain ? node.Request : node.LeavesBodyFree ? OfTheLink : Node.None;
            if (node.Kind == NodeKind.Image)
            {
                Values[n] = (float)network.ImageValue(n);
                Upsides[n] = (float)(node.Megabytes * network.MostValuePerMegabyte(network.StartSecondsOf(n))) + node.SteppingStoneGain;
            }
        }
    }

    /// <summary>The request of a single image that nothing else marks out. <see cref="Node.None"/> for any other of the body.</summary>
    public int[] SingleRequests { get; }

    /// <summary>Each image's <see cref="Network.ImageValue"/>.</summary>
    public float[] Values { get; }

    /// <summary>The most that an image can add besides: by its data on the way down, and as a stepping stone.</summary>
    public float[] Upsides { get; }
}
