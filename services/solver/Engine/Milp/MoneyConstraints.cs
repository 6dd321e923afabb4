using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

/// <summary>
/// Bookings and the budget in the MILP. An arc never costs more than its share of its contact's price, so this is a relaxation.
/// </summary>
internal static class MoneyConstraints
{
    /// <summary>A booking holds at most one contact.</summary>
    public static void AddBookings(LinearModel model, SatelliteFlow flow)
    {
        var network = flow.Network;
        var openings =
            flow.Arcs.Where(arc => network.Nodes[arc.Key].Kind == NodeKind.Open && network.WindowOf(arc.Key).Booking is not null);
        foreach (var booking in openings.GroupBy(
            arc => (network.WindowOf(arc.Key).Pool.FirstRow, network.WindowOf(arc.Key).Booking!.StartSeconds)))
        {
            model.AddAtMost(1, booking.Select(arc => (arc.Value, 1.0)));
        }
    }

    /// <summary>An arc that may belong to either of two days is left out.</summary>
    public static void AddBudget(LinearModel model, Budget budget, IEnumerable<SatelliteFlow> flows)
    {
        var charges =
            from flow in flows
            from arc in flow.Arcs
            let charge = flow.Network.Charges.ElementAtOrDefault(arc.Key)
            where charge.Money > 0 && charge.FirstDay == charge.LastDay
            group (arc.Value, charge.Money) by charge.FirstDay;
        foreach (var day in charges.Where(day => day.Key < budget.Days && double.IsFinite(budget.Allowance[day.Key])))
        {
            model.AddAtMost(budget.Allowance[day.Key] + Budget.Tolerance, day);
        }
    }
}
