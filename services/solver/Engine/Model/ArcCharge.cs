namespace Orbitflow.Solver.Model;

/// <summary>
/// The money that one arc of a contact costs. Where several starts share a chain of hold nodes, an arc does not know how long its contact
/// has lasted. Its minutes are then not rounded up, so the arcs of a contact never add up to more than its price.
/// </summary>
/// <param name="Money">In the mission's unit.</param>
/// <param name="FirstDay">The first day of the budget on which the arc's contact may have started.</param>
/// <param name="LastDay">The last such day.</param>
internal readonly record struct ArcCharge(double Money, int FirstDay, int LastDay)
{
    /// <summary>One for each node. Empty if all of a network's contacts are free.</summary>
    public static ArcCharge[] AllOf(Network network)
    {
        if (!Array.Exists(network.ContactWindows, window => window.CostsMoney))
        {
            return [];
        }

        var (nodes, charges) = (network.Nodes, new ArcCharge[network.Nodes.Length]);
        var isCharged = new bool[nodes.Length];

        // The earliest start comes first, and so sets the first day of a chain that it shares.
        foreach (var open in Enumerable.Range(0, nodes.Length).Where(n => nodes[n].Kind == NodeKind.Open))
        {
            var day = network.BudgetDayOf(open);
            var isShared = network.WindowOf(open) is { StartsPerChain: > 1, Booking: null };
            charges[open] = new(ChargedUpTo(network, open, nodes[open].Next), day, day);
            for (var hold = nodes[open].Next; nodes[hold].Next != Node.None && !isCharged[hold]; hold = nodes[hold].Next)
            {
                var money = ChargedUpTo(network, open, nodes[hold].Next) - ChargedUpTo(network, open, hold);
                charges[hold] = new(money, day, isShared ? network.Budget.DayAt(nodes[hold].EndSeconds) : day);
                isCharged[hold] = true;
            }
        }

        return charges;
    }

    /// <summary>What the arcs of a contact add up to, from its open node to one of its hold nodes.</summary>
    public static double ChargedUpTo(Network network, int open, int hold)
    {
        var (window, steps) = (network.WindowOf(open), network.Nodes[hold].Step - network.Nodes[open].Step);
        var knowsItsLength = window.StartsPerChain == 1 || network.Nodes[open] is { WasPlanned: true } or { ServesPin: true };
        return knowsItsLength || window.Booking is not null || window.Pool.Station.Cost is not { } cost
            ? window.PriceOf(steps, network.Grid)
            : cost.PerContact + (cost.PerMinute * network.Grid.SecondsAt(steps) / TimeSpan.SecondsPerMinute);
    }
}
