using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>Makes the plan that every other starts from: the pins, and only the contacts that they need to fit in memory.</summary>
internal sealed class PinPlacement(Problem problem, Workshop workshop, RoutePlanner planner)
{
    private const int MostTriesPerPin = 200;

    private readonly ILookup<int, (Network Network, int Node)> candidates = problem.Tasks.Pinned.Count == 0
        ? Array.Empty<(Network, int)>().ToLookup(_ => 0)
        : problem.Networks.SelectMany(
            network => Enumerable.Range(0, network.Nodes.Length).Where(network.IsPinned).Select(node => (network, node)))
            .ToLookup(candidate => candidate.network.Nodes[candidate.node].Task);

    /// <summary>The pinned tasks for which no satellite has a node.</summary>
    public static List<int> WithoutChance(Problem problem) => problem.Tasks.Pinned.Count == 0
        ? []
        : [.. problem.Tasks.Pinned.Except(problem.Networks.SelectMany(network => network.Nodes.Select(node => node.Task)))];

    /// <summary>Places the pins one by one if that works, and by the MILP if not.</summary>
    /// <exception cref="MissionRefusedException">They cannot all hold.</exception>
    public FleetPlan PlaceOrRefuse(SolveControl control)
    {
        if (WithoutChance(problem) is { Count: > 0 } impossible)
        {
            throw Refusal(
                impossible, "No satellite can keep these pins: the site is out of view, forbidden, down, cancelled or already past");
        }

        return PlaceInTurn((network, node) => network.Nodes[node].WasPlanned) ?? PlaceTogether(control);
    }

    /// <summary>Places each pin in turn, on a preferred node where it can. Null if one does not fit after the others.</summary>
    public FleetPlan? PlaceInTurn(Func<Network, int, bool> prefers)
    {
        var plan = new FleetPlan(problem);
        var offer = new Offer(new(problem, countsStability: false)) { Against = plan, Allows = (_, _) => false };
        var withContacts = offer with { Allows = (network, node) => network.Nodes[node].Kind == NodeKind.Open };
        bool TryPlace(Network network, int node)
        {
            int[] anchors =
                [.. plan.Routes[network.Satellite].Visits.Select(visit => visit.Entry).Where(network.IsPinned).Append(node).Order()];
            var route = workshop.Use(
                bench => planner.Through(bench, network, offer, anchors) ?? planner.Through(bench, network, withContacts, anchors));
            return route is not null && plan.TryAssign(network.Satellite, route);
        }

        var placedAll = problem.Tasks.Pinned.OrderBy(task => candidates[task].Count()).All(task => candidates[task]
            .OrderByDescending(candidate => prefers(candidate.Network, candidate.Node)).Take(MostTriesPerPin)
            .Any(candidate => TryPlace(candidate.Network, candidate.Node)));
        return placedAll ? plan : null;
    }

    private FleetPlan PlaceTogether(SolveControl control)
    {
        var pinned = problem.Tasks.Pinned.ToList();
        var search = new PinMilp(problem, control);
        if (search.Place(pinned) is { } plan)
        {
            return plan;
        }

        if (!search.ProvesClash(pinned))
        {
            throw Refusal(pinned, "No way to keep all of these pins was found within the time limit");
        }

        // Whatever can go while the rest still clash is not part of the clash.
        foreach (var task in problem.Tasks.Pinned)
        {
            pinned = pinned.Where(other => other != task).ToList() is var rest && search.ProvesClash(rest) ? rest : pinned;
        }

        throw Refusal(
            pinned,
            pinned.Count == 1 ? "This pin cannot hold within slew, memory, battery and antenna limits" : "These pins cannot hold together");
    }

    private MissionRefusedException Refusal(IEnumerable<int> tasks, string cause)
    {
        ActivityRule[] pins = [.. tasks.SelectMany(problem.Tasks.PinsOf)];
        return new($"{cause}: {string.Join("; ", pins.Select(Describe))}.") { Pins = pins };
    }

    private static string Describe(ActivityRule pin) =>
        (pin.Target is null ? $"station {pin.Station}" : $"target {pin.Target}")
        + (pin.Satellite is null ? "" : $" by {pin.Satellite}")
        + (pin.Start is { } start ? $" at {OrbitflowJson.FormatTime(start)}" : "");
}
