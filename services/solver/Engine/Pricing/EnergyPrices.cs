using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>The battery rule, held at the edges of epochs and of eclipses, with a price on each watt-hour.</summary>
internal sealed class EnergyPrices : IOwnRule
{
    private const double EpochSeconds = 120;

    private readonly Network network;
    private readonly Battery battery;
    private readonly Epochs epochs;
    private readonly Reservoir reservoir;
    private readonly PricingParameters parameters;
    private readonly double floorWattHours;

    /// <summary>Null for a satellite that has only a line of sight.</summary>
    private readonly BodyEnergy? body;

    /// <summary>Indexed by epoch, what the sun adds over the idle load.</summary>
    private readonly double[] gainsWattHours;

    public EnergyPrices(Network network, PricingParameters parameters)
    {
        this.network = network;
        this.parameters = parameters;
        battery = network.Craft.ExactBattery!;
        var (knownSeconds, charge) = battery.LastKnown(network.Past);
        epochs = new(network.Grid, network.Grid.StepAtOrAfter(knownSeconds), EpochSeconds, battery.EdgesSeconds);
        floorWattHours = battery.FloorWattHours(knownSeconds, charge - BodyEnergy.MostWattHoursOfOpeningTurn(network, knownSeconds));
        battery.TryAdvance(ref charge, knownSeconds, epochs.EdgesSeconds[0], 0);
        reservoir = new(epochs, charge - floorWattHours, Math.Max(charge, battery.Power.CapacityWattHours) - floorWattHours);
        gainsWattHours = [.. epochs.EdgesSeconds.Zip(epochs.EdgesSeconds.Skip(1), battery.IdleGainWattHours)];
        body = network.Body is null ? null : new(network, epochs, Prices);
    }

    public double[] Prices => reservoir.Prices;

    public double MostSteppingStoneGain =>
        Prices.Max() * (body?.MostWattHoursOfRest ?? Battery.WattHours(battery.Power.SlewWatts, network.Craft.Agility.LongestSeconds));

    public double Income() => reservoir.Income() + Prices.Zip(gainsWattHours, (price, gain) => price * gain).Sum();

    public void Follow(Visit[] demanded, double stepShare)
    {
        var drawn = Array.ConvertAll(gainsWattHours, gain => -gain);
        var exit = 0;
        foreach (var visit in demanded)
        {
            ref readonly var entry = ref network.Nodes[visit.Entry];
            var startSeconds = network.StartSecondsOf(visit.Entry);
            epochs.Spread(drawn, startSeconds, network.Nodes[visit.Exit].EndSeconds, Battery.WattHours(network.LoadWattsOf(entry), 1));
            if (!entry.LeavesBodyFree)
            {
                var seconds = network.Craft.Agility.SecondsFor(Agility.AngleDeg(network.Nodes[exit].Out, entry.In));
                if (network.Body?.RestsBetween(exit, visit.Entry) != true && EpochOfSlewTo(startSeconds) is { } epoch)
                {
                    drawn[epoch] += Battery.WattHours(battery.Power.SlewWatts, seconds);
                }

                exit = visit.Exit;
            }
        }

        body?.AddDrawnBy(demanded, drawn);
        var used = drawn.Sum() + gainsWattHours.Sum();
        var activityWattHours = Math.Max(used / Math.Max(1, demanded.Length), 1e-4 * battery.Power.CapacityWattHours);
        var leastRate = 0.1 * Math.Max(used, activityWattHours) / network.Grid.HorizonSeconds;
        var step = parameters.EnergyStepFactor * stepShare * network.Requests.TypicalScore / activityWattHours;
        reservoir.Follow(drawn, step, leastRate, _ => 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(NodeValues values)
    {
        if (!Prices.AsSpan().ContainsAnyExcept(0))
        {
            return;
        }

        values.CostOfStraying = CostOfStraying;
        values.AddToLink(piece => -CostOfLink(piece.StartSeconds, piece.EndSeconds));

        var slewWatts = battery.Power.SlewWatts;
        var slewPrices = slewWatts > 0 ? values.PriceSlews() : null;
        foreach (var n in values.Live[1..])
        {
            ref readonly var node = ref network.Nodes[n];
            var startSeconds = network.StartSecondsOf(n);
            var endSeconds = node.Next != Node.None ? network.Nodes[node.Next].EndSeconds
                : node.Form == ImageForm.Set ? startSeconds + network.ImagingSecondsOf(n)
                : node.EndSeconds;
            var cost = Battery.WattHours(network.LoadWattsOf(node), epochs.Integral(Prices, startSeconds, endSeconds));
            if (slewPrices is not null && node.IsEntry)
            {
                slewPrices[n] = EpochOfSlewTo(startSeconds) is { } epoch ? (float)Battery.WattHours(slewWatts, Prices[epoch]) : 0;
                cost += slewPrices[n] * network.Craft.Agility.SettleSeconds;
            }

            values.Values[n] -= (float)cost;
        }

        body?.Charge(values);
    }

    /// <summary>
    /// What it costs to stray from the charge that the priced routes keep on average. Many activities are worth just what their
    /// energy costs, and by prices alone a route would take all of those or none.
    /// </summary>
    private double CostOfStraying(double seconds, in Resources state)
    {
        var strayed = state.ChargeWattHours - floorWattHours - reservoir.MeanLevelAt(seconds);
        return parameters.EnergyStrayingWeight * Prices[epochs.At(seconds)] * strayed * strayed / Math.Max(reservoir.Capacity, 1e-9);
    }

    private double CostOfLink(double fromSeconds, double toSeconds) =>
        Battery.WattHours(battery.Power.DownlinkWatts, epochs.Integral(Prices, fromSeconds, toSeconds));

    /// <summary>The cheapest that a slew could lie in, which keeps the bound valid. Null if it could lie before them all.</summary>
    private int? EpochOfSlewTo(double startSeconds)
    {
        var earliestSeconds = Math.Max(network.Past.LastEndSeconds, startSeconds - network.Craft.Agility.LongestSeconds);
        if (earliestSeconds < epochs.EdgesSeconds[0] - PlanningGrid.ToleranceSeconds)
        {
            return null;
        }

        var cheapest = epochs.At(earliestSeconds);
        for (var epoch = cheapest + 1; epoch < epochs.Count && epochs.EdgesSeconds[epoch] < startSeconds; epoch++)
        {
            cheapest = Prices[epoch] <= Prices[cheapest] ? epoch : cheapest;
        }

        return cheapest;
    }
}
