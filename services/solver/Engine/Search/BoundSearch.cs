using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// Lowers the incumbent's bounds. It follows the rules more closely only where their relaxation is what keeps the gap open.
/// </summary>
internal sealed class BoundSearch
{
    /// <summary>A relaxation matters once it accounts for this share of the gap.</summary>
    private const double TellingShare = 0.25;

    /// <summary>What rounding adds to a proof shrinks a little as prices settle, so only this much of it is counted on.</summary>
    private const double SureShareOfRounding = 0.9;

    private const int FinerLevels = 4;

    private readonly SearchContext context;
    private readonly Incumbent best;
    private readonly SolverParameters parameters;
    private readonly SolveControl control;
    private MemoryScales scales;
    private PriceSearch search;
    private PriceSearch? searchWithStability;

    /// <summary>The stage at which the first iteration opens. The better the prices that it starts from, the later this is.</summary>
    private int openingStage;

    /// <summary>
    /// How far above the estimate the next proof is expected to lie, from the last one. It is zero until a proof is made.
    /// </summary>
    private double roundingExcess;

    public BoundSearch(SearchContext context, Incumbent best, SolverParameters parameters, SolveControl control, bool mayPriceMemory = true)
    {
        this.context = context;
        this.best = best;
        this.parameters = parameters;
        this.control = control;
        scales = context.Planner.Scales with { IsAmple = mayPriceMemory && context.Planner.Scales.IsAmpleIn(best.Plan) };
        search = NewSearch(countsStability: false);
    }

    public Multipliers Multipliers => search.Multipliers;

    /// <inheritdoc cref="PriceSearch.Demanded"/>
    public Visit[][] Demanded => search.Demanded;

    /// <summary>False while the prices are only an opening guess.</summary>
    public bool HasPriced => search.HasPriced || openingStage > 0;

    /// <inheritdoc cref="PriceSearch.Estimate"/>
    public double Estimate => search.Estimate;

    /// <summary>Whether a proof at the present prices could be expected to reach the gap.</summary>
    public bool MayClose => best.Closes(best.Plan.Objective, Estimate + roundingExcess);

    public bool ForbidsReturns { get; private set; }

    /// <summary>Goes on from an earlier plan's prices. They leave out those of memory, which must therefore be counted.</summary>
    public void Resume(ShadowPrices earlier, Effort effort)
    {
        Keep(earlier, effort);
        Evaluate(effort);
    }

    /// <summary>Only takes an earlier plan's prices over, so that a replan that needs none still hands them on to the next.</summary>
    public void Keep(ShadowPrices earlier, Effort effort)
    {
        Multipliers.Import(earlier);
        ForbidsReturns = true;
        openingStage = effort.WarmStage;
    }

    /// <summary>Goes on from the prices of the same problem on coarse steps.</summary>
    public void Refine(BoundSearch coarse, Effort effort)
    {
        Multipliers.CopyFrom(coarse.Multipliers);
        ForbidsReturns = coarse.ForbidsReturns;
        openingStage = parameters.Pricing.FirstRefinedStage;
        Evaluate(effort);
    }

    public int FirstStageOf(Effort effort) => effort.Iteration == 0 ? openingStage : effort.WarmStage;

    /// <summary>
    /// Stops taking memory for ample. Levels are slower than prices, and give the lower bound where enough of them can be afforded.
    /// </summary>
    /// <returns>Whether it has just stopped.</returns>
    public bool TryCountMemory(Effort effort)
    {
        if (!scales.IsAmple || effort.MostProvingLevels < parameters.Memory.FewestLevelsToCountAmple)
        {
            return false;
        }

        var earlier = Multipliers;
        scales = scales with { IsAmple = false };
        search = NewSearch(countsStability: false);
        roundingExcess = 0;
        Multipliers.CopyFrom(earlier);
        search.PriceRoutes(Steering(effort));
        return true;
    }

    public void RunStage(Effort effort, int stage)
    {
        ForbidsReturns |= HasPriced && search.GainFromReturns(context.Worth) > TellingShare * best.AllowedGap;
        search.Stage(effort.RoundsPerStage, effort.StepShareAt(stage), Steering(effort));
        best.ConsiderBound(search.Bound);
        if (MayClose)
        {
            Prove(effort);
        }
        else if (effort.Iteration == 0 && stage == parameters.Pricing.FirstProvenStage)
        {
            ProveRoughly(effort);
        }
    }

    /// <summary>Proves what the present prices give.</summary>
    public void Prove(Effort effort) => Prove(effort, effort.ProvingLevels);

    /// <summary>Proves it again on finer memory, if halving what rounding adds would reach the gap.</summary>
    public void ProveFinely(Effort effort)
    {
        var levels = Math.Min(FinerLevels * effort.ProvingLevels, effort.MostProvingLevels);
        if (levels > effort.ProvingLevels && !search.EstimateIsProven && best.Closes(best.Plan.Objective, Estimate + (roundingExcess / 2)))
        {
            Prove(effort, levels);
        }
    }

    /// <summary>In a replan, bounds the objective with its reward for unchanged activities.</summary>
    public void ProveWithStability(Effort effort)
    {
        if (searchWithStability is null)
        {
            searchWithStability = NewSearch(countsStability: true);
            searchWithStability.Multipliers.CopyFrom(Multipliers);
        }

        for (var stage = effort.WarmStage; stage <= effort.LastStage && !best.IsFinal; stage++)
        {
            searchWithStability.Stage(effort.RoundsPerStage, effort.StepShareAt(stage), Steering(effort));
            best.ConsiderBoundWithStability(searchWithStability.Prove(Steering(effort) with { MemoryLevels = effort.ProvingLevels }));
        }
    }

    /// <summary>Proves what prices that were set from outside give. If that is not enough, finds the routes that are in demand.</summary>
    private void Evaluate(Effort effort)
    {
        ProveRoughly(effort);
        if (!best.IsFinal)
        {
            search.PriceRoutes(Steering(effort));
        }

        if (MayClose || best.IsClosed)
        {
            Prove(effort);
        }
    }

    private void Prove(Effort effort, int levels)
    {
        var proven = best.IsFinal ? double.PositiveInfinity : search.Prove(Steering(effort) with { MemoryLevels = levels });
        best.ConsiderBound(proven);
        if (double.IsFinite(proven) && levels == effort.ProvingLevels)
        {
            roundingExcess = SureShareOfRounding * (proven - Estimate);
        }
    }

    private void ProveRoughly(Effort effort) =>
        best.ConsiderBound(search.Prove(Steering(effort) with { MemoryLevels = parameters.Memory.ExactLevels }));

    private PricingEffort Steering(Effort effort) => new(effort.SteeringLevels, new(ForbidsReturns, ExtraSlews: 0));

    private PriceSearch NewSearch(bool countsStability)
    {
        var multipliers = new Multipliers(context.Problem, scales, context.Worth, () => best.Plan, parameters.Pricing);
        return new(context.Problem, context.Planner.Workers, context.Core, multipliers, scales, control)
        {
            CountsStability = countsStability,
        };
    }
}
