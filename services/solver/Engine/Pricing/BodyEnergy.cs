using System.Runtime.CompilerServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// The energy that a body with three axes adds: its turns to and from the rest, and the sunlight forgone away from there.
/// </summary>
/// <param name="network">The satellite's network.</param>
/// <param name="epochs">Those of its energy prices.</param>
/// <param name="prices">The price of a watt-hour in each.</param>
internal sealed class BodyEnergy(Network network, Epochs epochs, double[] prices)
{
    private readonly BodyTable body = network.Body!;
    private readonly Battery battery = network.Craft.ExactBattery!;

    /// <summary>What could be forgone before each edge of the epochs.</summary>
    private readonly double[] forgoneWattHours = Array.ConvertAll(epochs.EdgesSeconds, network.Craft.ExactBattery!.ForgoneWattHoursBy);

    /// <summary>The most that both turns of one rest can take.</summary>
    public double MostWattHoursOfRest => MostWattHoursOfTurns(network, 2 * network.Craft.Agility.LongestSeconds);

    /// <summary>
    /// The most that its first turn to the rest can take after a moment. Even a satellite that does nothing makes that turn.
    /// </summary>
    public static double MostWattHoursOfOpeningTurn(Network network, double fromSeconds) => network.Body is { } body
        ? MostWattHoursOfTurns(network, Math.Max(0, body.RestedSecondsAfter(0) - Math.Max(fromSeconds, body.FreeSecondsAfter(0))))
        : 0;

    /// <summary>Adds what a route takes in each epoch, apart from its loads and its direct slews.</summary>
    public void AddDrawnBy(Visit[] route, double[] drawn)
    {
        var exit = 0;
        foreach (var visit in route.Where(visit => !network.Nodes[visit.Entry].LeavesBodyFree))
        {
            var startSeconds = network.StartSecondsOf(visit.Entry);
            if (body.RestsBetween(exit, visit.Entry))
            {
                Add(drawn, body.FreeSecondsAfter(exit), body.RestedSecondsAfter(exit), battery.Power.SlewWatts);
                Add(drawn, body.LeavesRestSecondsFor(visit.Entry), startSeconds, battery.Power.SlewWatts);
            }
            else
            {
                Add(drawn, body.FreeSecondsAfter(exit), startSeconds, watts: 0);
            }

            Add(drawn, startSeconds, network.Nodes[visit.Exit].EndSeconds, watts: 0);
            exit = visit.Exit;
        }

        Add(drawn, body.FreeSecondsAfter(exit), body.RestedSecondsAfter(exit), battery.Power.SlewWatts);
    }

    /// <summary>Takes the sunlight that each live node forgoes off its value, and prices the gaps around it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(NodeValues values)
    {
        var (turns, totals) = (values.PriceTurns(), new double[epochs.Count + 1]);
        for (var epoch = 0; epoch < epochs.Count; epoch++)
        {
            totals[epoch + 1] = totals[epoch] + (prices[epoch] * (forgoneWattHours[epoch + 1] - forgoneWattHours[epoch]));
        }

        double ForgoneBy(double seconds) => epochs.At(seconds) is var epoch
            ? totals[epoch] + (prices[epoch] * Math.Max(0, battery.ForgoneWattHoursBy(seconds) - forgoneWattHours[epoch]))
            : 0;
        foreach (var n in values.Live)
        {
            ref readonly var node = ref network.Nodes[n];
            var (freeSeconds, startSeconds) = (body.FreeSecondsAfter(n), n == 0 ? 0 : network.StartSecondsOf(n));
            var (byStart, byEnd) = (ForgoneBy(startSeconds), ForgoneBy(freeSeconds));
            (turns.ForgoneByStart[n], turns.ForgoneByEnd[n]) = (byStart, byEnd);
            turns.ToRest[n] = (float)(ForgoneBy(body.RestedSecondsAfter(n)) - byEnd + CostOfTurn(freeSeconds, body.RestedSecondsAfter(n)));
            if (node.IsEntry)
            {
                var (leavesSeconds, settling) =
                    (body.LeavesRestSecondsFor(n), values.SlewPricesPerSecond?[n] * network.Craft.Agility.SettleSeconds);
                turns.FromRest[n] =
                    (float)Math.Max(0, byStart - ForgoneBy(leavesSeconds) + CostOfTurn(leavesSeconds, startSeconds) - (settling ?? 0));
            }

            var byArcEnd = node is { Kind: NodeKind.Hold, Next: not Node.None } ? ForgoneBy(network.Nodes[node.Next].EndSeconds) : byEnd;
            values.Values[n] -= n == 0 ? 0 : (float)(byArcEnd - byStart);
        }
    }

    private static double MostWattHoursOfTurns(Network network, double seconds) =>
        network.Craft.Spec is { Power: { } power, Attitude: not null } satellite
            ? Battery.WattHours(power.SlewWatts + satellite.ForgoneWatts(), seconds)
            : 0;

    private double CostOfTurn(double fromSeconds, double toSeconds) =>
        Battery.WattHours(battery.Power.SlewWatts, epochs.Integral(prices, fromSeconds, Math.Min(toSeconds, network.Grid.HorizonSeconds)));

    private void Add(double[] drawn, double fromSeconds, double toSeconds, double watts)
    {
        toSeconds = Math.Min(toSeconds, network.Grid.HorizonSeconds);
        epochs.Spread(drawn, fromSeconds, toSeconds, Battery.WattHours(watts, 1));
        var (byStart, byEnd) = (battery.ForgoneWattHoursBy(fromSeconds), battery.ForgoneWattHoursBy(toSeconds));
        for (var epoch = epochs.At(fromSeconds); epoch < epochs.Count && epochs.EdgesSeconds[epoch] < toSeconds; epoch++)
        {
            drawn[epoch] += Math.Max(0, Math.Min(byEnd, forgoneWattHours[epoch + 1]) - Math.Max(byStart, forgoneWattHours[epoch]));
        }
    }
}
