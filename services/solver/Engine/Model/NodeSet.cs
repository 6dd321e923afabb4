namespace Orbitflow.Solver.Model;

internal enum Membership : byte
{
    Out,

    /// <summary>A hold node that a contact may go on through. It ends there only if it cannot go on.</summary>
    Through,

    In,
}

/// <summary>Some of a problem's nodes. A contact that opens in it may go on to the end of its window.</summary>
internal sealed class NodeSet
{
    private readonly IReadOnlyList<Network> networks;
    private readonly Membership[][] members;

    public NodeSet(Problem problem, Func<Network, int, bool> has)
    {
        networks = problem.Networks;
        members = new Membership[problem.Networks.Count][];
        Parallel.ForEach(problem.Networks, problem.Cores, network =>
        {
            members[network.Satellite] = new Membership[network.Nodes.Length];
            for (var n = 0; n < network.Nodes.Length; n++)
            {
                if (has(network, n))
                {
                    Add(network, n);
                }
            }
        });
    }

    /// <summary>How many of its nodes a route may stop at.</summary>
    public long Count => members.Sum(own => (long)own.AsSpan().Count(Membership.In));

    /// <summary>Indexed by node.</summary>
    public Membership[] Of(Network network) => members[network.Satellite];

    /// <param name="routes">Each satellite's visits.</param>
    public void Add(Visit[][] routes)
    {
        foreach (var network in networks)
        {
            foreach (var visit in routes[network.Satellite])
            {
                Add(network, visit.Entry);
                Add(network, visit.Exit);
            }
        }
    }

    private void Add(Network network, int node)
    {
        var (own, nodes) = (members[network.Satellite], network.Nodes);
        for (var hold = nodes[node].Next; hold != Node.None && own[hold] == Membership.Out; hold = nodes[hold].Next)
        {
            own[hold] = Membership.Through;
        }

        own[node] = Membership.In;
        own[network.EarliestExit(node)] = Membership.In;
    }
}
