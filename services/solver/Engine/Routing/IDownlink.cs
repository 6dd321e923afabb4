using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>The best body route under some rules, through some anchors. Null if it finds none.</summary>
internal delegate Visit[]? BodySearch(Extension rules, int[] anchors);

/// <summary>How a satellite's contacts are found: as part of its body's route, or beside that.</summary>
internal interface IDownlink
{
    /// <summary>
    /// Whether contacts are chosen after the images. A route search then knows of memory and deadlines by their prices, and health
    /// contacts take nothing from the images.
    /// </summary>
    bool FollowsImages { get; }

    static IDownlink Of(Network network) => network.Craft.IsSteered ? SteeredDownlink.Instance : FixedDownlink.Instance;

    /// <summary>A route that keeps the rules and visits the anchors, at the values in the workspace. Null if it finds none.</summary>
    Route? FindRoute(Workspace workspace, int[] anchors, BodySearch search);

    /// <summary>The most that can be made of a route that was just found. Null unless that beats the satellite's present one.</summary>
    Route? BetterThanPresent(Network network, Market market, Route found);

    /// <summary>The best contacts at the values in the workspace, apart from any that the body's route holds.</summary>
    (double Value, List<Visit> Contacts) PricedContacts(Workspace workspace);
}

/// <summary>The body turns to each contact, so one search finds images and contacts together.</summary>
internal sealed class FixedDownlink : IDownlink
{
    public static FixedDownlink Instance { get; } = new();

    public bool FollowsImages => false;

    public Route? FindRoute(Workspace workspace, int[] anchors, BodySearch search) =>
        search(new(workspace.Values.Network), anchors) is { } visits ? Route.Fly(workspace.Values.Network, visits) : null;

    public Route? BetterThanPresent(Network network, Market market, Route found) => market.Prefers(network, found) ? found : null;

    public (double Value, List<Visit> Contacts) PricedContacts(Workspace workspace) => (0, []);
}
