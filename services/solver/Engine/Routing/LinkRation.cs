using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// The link time that a steered antenna can spare energy for: in each run, as many free steps as its present route and its priced
/// routes hold on average, and those that they hold most often.
/// </summary>
internal sealed class LinkRation
{
    private readonly NodeValues values;
    private readonly Network network;

    /// <summary>How much each step is wanted, from 0 to 1: by run, and then by step from its first.</summary>
    private readonly double[][] weights;

    /// <summary>One for a step of the ration, and minus one for any other.</summary>
    private readonly StepTotals signs = new();

    /// <param name="values">The satellite's, in a market against a plan.</param>
    /// <param name="demand">What its priced routes hold.</param>
    /// <param name="share">Of the whole ration, how much to give.</param>
    public LinkRation(NodeValues values, LinkDemand demand, double share)
    {
        this.values = values;
        network = values.Network;
        var present = values.Market.Against!.Routes[network.Satellite].Visits;
        weights = demand.BlendedWith(present, values.Market.KeepsLink, share);
        if (values.Market.Sought is { } sought && sought.Satellite == network.Satellite)
        {
            AddTimeToDeliver(sought.Node);
        }

        signs.Sum(network.Runs, WriteSigns);
    }

    /// <summary>How many more of an arc's steps are in the ration than outside it.</summary>
    public double NetStepsOf(in LinkArc arc) => signs.Between(arc.Run, arc.Step, arc.EndStep);

    /// <summary>Counted from the run's first.</summary>
    private IEnumerable<int> FreeStepsOf(int run) =>
        Enumerable.Range(0, weights[run].Length).Where(step => values.IsAntennaFree(run, network.Runs[run].FirstStep + step));

    /// <summary>On the fastest link that has enough more time before an image is due.</summary>
    private void AddTimeToDeliver(int image)
    {
        var (node, grid) = (network.Nodes[image], network.Grid);
        var firstStep = grid.StepAtOrAfter(node.EndSeconds);
        var endStep = grid.StepAtOrBefore(Math.Min(grid.HorizonSeconds, network.DueSecondsOf(node)));
        foreach (var (index, run) in network.Runs.Index().Where(each => each.Item.FirstStep < endStep && firstStep < each.Item.LastStep)
            .OrderByDescending(each => each.Item.MegabytesPerSecond))
        {
            var needed = Math.Max(network.ShortestStepsOf(run), grid.StepAtOrAfter(node.Megabytes / run.MegabytesPerSecond));
            bool IsSpare(int step) => weights[index][step] == 0 && run.FirstStep + step >= firstStep && run.FirstStep + step < endStep;
            if (FreeStepsOf(index).Where(IsSpare).Take(needed).ToList() is var steps && steps.Count == needed)
            {
                steps.ForEach(step => weights[index][step] = 1);
                return;
            }
        }
    }

    private void WriteSigns(int index, int firstStep, Span<double> steps)
    {
        var (run, own) = (network.Runs[index], weights[index]);
        var (wanted, shortest) = (own.Sum(), network.ShortestStepsOf(run));
        var count = 2 * wanted < shortest ? 0 : Math.Max(shortest, (int)Math.Round(wanted));
        steps.Fill(-1);
        foreach (var step in FreeStepsOf(index).Where(step => own[step] > 0).OrderByDescending(step => own[step]).Take(count))
        {
            steps[run.FirstStep - firstStep + step] = 1;
        }
    }
}
