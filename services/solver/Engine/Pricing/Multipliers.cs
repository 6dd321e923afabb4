using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Pricing;

/// <summary>Every priced rule of a problem. Adding one here is all that it takes for bounds and searches to count it.</summary>
internal sealed class Multipliers
{
    private readonly Problem problem;
    private readonly RequestWorth worth;
    private readonly AntennaPrices antennas;
    private readonly List<ISharedRule> shared;
    private readonly IPricedRule[] rules;
    private readonly double[][] sums;
    private int summed;

    /// <param name="problem">Whose rules they are.</param>
    /// <param name="scales">Say whose memory is priced.</param>
    /// <param name="worth">Sets where prices start.</param>
    /// <param name="inHand">Gives the best plan so far, which says which health contacts can be kept.</param>
    /// <param name="parameters">Say how fast each kind of price moves.</param>
    public Multipliers(Problem problem, MemoryScales scales, RequestWorth worth, Func<FleetPlan> inHand, PricingParameters parameters)
    {
        this.problem = problem;
        this.worth = worth;
        var margin = worth.MarginAbove(inHand().Objective);
        double MemoryStepFactor(Network own) => scales.IsAlwaysPriced(own) ? parameters.MemoryStepFactor : parameters.AmpleMemoryStepFactor;
        IEnumerable<int> HealthWindowsOf(Network network) => inHand().Routes[network.Satellite].Visits.Where(network.IsHealthContact)
            .Select(contact => network.Nodes[contact.Entry].Detail);
        IOwnRule?[] RulesOf(Network own) =>
        [
            own.Craft.Health is null ? null : new HealthPrices(own, () => HealthWindowsOf(own), parameters.HealthStepFactor * margin),
            own.Craft.ExactBattery is null ? null : new EnergyPrices(own, parameters),
            scales.IsPriced(own) ? new MemoryPrices(own, scales.FactsOf(own)) { StepFactor = MemoryStepFactor(own) } : null,
            .. DutyPrices.AllFor(own, parameters.DutyStepFactor),
            DeliveryPrices.For(own, parameters),
            own.Craft.LinkDrawsPower || (own.Craft.IsSteered && own.Charges.Length > 0) ? new LinkDemand(own, parameters) : null,
        ];
        var own = new IOwnRule[problem.Networks.Count][];
        Parallel.For(0, own.Length, problem.Cores, n => own[n] = [.. RulesOf(problem.Networks[n]).OfType<IOwnRule>()]);
        Prices = FreePrices(problem, scales) with { Own = own };
        antennas = new(problem, Prices.Antennas, parameters.AntennaStepFactor * worth.OfAntennaStep);
        shared = [new RequestPrices(problem, worth, Prices.Requests, margin), antennas];
        shared.AddRange(problem.Requests.Stereo.Count > 0 ? [new ViewPrices(problem, Prices, parameters.ViewStepFactor * margin)] : []);
        shared.AddRange(problem.Requests.PointCount > 0 ? [new LatticePrices(problem, worth, Prices.Points)] : []);
        shared.AddRange(problem.Budget.Days > 0 ? [new BudgetPrices(problem, Prices.Budget, parameters.BudgetStepFactor)] : []);
        shared.AddRange(problem.Quotas.Count > 0 ? [new QuotaPrices(problem, worth, Prices, margin)] : []);
        rules = [.. shared, .. own.SelectMany(each => each)];
        sums = Array.ConvertAll(rules, rule => new double[rule.Prices.Length]);
    }

    public Prices Prices { get; }

    /// <summary>All is free. Data still earns what it does, so a steered antenna's memory keeps its opening prices.</summary>
    public static Prices FreePrices(Problem problem, MemoryScales scales) => new()
    {
        Requests = new double[problem.Requests.Count],
        Antennas = new double[problem.Antennas.Capacity.Length],
        AntennaCapacity = problem.Antennas.Capacity,
        Views = [.. problem.Networks.Select(network => new double[network.Views.Count])],
        Points = new double[problem.Requests.PointCount],
        Budget = new double[problem.Budget.Days],
        Quotas = new double[problem.Quotas.Count],
        Own =
        [
            .. problem.Networks.Select(
                IOwnRule[] (own) => IDownlink.Of(own).FollowsImages ? [new MemoryPrices(own, scales.FactsOf(own))] : []),
        ],
    };

    /// <summary>
    /// Starts from the window model's prices. That model knows no slews, deadlines or batteries, and so can overprice a request. It
    /// therefore only lowers the opening guess.
    /// </summary>
    public void OpenAt((double[] Requests, double[] Antennas) windowPrices)
    {
        antennas.Import(row => windowPrices.Antennas[row]);
        for (var request = 0; request < Prices.Requests.Length; request++)
        {
            Prices.Requests[request] = Math.Min(Prices.Requests[request], windowPrices.Requests[request]);
        }
    }

    public double Income() => rules.Sum(rule => rule.Income());

    /// <summary>Moves the prices of what satellites share. Each satellite's own are moved with its route.</summary>
    public void FollowShared(Visit[][] demanded, double stepShare) => shared.ForEach(rule => rule.Follow(demanded, stepShare));

