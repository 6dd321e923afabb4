using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>The duty limit, held over windows that begin at even intervals. A window counts the images that lie wholly in it.</summary>
internal sealed class DutyPrices : IOwnRule
{
    /// <summary>How many windows hold each moment. With fewer, routes slip images in between them.</summary>
    private const int Overlap = 200;

    private const int MostWindows = 20_000;
    private const int MostLengthsForCut = 4;
    private const double ToleranceSeconds = 1e-4;

    private readonly Network network;
    private readonly double perSeconds, strideSeconds, imageSeconds, stepFactor;

    /// <summary>Unless it is zero, an image counts only as its whole multiples of this.</summary>
    private readonly double wholeSeconds;

    private readonly double[] budgetsSeconds;
    private readonly PriceTrend[] trends;

    private DutyPrices(Network network, double stepFactor, double wholeSeconds)
    {
        this.wholeSeconds = wholeSeconds;
        this.network = network;
        this.stepFactor = stepFactor;
        var duty = network.Craft.Duty!;
        perSeconds = duty.PerSeconds;
        strideSeconds = Math.Max(Math.Min(perSeconds, network.Grid.HorizonSeconds) / Overlap, network.Grid.HorizonSeconds / MostWindows);
        strideSeconds = Math.Max(strideSeconds, perSeconds / MostWindows);
        var durations = ImagesOf(network).Select(SecondsOf).Where(seconds => seconds > 0).ToList();
        imageSeconds = durations.DefaultIfEmpty(1).Average();

        // Whole images cannot use what is left over from a multiple of their common length.
        var unitSeconds = CommonSeconds(durations);
        budgetsSeconds = new double[(int)((network.Grid.HorizonSeconds + perSeconds) / strideSeconds) + 1];
        for (var window = 0; window < budgetsSeconds.Length; window++)
        {
            var left = duty.Seconds;
            for (var image = network.Past.LatestImage; image?.EndSeconds > EndOf(window) - perSeconds; image = image.Earlier)
            {
                left -= Math.Max(0, Math.Min(image.EndSeconds, EndOf(window)) - Math.Max(image.StartSeconds, EndOf(window) - perSeconds));
            }

            left = Math.Max(0, left) + ToleranceSeconds;
            budgetsSeconds[window] = unitSeconds > 1e-3 ? Math.Floor(left / unitSeconds) * unitSeconds : left;
        }

        Prices = new double[budgetsSeconds.Length];
        trends = new PriceTrend[Prices.Length];
    }

    public double[] Prices { get; }

    /// <summary>
    /// The limit itself, and with a few lengths of image also a Chvátal-Gomory cut of it: long images cannot use the odd seconds that
    /// only a short one fills.
    /// </summary>
    public static DutyPrices[] AllFor(Network network, double stepFactor)
    {
        if (network.Craft.Duty is not { Seconds: var limit })
        {
            return [];
        }

        List<double> lengths = [.. ImagesOf(network).Select(network.ImagingSecondsOf).Where(seconds => seconds > 0).Distinct().Order()];
        double OddSeconds(double length) => (limit + ToleranceSeconds) % length;
        return lengths.Count is > 1 and <= MostLengthsForCut && lengths.MaxBy(length => Math.Round(OddSeconds(length), 3)) is var whole
            && OddSeconds(whole) > OddSeconds(CommonSeconds(lengths)) + ToleranceSeconds
            ? [new(network, stepFactor * 0.7, wholeSeconds: 0), new(network, stepFactor * 0.5, whole)]
            : [new(network, stepFactor, wholeSeconds: 0)];
    }

    public double Income() => Prices.Zip(budgetsSeconds, (price, budget) => price * budget).Sum();

    public void Follow(Visit[] demanded, double stepShare)
    {
        var used = new double[Prices.Length];
        foreach (var visit in demanded.Where(visit => network.Nodes[visit.Entry].Kind == NodeKind.Image))
        {
            var (first, end) = WindowsOf(visit.Entry);
            for (var window = first; window < end; window++)
            {
                used[window] += SecondsOf(visit.Entry);
            }
        }

        // Of the windows over one busy stretch, only the fullest need a price.
        var step = stepFactor * stepShare * network.Requests.TypicalScore / imageSeconds;
        var excess = used.Zip(budgetsSeconds, (seconds, budget) => (seconds - budget) / imageSeconds).ToArray();
        for (var window = 0; window < Prices.Length; window++)
        {
            var isFullest = true;
            for (var other = Math.Max(0, window - (Overlap / 2)); other <= window + (Overlap / 2) && other < excess.Length; other++)
            {
                isFullest &= other < window ? excess[other] < excess[window] : excess[other] <= excess[window];
            }

            var felt = Prices[window] > 0 || (isFullest && excess[window] > 0) ? excess[window] : 0;
            Prices[window] = Math.Max(0, Prices[window] + (trends[window].Follow((float)felt / 3) * step));
        }
    }

    public void Charge(NodeValues values)
    {
        var totals = new double[Prices.Length + 1];
        for (var window = 0; window < Prices.Length; window++)
        {
            totals[window + 1] = totals[window] + Prices[window];
        }

        foreach (var n in totals[^1] > 0 ? values.Live : [])
        {
            if (network.Nodes[n].Kind == NodeKind.Image && WindowsOf(n) is var (first, end) && first < end)
            {
                values.Values[n] -= (float)(SecondsOf(n) * (totals[end] - totals[first]));
            }
        }
    }

    private static IEnumerable<int> ImagesOf(Network network) =>
            Enumerable.Range(0, network.Nodes.Length).Where(n => network.Nodes[n].Kind == NodeKind.Image);

    private static double CommonSeconds(List<double> lengths) =>
        lengths.Select(seconds => Math.Round(seconds * 1e6)).Distinct().Aggregate(0.0, CommonDivisor) / 1e6;

    private static double CommonDivisor(double one, double other) => other == 0 ? one : CommonDivisor(other, one % other);

    private double SecondsOf(int image) => wholeSeconds > 0
            ? Math.Floor((network.ImagingSecondsOf(image) / wholeSeconds) + 1e-9) * wholeSeconds
            : network.ImagingSecondsOf(image);

    private double EndOf(int window) => window * strideSeconds;

    private (int First, int End) WindowsOf(int image) => (
        (int)Math.Ceiling(network.Nodes[image].EndSeconds / strideSeconds),
        Math.Min(Prices.Length, (int)((network.StartSecondsOf(image) + perSeconds) / strideSeconds) + 1));
}
