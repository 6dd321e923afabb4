namespace Orbitflow.Solver;

/// <summary>
/// The health rule as priced rows: after the last contact, and after each pass, some long contact must follow in time.
/// A row that the plan in hand breaks is not priced, since it may be impossible and the bound must cover that plan.
/// </summary>
internal sealed class HealthRows
{
    private readonly Network network;
    private readonly Row[] rows;
    private readonly double[] rewards;

    public HealthRows(Network network)
    {
        this.network = network;
        var (rule, grid, lastSeconds) = (network.Craft.Health!, network.Grid, network.Past.LastHealthEndSeconds);
        var usable = network.Runs.Index().Where(run => run.Item.LastStep - run.Item.FirstStep >= rule.Steps).ToList();
        rewards = new double[network.Runs.Length];
        rows =
        [
            .. usable.Select(run => grid.SecondsAt(run.Item.LastStep))
            .Where(seconds => seconds > lastSeconds).Append(lastSeconds).Distinct()
                .Where(seconds => rule.OverdueSeconds(seconds, grid.HorizonSeconds) > 0)
                .Select(seconds => new Row([.. usable
                    .Where(
                        run => grid.SecondsAt(run.Item.LastStep) > seconds
                            && rule.OverdueSeconds(seconds, grid.SecondsAt(run.Item.FirstStep)) == 0)
                    .Select(run => run.Index)])),
        ];
    }

    public double Income => -rows.Sum(row => row.Price.Value);

    public double RewardOfRun(int run) => rewards[run];

    public void Follow(Visit[] visits, Route inHand, double step)
    {
        var (priced, planned) = (new int[rewards.Length], new int[rewards.Length]);
        foreach (var visit in visits.Where(visit => network.Nodes[visit.Entry].IsHealthContact))
        {
            priced[network.Nodes[visit.Entry].Run]++;
        }

        foreach (var visit in inHand.Visits.Where(network.IsHealthContact))
        {
            planned[network.Nodes[visit.Entry].Run]++;
        }

        foreach (var row in rows)
        {
            // Rows overlap, so each takes a small step.
            row.Price.Follow(1 - row.Runs.Sum(run => priced[run]), step / Math.Max(1, row.Runs.Length));
            row.IsKept = Array.Exists(row.Runs, run => planned[run] > 0);
        }

        SumRewards();
    }

    public void Average(bool endsStage)
    {
        Array.ForEach(rows, row => row.Price.Average(endsStage));
        SumRewards();
    }

    private void SumRewards()
    {
        Array.Clear(rewards);
        foreach (var row in rows)
        {
            row.Price.Value = row.IsKept ? row.Price.Value : 0;
            foreach (var run in row.Runs)
            {
                rewards[run] += row.Price.Value;
            }
        }
    }

    private sealed record Row(int[] Runs)
    {
        public RowPrice Price { get; } = new();

        public bool IsKept { get; set; }
    }
}