    /// <summary>Counts the present prices towards an average.</summary>
    public void Accumulate()
    {
        summed++;
        foreach (var (rule, sum) in rules.Zip(sums))
        {
            var prices = rule.Prices;
            for (var n = 0; n < prices.Length; n++)
            {
                sum[n] += prices[n];
            }
        }
    }

    /// <summary>Replaces the prices by their average, and starts another.</summary>
    public void TakeAverage()
    {
        foreach (var (rule, sum) in summed == 0 ? [] : rules.Zip(sums))
        {
            var prices = rule.Prices;
            for (var n = 0; n < prices.Length; n++)
            {
                prices[n] = sum[n] / summed;
            }

            Array.Clear(sum);
            rule.Settle();
        }

        summed = 0;
    }

    /// <summary>Takes the prices of the same problem, or of the same on another stride, wherever the rows are the same.</summary>
    public void CopyFrom(Multipliers other)
    {
        var pairs = shared.Zip<IPricedRule, IPricedRule>(other.shared).Concat(
            from satellite in Prices.Own.Zip(other.Prices.Own)
            from kind in satellite.First.GroupBy(rule => rule.GetType())
            from pair in kind.Zip<IPricedRule, IPricedRule>(satellite.Second.Where(rule => rule.GetType() == kind.Key))
            select pair);
        foreach (var (own, theirs) in pairs)
        {
            if (own.Prices.Length == theirs.Prices.Length)
            {
                theirs.Prices.CopyTo(own.Prices, 0);
            }

            own.Settle();
        }
    }

    /// <summary>
    /// Takes the prices of an earlier plan. An order that is new, or now worth far more, keeps the price it has. A wrong start costs
    /// time, never validity.
    /// </summary>
    public void Import(ShadowPrices earlier)
    {
        const double MostTypicalMargins = 5;
        foreach (var (target, order) in problem.Mission.Targets.Index().Where(entry => entry.Item is { Repeat: null, Area: null }))
        {
            var request = problem.Requests.At(target, 0)!.Index;
            ref var own = ref Prices.Requests[request];
            var price = Math.Clamp(earlier.Targets.GetValueOrDefault(order.Id, own), 0, worth.HighestUsefulPrices[request]);
            own = worth.Of[request] - price > MostTypicalMargins * problem.Requests.TypicalScore ? own : price;
        }

        var steps = PlanningGrid.Of(problem.Mission).LastStep;
        var byPool = problem.Antennas.All.Select(pool => earlier.AntennaSteps.GetValueOrDefault(pool.Station.Id)).ToList();
        antennas.Import(row => byPool[row / steps] is { } prices && prices.Length == steps ? prices[row % steps] : 0);
        for (var day = 0; day < problem.Budget.Days; day++)
        {
            Prices.Budget[day] = Math.Max(0, earlier.Budget?.GetValueOrDefault(problem.Budget.DateOf(day)) ?? 0);
        }

        for (var row = 0; row < problem.Quotas.Count; row++)
        {
            Prices.Quotas[row] = Math.Max(0, earlier.Quotas?.GetValueOrDefault(problem.Quotas.CustomerOf(row)) ?? Prices.Quotas[row]);
        }

        shared.ForEach(rule => rule.Settle());
    }

    /// <summary>A repeating order's price is that of its dearest period, and an area's that of all its points.</summary>
    public static ShadowPrices Export(Problem problem, Prices prices, RequestWorth worth)
    {
        var steps = PlanningGrid.Of(problem.Mission).LastStep;
        double? PriceOf(OrderRequest request) => request is AreaRequest area
            ? new ArraySegment<double>(prices.Points, area.FirstPoint, area.PointCount).Sum()
            : worth.Viewers[request.Index] > 0 ? Math.Max(0, prices.Requests[request.Index]) : null;
        float[] StepsOf(AntennaPool[] pools)
        {
            var highest = new float[steps];
            foreach (var pool in pools)
            {
                for (var step = 0; step < steps; step++)
                {
                    highest[step] = Math.Max(highest[step], (float)Math.Round(prices.Antennas[pool.FirstRow + step], 5));
                }
            }

            return highest;
        }

        return new()
        {
            Targets = problem.Mission.Targets.Select((order, target) => (order.Id, Price: problem.Requests.Of(target).Max(PriceOf)))
                .Where(each => each.Price is not null).ToDictionary(each => each.Id, each => Math.Round(each.Price!.Value, 6)),
            AntennaSteps = problem.Mission.Stations.Index()
                .ToDictionary(entry => entry.Item.Id, entry => StepsOf(problem.Antennas.At(entry.Index))),
            Quotas = problem.Quotas.Count == 0 ? null : prices.Quotas.Index().GroupBy(row => problem.Quotas.CustomerOf(row.Index))
                .ToDictionary(customer => customer.Key, customer => Math.Round(customer.Max(row => row.Item), 6)),
            Budget = problem.Budget.Days == 0
                ? null
                : prices.Budget.Index().Skip(1).ToDictionary(day => problem.Budget.DateOf(day.Index), day => Math.Round(day.Item, 6)),
        };
    }
}
