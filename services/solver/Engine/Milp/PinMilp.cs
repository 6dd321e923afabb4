using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Milp;

/// <summary>Asks the MILP whether a set of pins can hold together, with nothing else planned but the contacts that they need.</summary>
internal sealed class PinMilp(Problem problem, SolveControl control)
{
    private const long MostNodes = 100_000;

    /// <summary>A replan can set a pin aside and try again next time, and must keep its time for the rest of the plan.</summary>
    private const long MostNodesInReplan = 500;

    /// <summary>Whether it gives up as soon as a replan would.</summary>
    public bool IsBrief { get; init; } = problem.Planned.Count > 0;

    /// <returns>A plan that keeps the pins, if one was found, and whether it is proven that there is none.</returns>
    public (FleetPlan? Plan, bool ProvesClash) Place(IReadOnlyCollection<Pin> pins)
    {
        var (milp, outcome) = Solve(pins);
        var plan = outcome?.Values is { } solution ? FleetMilp.PlanOf(problem, milp!.Read(solution), (_, _, _) => null) : null;
        return (plan is not null && pins.All(plan.PinHolders().ContainsKey) ? plan : null, outcome?.Bound == double.NegativeInfinity);
    }

    public bool ProvesClash(IReadOnlyCollection<Pin> pins) => pins.Count > 0 && Solve(pins).Outcome?.Bound == double.NegativeInfinity;

    /// <summary>By window, whether a contact in it could make room for a wanted image, or help one to meet its deadline.</summary>
    private static bool[] UsefulWindows(Network network, HashSet<int> wanted)
    {
        var images = network.Nodes.Where(node => node.Kind == NodeKind.Image && wanted.Contains(node.Request)).ToList();
        var megabytes = images.DistinctBy(image => (image.Request, image.Mode, image.Form == ImageForm.Single ? 0 : image.Step))
            .Sum(image => image.Megabytes);
        var needsRoom = !network.Craft.HasRoomFor(network.Past.MemoryMegabytes + megabytes);
        var spans = images.Select(image => (From: image.EndSeconds, Until: network.DueSecondsOf(image)))
            .Where(span => double.IsFinite(span.Until))
            .Concat(network.Past.Owed.Select(owed => (From: 0.0, Until: owed.DueSeconds)))
            .Concat(images.Where(_ => needsRoom).Select(image => (From: 0.0, Until: image.EndSeconds))).ToList();
        return Array.ConvertAll(network.ContactWindows, window => spans.Exists(span =>
            span.From <= network.Grid.SecondsAt(window.LastStep) && network.Grid.SecondsAt(window.FirstStep) <= span.Until));
    }

    private (FleetMilp? Milp, MilpOutcome? Outcome) Solve(IReadOnlyCollection<Pin> pins)
    {
        var wanted = pins.SelectMany(pin => pin.Requests).ToHashSet();
        bool[][] useful = [.. problem.Networks.Select(network => UsefulWindows(network, wanted))];
        bool Allows(Network network, int n) => network.Nodes[n] is { Request: Node.None } node
            ? node.IsContact && useful[network.Satellite][node.Detail]
            : wanted.Contains(network.Nodes[n].Request);
        var milp = FleetMilp.Build(problem, new(Allows) { ObjectiveWeight = 0, Pins = pins }, new(problem), control);
        var mostNodes = IsBrief ? MostNodesInReplan : MostNodes;
        return (milp, milp is null ? null : Scip.Solve(milp.Model, 0, mostNodes, control));
    }
}
