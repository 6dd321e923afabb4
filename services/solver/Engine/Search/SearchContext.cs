using Orbitflow.Solver.Compatibility;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>What either solver starts from: the problem, the means to find routes in it, and a plan of its pins.</summary>
internal sealed class SearchContext
{
    private readonly SolveRequest request;
    private readonly IReadOnlySet<int> abandoned;
    private readonly SolverParameters parameters;
    private readonly SolveControl control;
    private readonly WaitingDiscounts? discounts;

    /// <param name="request">What to plan.</param>
    /// <param name="abandoned">As for a <see cref="Problem"/>.</param>
    /// <param name="parameters">The solver's tuned figures.</param>
    /// <param name="control">Can cut short the search for a way to keep the pins.</param>
    public SearchContext(SolveRequest request, IReadOnlySet<int> abandoned, SolverParameters parameters, SolveControl control)
        : this(request, abandoned, parameters, control, stride: 1, discounts: null)
    {
        (PinsOnly, Clash) = Pins.Place(control);
        PinsOnly?.AllowItsSpending();
        if (PinsOnly is not null && Problem.Promises.Candidates.Count > 0)
        {
            var placement = new PromisePlacement(this, control);
            var responses = new BestResponse(Planner, new(Problem.Settings.Seed), control);
            FirstPlan = placement.Place(new Commitments(this, PinsOnly, responses).Essentials());
            Problem.Pins.KeepPromises(FirstPlan.PinHolders().Keys.Where(pin => pin.IsPromise).Select(pin => pin.Requests[0]).ToHashSet());
            PinsOnly = FirstPlan.WithAnchorsOnly();
        }
    }

    private SearchContext(
        SolveRequest request, IReadOnlySet<int> abandoned, SolverParameters parameters, SolveControl control, int stride,
        WaitingDiscounts? discounts)
    {
        this.request = request;
        this.abandoned = abandoned;
        this.parameters = parameters;
        this.control = control;
        this.discounts = discounts;
        Problem = new(request, PreviousScheduleReplay.Of, abandoned, stride, discounts);
        var scales = new MemoryScales(Problem, parameters.Memory);
        var leastEffort = new RoutingEffort(new Effort(0, Problem, parameters).BeamWidth, parameters.Memory.SteeringLevels);
        Planner = new(new(Problem.Cores, control.Budget), scales, parameters.Deadlines, leastEffort);
        Free = Multipliers.FreePrices(Problem, scales);
        var prohibitive = Problem.Budget.Days == 0 ? 0 : Problem.Networks.Max(network => network.ProhibitiveMoneyPrice);
        Thrifty = Free with { Budget = Array.ConvertAll(Free.Budget, _ => prohibitive) };
        Pins = new(Problem, Thrifty, Planner);
        Worth = new(Problem);
        CoarseStride = Math.Max(1, (int)(parameters.CoarseStepSeconds / (stride * request.Mission.Planning.StepSeconds)));
        Core = new(Problem, parameters.Core, CoarseStride);
    }

    public Problem Problem { get; }

    public SolverParameters Parameters => parameters;

    /// <summary>Finds routes at the least effort that any search uses.</summary>
    public RoutePlanner Planner { get; }

    /// <summary>The prices at which everything is free.</summary>
    public Prices Free { get; }

    /// <summary>The same prices, except that money from a budget is so dear that a route spends only what it must.</summary>
    public Prices Thrifty { get; }

    public RequestWorth Worth { get; }

    /// <summary>How many of the problem's steps make one step of the coarse grid.</summary>
    public int CoarseStride { get; }

    public Core Core { get; }

    public PinPlacement Pins { get; }

    /// <summary>The plan that holds the pins and promises, and nothing else. Null if there is a <see cref="Clash"/>.</summary>
    public FleetPlan? PinsOnly { get; private set; }

    /// <summary>The plan that shows that the promises leave room for the health contacts. Null if there is no promise.</summary>
    public FleetPlan? FirstPlan { get; private set; }

    public PinClash? Clash { get; }

    /// <summary>The context of the same problem on coarse steps. Null if the pins cannot be placed on those.</summary>
    public SearchContext? Coarser() => Variant(discounts, CoarseStride);

    /// <summary>The context of the same problem with some scores discounted. Null only if a route fails by a rounding error.</summary>
    public SearchContext? With(WaitingDiscounts others) => Variant(others, stride: 1);

    private SearchContext? Variant(WaitingDiscounts? itsDiscounts, int stride)
    {
        var other = new SearchContext(request, abandoned, parameters, control, stride, itsDiscounts);
        other.Problem.Pins.KeepPromises(Problem.Pins.Promised);
        if (stride > 1 && FirstPlan is null)
        {
            other.PinsOnly = other.Pins.Place(control).Plan;
            other.PinsOnly?.AllowItsSpending();
        }
        else
        {
            other.Problem.Budget.Allow(Problem.Budget.Allowance);
            other.PinsOnly = Refinement.Of(PinsOnly!, other.Problem);
            other.FirstPlan = FirstPlan is null ? null : Refinement.Of(FirstPlan, other.Problem);
        }

        return other.PinsOnly?.HoldsEveryPin == true ? other : null;
    }
}
