using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>
/// The battery rule as priced rows: over any stretch, a satellite uses no more than its usable charge at the start plus
/// what the sun adds. There is a row for each stretch that a priced route has overdrawn.
/// </summary>
internal sealed class EnergyRows(Network network)
{
    private const int MostRows = 24;

    private readonly Battery battery = network.Craft.ExactBattery!;
    private readonly List<Row> rows = [];

    public bool IsPriced => rows.Exists(row => row.PricePerWattHour.Value > 0);

    public double Income => rows.Sum(row => row.PricePerWattHour.Value * row.BudgetWattHours);

    /// <summary>What a node's own load costs, settling included, and what each second of turning to it costs.</summary>
    public double PriceNode(int n, out float slewPricePerSecond)
    {
        ref readonly var node = ref network.Nodes[n];
        var startSeconds = network.StartSecondsOf(n);
        var endSeconds = node.Next == Node.None ? node.EndSeconds : network.Nodes[node.Next].EndSeconds;
        var (load, price, slewPrice) = (new Load(startSeconds, endSeconds, battery.LoadWatts(node.Kind), 0), 0.0, 0.0);
        foreach (var row in rows)
        {
            price += row.PricePerWattHour.Value * row.Stretch.WattHoursOf(load);
            slewPrice += row.Stretch.HoldsSlewTo(load) ? row.PricePerWattHour.Value : 0;
        }

        slewPricePerSecond = (float)(slewPrice * Battery.WattHours(battery.Power.SlewWatts, 1));
        return price + (node.IsEntry ? slewPricePerSecond * network.Craft.Agility.SettleSeconds : 0);
    }

    public void Follow(Visit[] visits, double stepPerActivity)
    {
        var loads = LoadsOf(visits);
        AddMostOverdrawn(loads);
        foreach (var row in rows)
        {
            var excessActivities = (loads.Sum(row.Stretch.WattHoursOf) - row.BudgetWattHours) / row.ActivityWattHours;
            row.PricePerWattHour.Follow(excessActivities / 3, stepPerActivity / row.ActivityWattHours);
        }
    }

    public void Average(bool endsStage) => rows.ForEach(row => row.PricePerWattHour.Average(endsStage));

    private Load[] LoadsOf(Visit[] visits) =>
    [
        .. visits.Select((visit, n) =>
        {
            var (entry, from) = (network.Nodes[visit.Entry], network.Nodes[n == 0 ? 0 : visits[n - 1].Exit]);
            var slewSeconds = network.Craft.Agility.SecondsFor(Agility.AngleDeg(from.Out, entry.In));
            return new Load(
                network.StartSecondsOf(visit.Entry),
                network.Nodes[visit.Exit].EndSeconds,
                battery.LoadWatts(entry.Kind),
                Battery.WattHours(battery.Power.SlewWatts, slewSeconds));
        }),
    ];

    /// <summary>Stretches end at an eclipse edge or with an activity, and begin again wherever the battery would be full.</summary>
    private void AddMostOverdrawn(Load[] loads)
    {
        var power = battery.Power;
        var (fromSeconds, fromCharge) = battery.LastKnown(network.Past);
        var (worst, worstOverdraft, finished, counted, next) = ((Row?)null, 0.0, 0.0, 0, 0);
        var moments = battery.EdgesSeconds.Concat(loads.SelectMany(load => new[] { load.StartSeconds, load.EndSeconds }));
        foreach (var seconds in moments.Where(seconds => seconds > fromSeconds).Order().ToList())
        {
            var slewSeconds = fromSeconds > network.Past.LastEndSeconds ? network.Craft.Agility.LongestSeconds : 0;
            var stretch = new Stretch(fromSeconds, fromSeconds + slewSeconds, seconds);
            for (; next < loads.Length && loads[next].EndSeconds <= seconds; next++)
            {
                (finished, counted) = (finished + stretch.WattHoursOf(loads[next]), counted + 1);
            }

            var used = finished + (next < loads.Length ? stretch.WattHoursOf(loads[next]) : 0);
            var available = fromCharge + battery.IdleGainWattHours(fromSeconds, seconds);
            var budget = Math.Max(0, available - power.MinWattHours);
            if (used - budget > worstOverdraft)
            {
                (worst, worstOverdraft) = (new(stretch, budget, used / Math.Max(1, counted)), used - budget);
            }

            if (available - used >= power.CapacityWattHours)
            {
                (fromSeconds, fromCharge, finished, counted) = (seconds, power.CapacityWattHours, 0, 0);
            }
        }

        if (worst is not null && !rows.Exists(row => row.Stretch == worst.Stretch))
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

    private readonly record struct Load(double StartSeconds, double EndSeconds, double Watts, double SlewWattHours);

    /// <summary>A slew counts only from the first arrival on, where it must lie inside the stretch, which keeps the row valid.</summary>
    private readonly record struct Stretch(double StartSeconds, double FirstArrivalSeconds, double EndSeconds)
    {
        public bool HoldsSlewTo(Load load) => load.StartSeconds >= FirstArrivalSeconds && load.StartSeconds <= EndSeconds;

        public double WattHoursOf(Load load)
        {
            var seconds = double.MinNative(EndSeconds, load.EndSeconds) - double.MaxNative(StartSeconds, load.StartSeconds);
            return Battery.WattHours(load.Watts, double.MaxNative(0, seconds)) + (HoldsSlewTo(load) ? load.SlewWattHours : 0);
        }
    }

    private sealed record Row(Stretch Stretch, double BudgetWattHours, double ActivityWattHours)
    {
        public RowPrice PricePerWattHour { get; } = new();
    }
}
