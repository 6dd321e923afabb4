using Orbitflow.Artifacts;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Search;

/// <summary>One search of a problem, by the solver that the settings name.</summary>
internal sealed class Solution
{
    private readonly SearchContext context;
    private readonly SolveControl control;
    private readonly PlanSearch plans;

    public Solution(SearchContext context, SolveControl control)
    {
        this.context = context;
        this.control = control;
        Best = new(context, control);
        plans = new(context, Best, context.Parameters, control);
    }

    public Incumbent Best { get; }

    public ShadowPrices Prices { get; private set; } = new();

    /// <summary>Whether the search reached the gap that was asked for.</summary>
    public bool IsClosed { get; private set; }

    /// <inheritdoc cref="Plan.AntennasForceSilences"/>
    public bool AntennasForceSilences => plans.AntennasForceSilences;

    private Decomposition Decomposition => new(context, Best, plans, context.Parameters, control);

    public void Search(ShadowPrices? earlierPrices)
    {
        if (context.Problem.Settings.Solver == SolverKind.Milp)
        {
            plans.MakeFirst();
            plans.Milp.SolveWhole(long.MaxValue);
        }
        else
        {
            Prices = Decomposition.Solve(earlierPrices);
        }

        IsClosed = Best.IsClosed;
        Best.Finish();
        IsClosed |= Best.IsClosed;
    }

    /// <summary>
    /// Takes the plan from a search of the same problem in which orders that can wait count for less. Beside that search, this one only
    /// proves a bound on the stated objective. An order gives way only to another, so what still pays at its full score is then added.
    /// </summary>
    public void SearchDiscounted(SearchContext discountedContext, ShadowPrices? earlierPrices)
    {
        var discounted = new Solution(discountedContext, control with { Report = null });
        Action[] searches = [() => Prices = Decomposition.BoundRoughly(earlierPrices), () => discounted.Search(earlierPrices?.Discounted)];

        // Counted work must be spent in one order, or the plan would depend on the threads.
        Parallel.Invoke(control.Budget is null ? context.Problem.Cores : new() { MaxDegreeOfParallelism = 1 }, searches);
        if (Refinement.Of(discounted.Best.Plan, context.Problem) is not { HoldsEveryPin: true } chosen
            || chosen.Merit.IsLaterThan(Best.Plan.Merit))
        {
            Search(earlierPrices);
            return;
        }

        plans.AddTo(chosen);
        Best.Adopt(chosen);
        Best.Finish();
        (Prices, IsClosed) = (Prices with { Discounted = discounted.Prices }, discounted.IsClosed);
    }
}
