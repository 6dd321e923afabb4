using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>
/// The battery rule as priced rows: over any stretch, a satellite uses no more than its usable charge at the start plus
/// what the sun adds. There is a row for each stretch that a priced route has overdrawn.
/// </summary>
internal sealed class EnergyRows(Network network)
{
    private const int MostRows = 12;

    private readonly Battery battery = network.Craft.ExactBattery!;
    private readonly List<Row> rows = [];

    public bool IsPriced => rows.Exists(row => row.PricePerWattHour.Value > 0);

    public double Income => rows.Sum(row => row.PricePerWattHour.Value * row.BudgetWattHours);

    /// <summary>What a node's own load costs, settling included, and what each second of turning to it costs.</summary>
    public double PriceNode(int n, out float slewPricePerSecond)
    {
        ref readonly var node = ref network.Nodes[n];
        var (startSeconds, endSeconds) =
            (network.StartSecondsOf(n), node.Next == Node.None ? node.EndSeconds : network.Nodes[node.Next].EndSeconds);
        var price = 0.0;
        foreach (var row in rows)
        {
            price += startSeconds >= row.FirstStartSeconds && endSeconds <= row.EndSeconds ? row.PricePerWattHour.Value : 0;
        }

        slewPricePerSecond = (float)(price * Battery.WattHours(battery.Power.SlewWatts, 1));
        return (price * Battery.WattHours(battery.LoadWatts(node.Kind), endSeconds - startSeconds))
            + (node.IsEntry ? slewPricePerSecond * network.Craft.Agility.SettleSeconds : 0);
    }

    public void Follow(Visit[] visits, double stepPerActivity)
    {
        var loads = LoadsOf(visits);
        AddMostOverdrawn(loads);
        foreach (var row in rows)
        {
            var used = loads.Where(
                load => load.StartSeconds >= row.FirstStartSeconds && load.EndSeconds <= row.EndSeconds).Sum(load => load.WattHours);
            row.PricePerWattHour.Follow(
                (used - row.BudgetWattHours) / row.ActivityWattHours / 3, stepPerActivity / row.ActivityWattHours / 2);
        }
    }

    public void Average(bool endsStage) => rows.ForEach(row => row.PricePerWattHour.Average(endsStage));

    private Load[] LoadsOf(Visit[] visits) =>
    [
        .. visits.Select((visit, n) =>
        {
            var (entry, startSeconds, endSeconds) =
                (network.Nodes[visit.Entry], network.StartSecondsOf(visit.Entry), network.Nodes[visit.Exit].EndSeconds);
            var slewSeconds = network.Craft.Agility.SecondsFor(
                Agility.AngleDeg(network.Nodes[n == 0 ? 0 : visits[n - 1].Exit].Out, entry.In));
            return new Load(
                startSeconds, endSeconds, Battery.WattHours(battery.Power.SlewWatts, slewSeconds) + Battery.WattHours(
                    battery.LoadWatts(entry.Kind), endSeconds - startSeconds));
        }),
    ];

    /// <summary>Stretches run between eclipse edges or to an activity's end, and begin again wherever the battery would be full.</summary>
    private void AddMostOverdrawn(Load[] loads)
    {
        var (past, power) = (network.Past, battery.Power);
        var (fromSeconds, fromCharge) = battery.LastKnown(past);
        var firstStartSeconds = fromSeconds > past.LastEndSeconds
            ? fromSeconds + network.Craft.Agility.LongestSeconds
            : double.NegativeInfinity;
        var (worst, worstOverdraft, used, counted, next) = ((Row?)null, 0.0, 0.0, 0, 0);
        var moments = battery.EdgesSeconds.Concat(loads.Select(load => load.EndSeconds))
            .Where(seconds => seconds > fromSeconds).Order().ToList();
        foreach (var seconds in moments)
        {
            for (; next < loads.Length && loads[next].EndSeconds <= seconds; next++)
            {
                (used, counted) = loads[next].StartSeconds >= firstStartSeconds
                    ? (used + loads[next].WattHours, counted + 1)
                    : (used, counted);
            }

            var available = fromCharge + battery.IdleGainWattHours(fromSeconds, seconds);
            var budget = Math.Max(0, available - power.MinWattHours);
            if (used - budget > worstOverdraft)
            {
                (worst, worstOverdraft) = (new(firstStartSeconds, seconds, budget, used / counted), used - budget);
            }

            if (available - used >= power.CapacityWattHours)
            {
                (fromSeconds, fromCharge, used, counted) = (seconds, power.CapacityWattHours, 0, 0);
                firstStartSeconds = seconds + network.Craft.Agility.LongestSeconds;
            }
        }

        if (worst is not null
            && !rows.Exists(row => row.FirstStartSeconds == worst.FirstStartSeconds && row.EndSeconds == worst.EndSeconds))
        {
            if (rows.Count == MostRows && rows.FindIndex(row => row.PricePerWattHour.Value == 0) is var idle and >= 0)
            {
                rows.RemoveAt(idle);
            }

            if (rows.Count < MostRows)
            {
                rows.Add(worst);
            }
        }
    }

    private readonly record struct Load(double StartSeconds, double EndSeconds, double WattHours);

    /// <summary>Counts only activities whose slew must lie inside the stretch as well, which keeps the row valid.</summary>
    private sealed record Row(double FirstStartSeconds, double EndSeconds, double BudgetWattHours, double ActivityWattHours)
    {
        public RowPrice PricePerWattHour { get; } = new();
    }
}
