using Orbitflow.Artifacts;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Search;

/// <summary>The best plan and the best bounds so far, and the record of how they came.</summary>
internal sealed class Incumbent
{
    /// <summary>A bound this near the plan, as a share of it, is the plan: solvers and sums are no more exact.</summary>
    private const double NegligibleGap = 1e-7;

    private readonly SolverSettings settings;
    private readonly SolveControl control;
    private readonly bool crossesOver;
    private readonly List<SolverProgress> progress = [];

    /// <summary>The stated objective knows only the horizon, and so would pay for sweeping again what was covered before it.</summary>
    private readonly double earlierCoverage;

    private double bound;
    private double boundWithStability = double.PositiveInfinity;

    public Incumbent(SearchContext context, SolveControl control)
    {
        var problem = context.Problem;
        this.control = control;
        settings = problem.Settings;
        crossesOver = context.Parameters.Uses(Heuristic.Crossover);
        Plan = (context.FirstPlan ?? context.PinsOnly!).Copy();
        bound = context.Worth.Ceiling;
        earlierCoverage = problem.Requests.Areas.Sum(area => area.EarlierWorth);
    }

    /// <summary>Called with each better plan.</summary>
    public Action<FleetPlan>? Improved { get; init; }

    public FleetPlan Plan { get; private set; }

    public IReadOnlyList<SolverProgress> Progress => progress;

    /// <summary>
    /// The bound on every schedule that keeps the rules. Null under the paper's pruning, which leaves part of the grid unsearched.
    /// </summary>
    public double? StatedBound => settings.MaxEdgeSeconds is null ? Covering(bound + earlierCoverage) : null;

    /// <summary>
    /// The bound that the gap is judged by. Like the search, it does not pay again for ground that was swept before the horizon.
    /// </summary>
    public double Bound => Covering(bound);

    /// <summary>
    /// Whether the gap is reached. Keeping the old plan may cost more than the gap, so the objective with its stability reward counts too.
    /// </summary>
    public bool IsClosed => Closes(Plan.Objective, Bound) || Closes(Plan.Objective + Plan.StabilityBonus, boundWithStability);

    /// <summary>Whether there is no more to do, or no more time.</summary>
    public bool IsFinal => IsClosed || control.MustStop;

    /// <summary>The gap that was asked for, in units of the objective.</summary>
    public double AllowedGap => settings.Gap * Math.Abs(Bound);

    public bool IsFarFromClosing => Bound - Plan.Objective > 2 * AllowedGap;

    public bool Closes(double objective, double upper) =>
        double.IsFinite(upper) && upper - objective <= (settings.Gap * Math.Abs(upper)) + (NegligibleGap * Math.Max(1, Math.Abs(upper)));

    /// <summary>Keeps whatever a plan does better than the one in hand.</summary>
    /// <param name="candidate">Any plan.</param>
    /// <param name="isFilled">
    /// False if it still leaves out images that it has room for. It then cannot trade score for a health contact, or a run that stopped
    /// at that moment would publish a half-empty plan.
    /// </param>
    public void Consider(FleetPlan candidate, bool isFilled = true)
    {
        if (candidate.IsOverbooked || !candidate.HoldsEveryPin)
        {
            return;
        }

        var before = Plan.Merit;
        var (better, other) = (isFilled ? candidate.Merit.Beats(before) : candidate.Merit.Dominates(before))
            ? (candidate, Plan)
            : (Plan, candidate);
        Plan = better.Copy();
        if (crossesOver)
        {
            Crossover.Merge(Plan, other, control);
        }
        Report();
        if (Plan.Merit.Beats(before))
        {
            Improved?.Invoke(Plan);
        }
    }

    /// <summary>Takes a plan that earns the bound, even where the search would give a hair of that for fewer or shorter contacts.</summary>
    public void ConsiderOptimum(FleetPlan optimum)
    {
        Consider(optimum);
        if (!IsClosed && !optimum.Problem.RewardsStability && !optimum.Merit.IsLaterThan(Plan.Merit)
            && optimum.Objective > Plan.Objective)
        {
            Plan = optimum;
            Report();
        }
    }

    /// <summary>Takes a plan that was chosen on other terms, whatever it scores.</summary>
    public void Adopt(FleetPlan chosen)
    {
        Plan = chosen;
        Report();
    }

    /// <summary>Takes the padding off the plan's contacts. That may cost a hair in slews, so it comes once the search is over.</summary>
    public void Finish()
    {
        Plan = Padding.Removed(Plan);
        Report();
    }

    public void ConsiderBound(double proven)
    {
        bound = Math.Min(bound, proven);
        Report();
    }

    /// <summary>Takes a bound on the objective with its reward for unchanged activities.</summary>
    public void ConsiderBoundWithStability(double proven) => boundWithStability = Math.Min(boundWithStability, proven);

    /// <summary>Where a health contact had to be missed, a plan can exceed a bound that was proven for keeping it.</summary>
    private double Covering(double proven) =>
        Plan.Merit.OverdueSeconds > 0 || Plan.Objective - proven <= NegligibleGap * Math.Max(1, Math.Abs(proven))
            ? Math.Max(proven, Plan.Objective)
            : proven;

    private void Report()
    {
        var now = new SolverProgress(control.ElapsedSeconds(), Plan.Objective, StatedBound);
        if (progress.Count == 0 || progress[^1] with { ElapsedSeconds = now.ElapsedSeconds } != now)
        {
            progress.Add(now);
            control.Report?.Invoke(now);
        }
    }
}
