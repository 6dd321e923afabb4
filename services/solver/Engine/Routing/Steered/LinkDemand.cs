using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// How often a steered antenna's priced routes have lately held each step of each window. At good prices a pass is worth just what its
/// energy or its minutes cost, so any one route takes all of it or none, and only their mean says how much of it pays.
/// </summary>
internal sealed class LinkDemand(Network network, PricingParameters parameters) : IOwnRule
{
    private const double MeanRate = 0.1;

    /// <summary>Indexed by window, and then by step from its first.</summary>
    private readonly double[][] means = Array.ConvertAll(network.ContactWindows, window => new double[window.LastStep - window.FirstStep]);

    private int rounds;

    /// <summary>It only follows what the other rules' prices bring about, and has none of its own.</summary>
    public double[] Prices => [];

    public double Income() => 0;

    public void Charge(NodeValues values) => values.LinkDemand = this;

    public void Follow(Visit[] demanded, double stepShare)
    {
        var rate = Math.Max(MeanRate, 1.0 / ++rounds);
        foreach (var steps in means)
        {
            foreach (ref var mean in steps.AsSpan())
            {
                mean *= 1 - rate;
            }
        }

        Add(means, demanded, rate);
    }

    /// <summary>A mean of this and a route's own link, by window and then by step from its first.</summary>
    /// <param name="present">The route's visits. Its link says nothing until it has images.</param>
    /// <param name="keepsLink">Whether the route's link alone is wanted.</param>
    /// <param name="share">What to multiply it by.</param>
    public double[][] BlendedWith(Visit[] present, bool keepsLink, double share)
    {
        var hasImages = Array.Exists(present, visit => !network.Nodes[visit.Entry].IsContact);
        var ownShare = !hasImages ? 0 : keepsLink ? 1 : parameters.PresentLinkShare;
        var pricedShare = hasImages ? 1 - ownShare : parameters.FirstRationShare;
        var blend = Array.ConvertAll(means, steps => Array.ConvertAll(steps, mean => mean * pricedShare * share));
        Add(blend, present, ownShare * share);
        return blend;
    }

    private void Add(double[][] weights, Visit[] visits, double amount)
    {
        foreach (var contact in visits.Where(visit => network.Nodes[visit.Entry].IsContact))
        {
            ref readonly var open = ref network.Nodes[contact.Entry];
            var steps = network.Nodes[contact.Exit].Step - open.Step;
            foreach (ref var weight in weights[open.Detail].AsSpan(open.Step - network.WindowOf(contact.Entry).FirstStep, steps))
            {
                weight += amount;
            }
        }
    }
}
