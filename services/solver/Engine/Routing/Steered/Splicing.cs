using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// A steered satellite's route is found in parts, images and then contacts, so a new one is better than the old in some hours and worse
/// in others. This takes the better of the two between each pair of moments at which both hold the same data.
/// </summary>
internal static class Splicing
{
    /// <summary>No worse at the market's prices than the route that was found. Null unless it beats the satellite's present one.</summary>
    public static Route? BestOf(Network network, Market market, Route found)
    {
        var present = market.Against!.Routes[network.Satellite];
        var (presentMerit, foundMerit) = (market.NetMerit(network, present), market.NetMerit(network, found));
        var (best, merit, donor) = foundMerit.Beats(presentMerit) ? (found, foundMerit, present) : (present, presentMerit, found);
        var stretches = Stretch.Cut(network, best, donor, HoldTheSameData(network, best, donor));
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

        return merit.Beats(presentMerit) ? best : null;
    }

    /// <summary>Whether, after so many visits of each, both routes hold the same data and neither is in a contact.</summary>
    private static Func<int, int, bool> HoldTheSameData(Network network, Route one, Route other)
    {
        var (oneEnds, otherEnds) = (LastStepsOf(one), LastStepsOf(other));
        return (i, j) => Math.Abs(HeldAfter(one, i) - HeldAfter(other, j)) <= Spacecraft.ToleranceMegabytes
            && Math.Min(NextStepOf(one, i), NextStepOf(other, j)) >= Math.Max(oneEnds[i], otherEnds[j]);

        double HeldAfter(Route route, int visits) => visits == 0 ? network.Past.MemoryMegabytes : route.HeldMegabytes[visits - 1];

        int NextStepOf(Route route, int visits) =>
            visits < route.Visits.Length ? network.Nodes[route.Visits[visits].Entry].Step : int.MaxValue;

        int[] LastStepsOf(Route route)
        {
            var steps = new int[route.Visits.Length + 1];
            foreach (var (n, visit) in route.Visits.Index())
            {
                steps[n + 1] = Math.Max(steps[n], network.Nodes[visit.Exit].Step);
            }

            return steps;
        }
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
