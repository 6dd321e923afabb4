using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// A steered satellite's route is found in parts, images and then contacts, so a new one is better than the old in some hours and worse
/// in others. This takes the better of the two between each pair of moments at which both hold the same data.
/// </summary>
internal static class Splicing
{
    /// <summary>No worse at the market's prices than either the route that was found or the satellite's present one.</summary>
    public static Route BestOf(Network network, Market market, Route found)
    {
        var present = market.Against!.Routes[network.Satellite];
        var (best, donor) = market.Prefers(network, found) ? (found, present) : (present, found);
        var merit = market.NetMerit(network, best);
        var stretches = Stretch.Cut(network, best, donor, onlyAtEqualMemory: true);
        foreach (var stretch in stretches.Where(each => MayGain(market, each)))
        {
            stretch.IsAdopted = true;
            if (Stretch.Fly(network, stretches) is { } mixed && ServesEachOnce(network, mixed)
                && market.NetMerit(network, mixed) is var mixedMerit && mixedMerit.Beats(merit))
            {
                (best, merit) = (mixed, mixedMerit);
            }
            else
            {
                stretch.IsAdopted = false;
            }
        }

        return best;
    }

    /// <summary>Sets and sweeps are worth something only with others, which may lie in another stretch.</summary>
    private static bool MayGain(Market market, Stretch stretch) =>
        stretch.Own.Concat(stretch.Other).All(visit => stretch.Network.Nodes[visit.Entry].Form == ImageForm.Single)
        && stretch.RoughGain > market.CostOf(stretch.Network, stretch.Other) - market.CostOf(stretch.Network, stretch.Own);

    private static bool ServesEachOnce(Network network, Route route)
    {
        var served = new HashSet<int>();
        return route.Visits.Select(visit => network.Nodes[visit.Entry].WholeRequest).Where(request => request != Node.None).All(served.Add);
    }
}
