using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Pricing;

/// <summary>The most that each request and antenna step could add to a plan. It sets where prices start and how far they move.</summary>
internal sealed class RequestWorth
{
    /// <summary>Health contacts give an antenna some worth even where there is no data.</summary>
    private const double LeastImagesPerSecond = 0.005;

    private readonly double typicalScore;

    public RequestWorth(Problem problem)
    {
        var requests = problem.Requests;
        typicalScore = requests.TypicalScore;
        Of = new double[requests.Count];
        HighestUsefulPrices = new double[requests.Count];
        Viewers = new int[requests.Count];
        OfPoints = new double[requests.PointCount];
        foreach (var network in problem.Networks)
        {
            AddImages(network);
        }

        foreach (var stereo in requests.Stereo)
        {
            double[] views = [.. stereo.Views.Select(view => WorthOf(problem.Networks[view.Satellite], view.Node))];
            Of[stereo.Index] = stereo.BestChainsThrough(views).Append(0).Max();
            HighestUsefulPrices[stereo.Index] *= stereo.ImagesWanted;
        }

        var held = problem.Networks.Sum(network => network.Past.MemoryMegabytes * network.MostValuePerMegabyte(0));
        var swept = OfPoints.Sum() + problem.Networks.Where(network => network.Sweeps.Sweeps.Count > 0).Sum(MostOfLink);
        Ceiling = problem.FrozenObjective + Of.Sum() + swept + held;
        OfAntennaStep = AntennaStepWorth(problem);
    }

    /// <summary>
    /// The worth of each request for a point or a set: its score and the best that its data could earn. Zero if no satellite can serve it.
    /// </summary>
    public double[] Of { get; }

    public double[] HighestUsefulPrices { get; }

    /// <summary>Indexed by request: how many satellites could serve it.</summary>
    public int[] Viewers { get; }

    /// <summary>One figure for each lattice point.</summary>
    public double[] OfPoints { get; }

    public double OfAntennaStep { get; }

    /// <summary>The stated objective if everything in view were imaged and sent at once: a bound that needs no search.</summary>
    public double Ceiling { get; }

    /// <summary>
    /// The more a first plan has to leave out, the more a satellite's time is worth, and the further prices are below worth.
    /// </summary>
    public double MarginAbove(double objective) =>
        Math.Clamp(5 * (Ceiling - objective) / Math.Max(1, Viewers.Count(viewers => viewers > 0)), typicalScore / 100, typicalScore);

    private static double WorthOf(Network network, int image)
    {
        ref readonly var node = ref network.Nodes[image];
        return network.ScoreOf(node) + (node.EndSeconds < network.LastLinkSeconds ? node.Megabytes * network.BestScorePerMegabyte : 0);
    }

    /// <summary>What its data would earn if every pass were full.</summary>
    private static double MostOfLink(Network network) =>
        network.AllLinkTime.Sum(piece => piece.CapacityMegabytes * piece.ScorePerMegabyte);

    private void AddImages(Network network)
    {
        for (var n = 0; n < network.Nodes.Length; n++)
        {
            ref readonly var node = ref network.Nodes[n];
            if (node is { Kind: NodeKind.Image, Form: ImageForm.Single or ImageForm.View })
            {
                var most = network.ScoreOf(node) + (node.Megabytes * network.BestScorePerMegabyte) + node.StabilityBonus;
                Of[node.Request] = Math.Max(Of[node.Request], WorthOf(network, n));
                HighestUsefulPrices[node.Request] = Math.Max(HighestUsefulPrices[node.Request], most);
                Viewers[node.Request] += node.Step == node.RequestFirstStep ? 1 : 0;
            }
        }

        foreach (var (point, gain) in network.Sweeps.Points.Zip(network.Sweeps.MostGains))
        {
            OfPoints[point] = Math.Max(OfPoints[point], gain);
        }
    }

    /// <summary>A step of downlink earns its station's score, and frees memory for part of an image.</summary>
    private double AntennaStepWorth(Problem problem)
    {
        var sizes = problem.Mission.Targets.Select(ModeView.UsualMegabytesIn(problem.Mission)).Where(size => size > 0);
        var typicalMegabytes = sizes.DefaultIfEmpty(double.PositiveInfinity).Average();
        var worths = problem.Networks.SelectMany(network => network.ContactWindows.Select(window =>
        {
            var megabytes = Math.Min(window.Rate.PeakMegabytesPerSecond * network.Grid.StepSeconds, network.Craft.CapacityMegabytes);
            var images = Math.Min(1, Math.Max(LeastImagesPerSecond * network.Grid.StepSeconds, megabytes / typicalMegabytes));
            return (megabytes * network.MostValuePerMegabyte(0)) + (typicalScore * images);
        }));
        return worths.DefaultIfEmpty(0).Average();
    }
}
