using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>
/// The health rule: after the last contact, and after each pass, some long contact must follow in time. A row that the plan in hand
/// breaks is not priced, since it may be impossible and the bound must cover that plan.
/// </summary>
internal sealed class HealthPrices : IOwnRule
{
    private readonly Network network;
    private readonly Func<IEnumerable<int>> windowsInHand;
    private readonly double fullStep;

    /// <summary>Indexed by row, the windows of which one must have a long contact.</summary>
    private readonly int[][] rows;

    private readonly PriceTrend[] trends;
    private readonly float[] rewards;

    /// <param name="network">The satellite's network.</param>
    /// <param name="windowsInHand">Gives the windows in which the plan in hand has a long contact.</param>
    /// <param name="fullStep">How far a price moves at a step share of 1.</param>
    public HealthPrices(Network network, Func<IEnumerable<int>> windowsInHand, double fullStep)
    {
        this.network = network;
        this.windowsInHand = windowsInHand;
        this.fullStep = fullStep;
        var (rule, grid, lastSeconds) = (network.Craft.Health!, network.Grid, network.Past.LastHealthEndSeconds);
        var usable = network.ContactWindows.Index().Where(window => window.Item.ServesHealth).ToList();
        bool IsInTimeAfter(double seconds, ContactWindow window) =>
            grid.SecondsAt(window.LastStep) > seconds && rule.OverdueSeconds(seconds, grid.SecondsAt(window.FirstStep)) == 0;
        var ends = usable.Select(window => grid.SecondsAt(window.Item.LastStep)).Where(end => end > lastSeconds);
        rows =
        [
            .. from seconds in ends.Append(lastSeconds).Distinct()
               where rule.OverdueSeconds(seconds, grid.HorizonSeconds) > 0
               select usable.Where(window => IsInTimeAfter(seconds, window.Item)).Select(window => window.Index).ToArray(),
        ];
        Prices = new double[rows.Length];
        trends = new PriceTrend[rows.Length];
        rewards = new float[network.ContactWindows.Length];
    }

    public double[] Prices { get; }

    private int[] HealthArcs => field ??= [.. Enumerable.Range(0, network.Nodes.Length).Where(n => network.Nodes[n].IsHealthContact)];

    public double Income() => -Prices.Sum();

    public void Follow(Visit[] demanded, double stepShare)
    {
        var contacts = new int[rewards.Length];
        foreach (var visit in demanded.Where(visit => network.Nodes[visit.Entry].IsHealthContact))
        {
            contacts[network.Nodes[visit.Entry].Detail]++;
        }

        for (var row = 0; row < rows.Length; row++)
        {
            // Rows overlap, so each takes a small step.
            var lacking = 1 - rows[row].Sum(window => contacts[window]);
            Prices[row] = Math.Max(0, Prices[row] + (trends[row].Follow(lacking) * stepShare * fullStep / Math.Max(1, rows[row].Length)));
        }

        Settle();
    }

    public void Settle()
    {
        var planned = windowsInHand().ToHashSet();
        var sums = new double[rewards.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            Prices[row] = Prices[row] > 0 && Array.Exists(rows[row], planned.Contains) ? Prices[row] : 0;
            foreach (var window in Prices[row] > 0 ? rows[row] : [])
            {
                sums[window] += Prices[row];
            }
        }

        for (var window = 0; window < sums.Length; window++)
        {
            rewards[window] = (float)sums[window];
        }
    }

    public void Charge(NodeValues values)
    {
        foreach (var n in rewards.AsSpan().ContainsAnyExcept(0) ? HealthArcs : [])
        {
            values.Values[n] += rewards[network.Nodes[n].Detail];
        }
    }
}
