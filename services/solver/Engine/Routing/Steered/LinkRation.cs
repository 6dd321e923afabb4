using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// The link time that a steered antenna can spare energy and money for: in each window, as many free steps as its present route and its
/// priced
/// routes hold on average, and those that they hold most often.
/// </summary>
internal sealed class LinkRation
{
    private readonly NodeValues values;
    private readonly Network network;

    /// <summary>How much each step is wanted, from 0 to 1: by window, and then by step from its first.</summary>
    private readonly double[][] weights;

    /// <summary>Running totals that count one for each step of the ration, and minus one for any other.</summary>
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
        signs.Sum(network.ContactWindows, WriteSigns);
    }

    /// <summary>How many more of an arc's steps are in the ration than outside it.</summary>
    public double NetStepsOf(in LinkArc arc) => signs.Between(arc.Window, arc.Step, arc.EndStep);

    /// <summary>The steps of a window in which an antenna is free, counted from its first step.</summary>
    private IEnumerable<int> FreeStepsOf(int window) =>
        Enumerable.Range(0, weights[window].Length)
            .Where(step => values.IsAntennaFree(window, network.ContactWindows[window].FirstStep + step));

    private void WriteSigns(int index, int firstStep, Span<double> steps)
    {
        var (window, own) = (network.ContactWindows[index], weights[index]);
        var (wanted, shortest) = (own.Sum(), network.ShortestStepsOf(window));
        var count = 2 * wanted < shortest ? 0 : Math.Max(shortest, (int)Math.Round(wanted));
        steps.Fill(-1);
        foreach (var step in FreeStepsOf(index).Where(step => own[step] > 0).OrderByDescending(step => own[step]).Take(count))
        {
            steps[window.FirstStep - firstStep + step] = 1;
        }
    }
}
