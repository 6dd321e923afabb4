using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>The antenna turns by itself, so its contacts make a path of their own beside the images.</summary>
internal sealed class SteeredDownlink : IDownlink
{
    public static SteeredDownlink Instance { get; } = new();

    public bool FollowsImages => true;

    public Route? FindRoute(Workspace workspace, int[] anchors, BodySearch search) => new SteeredSearch(workspace, anchors, search).Find();

    public Route? BetterThanPresent(Network network, Market market, Route found) => Splicing.BestOf(network, market, found);

    public (double Value, List<Visit> Contacts) PricedContacts(Workspace workspace) => workspace.Link.Find(workspace.Values);
}
