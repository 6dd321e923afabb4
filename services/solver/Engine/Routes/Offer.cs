namespace Orbitflow.Solver;

/// <summary>What a satellite is offered when it picks a route.</summary>
/// <param name="Prices">The prices of tasks, antennas, energy and health contacts.</param>
internal readonly record struct Offer(Prices Prices)
{
    /// <summary>A plan whose other satellites hold tasks and antennas. Null when pricing a bound.</summary>
    public FleetPlan? Against { get; init; }

    /// <summary>What it costs on top to take each task from another satellite. Null if that cannot be done.</summary>
    public double[]? Premiums { get; init; }

    /// <summary>Limits the entry nodes, by index, that a route may use besides its anchors.</summary>
    public Func<Network, int, bool>? Allows { get; init; }

    public double PriceOf(int task, int satellite) =>
        Prices.Tasks[task] + (Against?.IsHeldByAnother(task, satellite) == true ? Premiums?[task] ?? double.PositiveInfinity : 0);

    /// <summary>Whether a route is worth more than the satellite's present one, once both have paid for what they share.</summary>
    public bool Prefers(Network network, Route route) =>
        NetMerit(network, route).Beats(NetMerit(network, Against!.Routes[network.Satellite]));

    private Merit NetMerit(Network network, Route route)
    {
        var cost = 0.0;
        foreach (var visit in route.Visits)
        {
            cost += network.Nodes[visit.Entry].Task is var task and not Node.None ? PriceOf(task, network.Satellite) : 0;
        }

        foreach (var (first, end) in FleetPlan.AntennaRowsOf(network, route.Visits))
        {
            for (var row = first; row < end; row++)
            {
                cost += Prices.Antennas[row];
            }
        }

        return route.Merit + new Merit(0, -cost);
    }
}
