using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Milp;

/// <summary>Asks the MILP whether a set of pins can hold together, with nothing else planned but the contacts that they need.</summary>
internal sealed class PinMilp(Problem problem, SolveControl control)
{
    private const long MostNodes = 100_000;

    public FleetPlan? Place(IReadOnlyCollection<Pin> pins) =>
        Solve(pins) is ({ } milp, { Values: { } solution })
            && FleetMilp.PlanOf(problem, milp.Read(solution), (_, _, _) => null) is { HoldsEveryPin: true } plan
            ? plan
            : null;

    public bool ProvesClash(IReadOnlyCollection<Pin> pins) => pins.Count > 0 && Solve(pins).Outcome?.Bound == double.NegativeInfinity;

    private (FleetMilp? Milp, MilpOutcome? Outcome) Solve(IReadOnlyCollection<Pin> pins)
    {
        var wanted = pins.SelectMany(pin => pin.Requests).ToHashSet();
        bool NeedsContacts(Network network)
        {
            var images = network.Nodes.Where(node => node.Kind == NodeKind.Image && wanted.Contains(node.Request)).ToList();
            var megabytes = images.DistinctBy(image => (image.Request, image.Form == ImageForm.Single ? 0 : image.Step))
                .Sum(image => image.Megabytes);
            return !network.Craft.HasRoomFor(network.Past.MemoryMegabytes + megabytes)
                || images.Exists(image => double.IsFinite(network.DueSecondsOf(image)));
        }

        bool[] needsContacts = [.. problem.Networks.Select(NeedsContacts)];
        var scope = new MilpScope((network, n) =>
            network.Nodes[n].Request == Node.None ? needsContacts[network.Satellite] : wanted.Contains(network.Nodes[n].Request))
        {
            ObjectiveWeight = 0,
            Pins = pins,
        };
        var milp = FleetMilp.Build(problem, scope, new(problem), control);
        return (milp, milp is null ? null : Scip.Solve(milp.Model, 0, MostNodes, control));
    }
}
