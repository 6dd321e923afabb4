using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>Carries a plan to another form of its problem, such as from a stride to every step.</summary>
internal static class Refinement
{
    /// <summary>The same plan in the other problem. If that has all of its nodes, null means a rounding error.</summary>
    public static FleetPlan? Of(FleetPlan coarse, Problem fine)
    {
        List<(int, Route)> routes = [];
        foreach (var (own, network) in coarse.Problem.Networks.Zip(fine.Networks))
        {
            Visit[] visits = [.. coarse.Routes[own.Satellite].Visits.Select(visit => Find(own, visit, network)).OfType<Visit>()];
            if (Route.Fly(network, [.. visits.OrderBy(visit => visit.Entry)]) is not { } route)
            {
                return null;
            }

            routes.Add((network.Satellite, route));
        }

        var plan = new FleetPlan(fine);
        return plan.TryAssign([.. routes]) ? plan : null;
    }

    private static Visit? Find(Network coarse, Visit visit, Network fine)
    {
        var entry = coarse.Nodes[visit.Entry];
        if (entry is { Kind: NodeKind.Open, WasPlanned: false, ServesPin: false })
        {
            return fine.ContactBetween(entry.Detail, entry.Step, coarse.Nodes[visit.Exit].Step) is { } contact
                ? contact with { MostMegabytes = visit.MostMegabytes }
                : null;
        }

        for (var n = fine.FirstNodeAt(entry.Step); n < fine.Nodes.Length && fine.Nodes[n].Step == entry.Step; n++)
        {
            if (AreAlike(entry, fine.Nodes[n]))
            {
                return visit with { Entry = n, Exit = fine.EarliestExit(n) };
            }
        }

        return null;
    }

    private static bool AreAlike(in Node one, in Node other) =>
        (one.Kind, one.Form, one.Request, one.EndSeconds, one.In) == (other.Kind, other.Form, other.Request, other.EndSeconds, other.In)
        && (one.WasPlanned, one.ServesPin, one.Mode) == (other.WasPlanned, other.ServesPin, other.Mode)
        && (!one.IsContact || one.Detail == other.Detail);
}
