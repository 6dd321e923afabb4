using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Finds a steered satellite's route in two parts. Images are chosen as if the link were as wide as it can be, and the link is then cut
/// down to what they need. Where the battery cannot bear both, the link is rationed first, and the images are chosen under that.
/// </summary>
/// <param name="workspace">A workspace that holds the satellite's node values.</param>
/// <param name="anchors">Entry nodes, in order, that the route must visit.</param>
/// <param name="findImages">The best images under some rules, through some anchors.</param>
internal sealed class SteeredSearch(Workspace workspace, int[] anchors, BodySearch findImages)
{
    /// <summary>The shares of a ration that are tried in turn, until the battery can bear one with no images.</summary>
    private static readonly double[] RationShares = [1, 0.85, 0.7, 0.55, 0.4];

    private readonly NodeValues values = workspace.Values;
    private readonly Network network = workspace.Values.Network;

    /// <summary>The best route found that visits every anchor, or null if there is none.</summary>
    public Route? Find()
    {
        var widest = WidestLink.Find(workspace, anchors);
        if (!HasEveryAnchor(widest) || ImagesUnder(widest, countsLinkPower: false) is not { } images)
        {
            return null;
        }

        var contacts = LinkTrimmer.Trim(network, values.Market, images, widest, anchors);
        if (Fly(images, contacts) is not { } trimmed)
        {
            return UnderRation() ?? UnderFewerOf(contacts);
        }

        // Images that were chosen under the widest link do not pay for the minutes that they need.
        return network.Charges.Length > 0 && UnderRation() is { } rationed
            && values.Market.NetMerit(network, rationed).Beats(values.Market.NetMerit(network, trimmed))
            ? rationed
            : trimmed;
    }

    private bool HasEveryAnchor(List<Visit> contacts) => anchors.All(anchor =>
        network.Nodes[anchor].IsContact ? contacts.Exists(each => each.Entry == anchor) : values.Values[anchor] != Levels.Impossible);

    private Route? Fly(Visit[] images, List<Visit> contacts) => Route.Fly(network, Visit.Merged(images, contacts));

    private Visit[]? ImagesUnder(List<Visit> contacts, bool countsLinkPower)
    {
        var pieces = Route.LinkPiecesOf(network, contacts);
        values.Outflow = new(network.Grid, pieces);
        var imageAnchors = Array.FindAll(anchors, anchor => network.Nodes[anchor].Kind == NodeKind.Image);
        return findImages(new(network, new(pieces, network.Craft.Objective), countsLinkPower), imageAnchors);
    }

    /// <summary>Chooses images with the power of these contacts counted, and then cuts the contacts down to what the images need.</summary>
    private Route? Under(List<Visit> contacts) =>
        ImagesUnder(contacts, countsLinkPower: true) is { } images && Fly(images, contacts) is { } untrimmed
            ? Fly(images, LinkTrimmer.Trim(network, values.Market, images, contacts, anchors)) ?? untrimmed
            : null;

    /// <summary>Chooses images under a rationed link. Null while there are no priced routes to say what the ration should be.</summary>
    private Route? UnderRation()
    {
        if (values.LinkDemand is not { } demand)
        {
            return null;
        }

        var rations = RationShares.Select(share => WidestLink.Find(workspace, anchors, new(values, demand, share)));
        return rations.FirstOrDefault(ration => HasEveryAnchor(ration) && Fly([], ration) is not null) is { } kept ? Under(kept) : null;
    }

    /// <summary>Takes out every other contact until the battery can bear the rest.</summary>
    private Route? UnderFewerOf(List<Visit> contacts)
    {
        while (true)
        {
            if (Under(contacts) is { } route)
            {
                return route;
            }

            var spare = contacts.FindAll(contact => !anchors.Contains(contact.Entry));
            if (spare.Count == 0)
            {
                return null;
            }

            contacts = [.. contacts.Except(spare.Where((_, n) => n % 2 == (spare.Count + 1) % 2))];
        }
    }
}
