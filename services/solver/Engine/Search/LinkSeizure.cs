using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// Goes after the dear images with deadlines that a plan leaves out, one at a time. A steered satellite takes the link time that the
/// image needs, whoever holds it, and those in its way plan again. Prices only guide the routes: the fleet's own merit decides.
/// </summary>
/// <param name="responses">Finds the routes.</param>
/// <param name="prices">A bound's.</param>
/// <param name="antennaStepWorth">What the surcharge on seized time is a share of.</param>
/// <param name="parameters">The solver's.</param>
internal sealed class LinkSeizure(BestResponse responses, Prices prices, double antennaStepWorth, SeizureParameters parameters)
{
    /// <summary>So many are tried against the same plan, whatever the number of threads.</summary>
    private const int BatchSize = 4;

    /// <param name="plan">Is changed in place.</param>
    /// <param name="within">The nodes to look at.</param>
    /// <param name="mostLoss">What a change may lose and still be kept, since it may open the way for the next.</param>
    /// <returns>Whether anything changed.</returns>
    public bool Improve(FleetPlan plan, NodeSet within, double mostLoss)
    {
        var market = new Market(prices.Scaled(parameters.RequestPriceShare, 1)) { Within = within, KeepsLink = true };
        var waiting = new Queue<NodeRef>(ChancesIn(plan, within));
        var (trials, hasChanged) = (new FleetPlan?[BatchSize], false);
        while (TakeBatch(plan, waiting) is [_, ..] batch && responses.Planner.Workers.TryForEach(
            batch.Count, responses.Control, (n, workspace) => trials[n] = Try(workspace, plan, market, batch[n])))
        {
            var before = plan.Copy();
            foreach (var trial in trials[..batch.Count].OfType<FleetPlan>().Where(each => (each.Merit + mostLoss).Beats(before.Merit)))
            {
                var moved = Enumerable.Range(0, plan.Routes.Length).Where(own => trial.Routes[own] != before.Routes[own]).ToList();
                hasChanged |= moved.TrueForAll(own => plan.Routes[own] == before.Routes[own])
                    && plan.TryAssign([.. moved.Select(own => (own, trial.Routes[own]))]);
            }
        }

        return hasChanged;
    }

    /// <summary>Each is of another satellite and another request, so that they seldom spoil each other.</summary>
    private static List<NodeRef> TakeBatch(FleetPlan plan, Queue<NodeRef> waiting)
    {
        List<NodeRef> batch = [];
        for (var left = waiting.Count; left > 0 && batch.Count < BatchSize; left--)
        {
            var chance = waiting.Dequeue();
            var request = plan.Problem[chance].Request;
            if (batch.Exists(other => other.Satellite == chance.Satellite || plan.Problem[other].Request == request))
            {
                waiting.Enqueue(chance);
            }
            else if (plan.Owners[request] == Node.None)
            {
                batch.Add(chance);
            }
        }

        return batch;
    }

    /// <summary>One node of each pass over each request that is left out, the dearest first.</summary>
    private IEnumerable<NodeRef> ChancesIn(FleetPlan plan, NodeSet within)
    {
        var problem = plan.Problem;
        bool IsChance(NodeRef image) => problem.Networks[image.Satellite] is { Craft.IsSteered: true } network
            && problem[image].Form == ImageForm.Single && double.IsFinite(network.DueSecondsOf(problem[image]))
            && within.Of(network)[image.Node] == Membership.In;
        int PassOf(NodeRef image) => (int)(problem[image].EndSeconds / parameters.PassSeconds);
        var leastPrice = parameters.LeastPriceShare * problem.Requests.TypicalScore;
        return Enumerable.Range(0, problem.Requests.Count)
            .Where(request => plan.Owners[request] == Node.None && prices.Requests[request] > leastPrice)
            .OrderByDescending(request => prices.Requests[request])
            .SelectMany(request => problem.Images.Of(request).Where(IsChance).DistinctBy(image => (image.Satellite, PassOf(image))))
            .Take(parameters.MostChancesPerSatellite * problem.Networks.Count);
    }

    /// <summary>The plan once a satellite has gone for an image and the others have given way. Null if they cannot.</summary>
    private FleetPlan? Try(Workspace workspace, FleetPlan plan, Market market, NodeRef image)
    {
        var (trial, seizer) = (plan.Copy(), plan.Problem.Networks[image.Satellite]);
        trial.MayOverbook = true;
        market = market with { Against = trial, Sought = image };
        bool TryRespond(Network network, Market terms) =>
            responses.BetterRoute(workspace, network, terms) is { } route && trial.TryAssign(network.Satellite, route);

        var dueSeconds = seizer.DueSecondsOf(plan.Problem[image]);
        var seized = new Overbooking(parameters.Surcharge * antennaStepWorth, IsOffered: true)
        {
            Time = new(seizer.StartSecondsOf(image.Node) - parameters.MarginSeconds, dueSeconds + parameters.MarginSeconds),
        };
        if (!TryRespond(seizer, market with { Overbooking = seized }))
        {
            return null;
        }

        market = market with { Overbooking = Overbooking.Ending };
        foreach (var network in plan.Problem.Networks.Where(other => other != seizer).Append(seizer))
        {
            _ = trial.OverbookedStepsOf(network, trial.Routes[network.Satellite]) > 0 && TryRespond(network, market);
        }

        return trial.IsOverbooked ? null : trial;
    }
}
