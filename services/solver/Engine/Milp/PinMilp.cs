namespace Orbitflow.Solver;

/// <summary>Asks the MILP whether a set of pins can hold together, with nothing else planned but the contacts that memory needs.</summary>
internal sealed class PinMilp(Problem problem, SolveControl control)
{
    private const long MostNodes = 100_000;

    public FleetPlan? Place(IReadOnlyCollection<int> tasks) =>
        Solve(tasks) is ({ } milp, { Values: { } solution }) && milp.Read(solution, (_, _, _) => null) is { HoldsEveryPin: true } plan
            ? plan
            : null;

    public bool ProvesClash(IReadOnlyCollection<int> tasks) => tasks.Count > 0 && Solve(tasks).Outcome?.Bound == double.NegativeInfinity;

    private (FleetMilp? Milp, MilpOutcome? Outcome) Solve(IReadOnlyCollection<int> tasks)
    {
        var wanted = tasks.ToHashSet();
        bool[] needsContacts =
        [
            .. problem.Networks.Select(network => network.Past.AwaitsUplink || !network.Craft.HasRoomFor(network.Past.MemoryMegabytes
                + network.Nodes.Select(node => node.Task)
                    .Where(wanted.Contains).Distinct().Sum(task => problem.Tasks.SizesMegabytes[task]))),
        ];
        var scope = new MilpScope(
            (network, n) => network.Nodes[n].Task == Node.None ? needsContacts[network.Satellite] : wanted.Contains(network.Nodes[n].Task))
        {
            ObjectiveWeight = 0,
        };
        var milp = FleetMilp.Build(problem, scope, new(problem), control);
        return (milp, milp is null ? null : Scip.Solve(milp.Model, 0, MostNodes, control));
    }
}
