using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Branching;

/// <summary>
/// Closes the gap that prices leave on a small mission. The satellites' best priced routes give a bound. Where they clash, or leave a
/// request that has a price, it tries each way of settling that, highest bound first. Routes that do neither are a plan which earns its
/// bound. Battery, duty, deadlines and health contacts are left out, so where they bind it proves only a bound. Antennas have no price
/// here, so it ends soon only where they are seldom short.
/// </summary>
internal sealed class BranchAndBound
{
    private const int TyingDecimals = 9;

    private readonly Problem problem;
    private readonly ExactRoutes[] routes;

    private BranchAndBound(Problem problem, ExactRoutes[] routes)
    {
        this.problem = problem;
        this.routes = routes;
    }

    /// <summary>Null if the problem has too many slews to list, or more than single images and plain contacts.</summary>
    public static BranchAndBound? For(Problem problem, MemoryScales scales, BranchingParameters parameters)
    {
        if (!problem.SharesOnlySingleImages
            || problem.Networks.Sum(network => Math.Pow(network.Nodes.Length, 2)) > parameters.MostPairsOfNodes)
        {
            return null;
        }

        var counted = problem.Networks
            .Select(own => (Network: own, Scale: MemoryScale.For(own, scales.FactsOf(own), parameters.MostLevels, optimistic: true)))
            .ToList();
        return counted.TrueForAll(each => ExactRoutes.CanSolve(each.Network, each.Scale))
            ? new(problem, [.. counted.Select(each => new ExactRoutes(each.Network, each.Scale))])
            : null;
    }

    /// <param name="prices">By request. Any will do, and good ones keep the tree small.</param>
    /// <param name="mostBranches">It gives up after settling so many.</param>
    /// <param name="isEnough">Says whether to stop at a bound.</param>
    /// <returns>A bound, and the plan that earns it, if one was found.</returns>
    public (double Bound, FleetPlan? Plan) Search(double[] prices, int mostBranches, Func<double, bool> isEnough)
    {
        PricedRoute[] unhindered = [.. problem.Networks.Select(own => routes[own.Satellite].Find(prices, new bool[own.Nodes.Length]))];
        var open = new PriorityQueue<Branch, (double Bound, int Age)>();
        var branch = new Branch(prices, unhindered, BoundOf(prices, unhindered));
        for (var settled = 0; settled < mostBranches && !isEnough(branch.Bound); settled++)
        {
            if ((SplitOnRequest(branch) ?? SplitOnAntenna(branch)) is not { } ways)
            {
                return (branch.Bound, PlanOf(branch));
            }

            // Many ways tie, and of those the newest is the nearest to a plan.
            open.EnqueueRange(ways.Select(way => (way, (-Math.Round(way.Bound, TyingDecimals), -settled))));
            branch = open.Dequeue();
        }

        return (branch.Bound, null);
    }

    private static bool Takes(Network network, int arc, int row)
    {
        ref readonly var node = ref network.Nodes[arc];
        if (!node.IsContact || node.Next == Node.None)
        {
            return false;
        }

        var (first, end) = network.WindowOf(arc).Pool.RowsOf(node.Step, network.Nodes[node.Next].Step);
        return row < end && row >= (node.Kind == NodeKind.Open ? first : end - network.ArcSteps(arc));
    }

    private double BoundOf(double[] prices, PricedRoute[] taken) => problem.FrozenObjective + prices.Sum() + taken.Sum(each => each.Value);

    /// <summary>Settles the dearest request that is served twice, or has a price and is not served. Null if there is none.</summary>
    private Branch[]? SplitOnRequest(Branch branch)
    {
        var served = branch.Routes.SelectMany((route, satellite) => route.Visits.Select(visit => new NodeRef(satellite, visit.Entry)))
            .ToLookup(image => problem[image].Request);
        var request = Enumerable.Range(0, branch.Prices.Length)
            .Where(each => served.Contains(each) ? served[each].Count() > 1 : branch.Prices[each] > 0)
            .DefaultIfEmpty(Node.None).MaxBy(each => branch.Prices.ElementAtOrDefault(each));
        if (request == Node.None)
        {
            return null;
        }

        NodeRef[] chances = [.. problem.Images.Of(request).Where(image => !branch.Routes[image.Satellite].Closed[image.Node])];
        int[] viewers = [.. chances.Select(image => image.Satellite).Distinct()];
        if (viewers.Length > 1 || branch.Prices[request] > 0)
        {
            // A request that only one satellite may serve needs no price.
            double[] prices = [.. branch.Prices];
            prices[request] = 0;
            Branch KeptFor(int owner) => Without(branch, chances.Where(image => image.Satellite != owner), prices, viewers);
            return [.. viewers.DefaultIfEmpty().Select(KeptFor)];
        }

        var firstVisit = served[request].First().Node;
        return [.. chances.GroupBy(image => image.Node <= firstVisit).Select(half => Without(branch, half, branch.Prices, viewers))];
    }

    /// <summary>Shuts each satellite in turn out of a step in which more want an antenna than there are. Null if there is none.</summary>
    private Branch[]? SplitOnAntenna(Branch branch)
    {
        var uses = from network in problem.Networks
                   from rows in FleetPlan.AntennaRowsOf(network, branch.Routes[network.Satellite].Visits)
                   from row in Enumerable.Range(rows.First, rows.End - rows.First)
                   select (Row: row, Network: network);
        var crowded = uses.Distinct().GroupBy(use => use.Row, use => use.Network)
            .Where(users => users.Count() > problem.Antennas.Capacity[users.Key]).ToList();
        if (crowded.Count == 0)
        {
            return null;
        }

        // The middle of an overlap moves both ways furthest.
        var overlap = crowded.TakeWhile((users, place) => users.Key == crowded[0].Key + place).ToList();
        var middle = overlap[overlap.Count / 2];
        IEnumerable<NodeRef> ArcsThrough(Network own) =>
            Enumerable.Range(0, own.Nodes.Length).Where(arc => Takes(own, arc, middle.Key)).Select(arc => new NodeRef(own.Satellite, arc));
        var oneTooMany = middle.Take(problem.Antennas.Capacity[middle.Key] + 1);
        return [.. oneTooMany.Select(own => Without(branch, ArcsThrough(own), branch.Prices, [own.Satellite]))];
    }

    /// <summary>A branch with more nodes closed, in which the satellites that this bears on choose again.</summary>
    private Branch Without(Branch parent, IEnumerable<NodeRef> nodes, double[] prices, int[] satellites)
    {
        PricedRoute[] taken = [.. parent.Routes];
        foreach (var satellite in satellites)
        {
            bool[] closed = [.. taken[satellite].Closed];
            foreach (var node in nodes.Where(each => each.Satellite == satellite))
            {
                closed[node.Node] = true;
            }

            taken[satellite] = routes[satellite].Find(prices, closed);
        }

        return new(prices, taken, Math.Min(parent.Bound, BoundOf(prices, taken)));
    }

    private FleetPlan? PlanOf(Branch branch)
    {
        var flown = problem.Networks.Select(own => (own.Satellite, Route: Route.Fly(own, branch.Routes[own.Satellite].Visits)!)).ToArray();
        var plan = new FleetPlan(problem);
        return Array.TrueForAll(flown, each => each.Route is not null) && plan.TryAssign(flown) ? plan : null;
    }

    /// <summary>A subset of all plans, and a bound on them.</summary>
    private sealed record Branch(double[] Prices, PricedRoute[] Routes, double Bound);
}
