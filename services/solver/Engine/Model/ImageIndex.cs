using System.Numerics;

namespace Orbitflow.Solver.Model;

/// <summary>The entry nodes that could serve each request, by satellite and then by time. Set nodes are left out.</summary>
internal sealed class ImageIndex
{
    private readonly int[] firstOfRequest;
    private readonly NodeRef[] nodes;

    /// <summary>For each satellite and node, the node's place in <see cref="nodes"/>.</summary>
    private readonly int[][] places;

    public ImageIndex(IReadOnlyList<Network> networks, int requestCount)
    {
        static bool Counts(in Node node) => node.Request != Node.None && node.Form != ImageForm.Set;
        firstOfRequest = new int[requestCount + 2];
        foreach (var network in networks)
        {
            foreach (ref readonly var node in network.Nodes.AsSpan())
            {
                firstOfRequest[node.Request + 2] += Counts(node) ? 1 : 0;
            }
        }

        for (var request = 1; request < firstOfRequest.Length; request++)
        {
            firstOfRequest[request] += firstOfRequest[request - 1];
        }

        nodes = new NodeRef[firstOfRequest[^1]];
        places = [.. networks.Select(network => new int[network.Nodes.Length])];
        foreach (var network in networks)
        {
            for (var n = 0; n < network.Nodes.Length; n++)
            {
                if (Counts(network.Nodes[n]))
                {
                    var place = places[network.Satellite][n] = firstOfRequest[network.Nodes[n].Request + 1]++;
                    nodes[place] = new(network.Satellite, n);
                }
            }
        }
    }

    /// <summary>The next earlier or later node for the same request in the same pass, or <see cref="Node.None"/>.</summary>
    public int NextInWindow(Network network, int node, bool earlier)
    {
        const double LongestPauseSeconds = 120;
        var request = network.Nodes[node].Request;
        var place = places[network.Satellite][node] + (earlier ? -1 : 1);
        return place >= firstOfRequest[request] && place < firstOfRequest[request + 1] && nodes[place].Satellite == network.Satellite
            && Math.Abs(network.StartSecondsOf(nodes[place].Node) - network.StartSecondsOf(node)) <= LongestPauseSeconds
            ? nodes[place].Node
            : Node.None;
    }

    /// <summary>A node for the same request that stands near this one, and so is mostly in the same pass.</summary>
    public NodeRef Near(int request, NodeRef node, Random random)
    {
        const int MostPlacesApart = 512;
        var reach = 1 + random.Next(1 << random.Next(BitOperations.Log2(MostPlacesApart) + 1));
        var place = places[node.Satellite][node.Node] + (random.Next(2) == 0 ? reach : -reach);
        return nodes[Math.Clamp(place, firstOfRequest[request], firstOfRequest[request + 1] - 1)];
    }

    public ArraySegment<NodeRef> Of(int request) =>
        new(nodes, firstOfRequest[request], firstOfRequest[request + 1] - firstOfRequest[request]);
}
