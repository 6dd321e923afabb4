using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>The best plan and the best bounds so far, and the record of how they came.</summary>
internal sealed class Incumbent(Problem problem, FleetPlan first, double ceiling, SolveControl control)
{
    /// <summary>A bound this near the plan, as a share of it, is the plan: solvers and sums are no more exact.</summary>
    private const double NegligibleGap = 1e-7;

    private readonly List<SolverProgress> progress = [];
    private double bound = ceiling;

    public FleetPlan Plan { get; private set; } = first;
    public IReadOnlyList<SolverProgress> Progress => progress;

    /// <summary>A bound on the stated objective. Null under the paper's pruning, which leaves part of the grid unsearched.</summary>
    public double? StatedBound => problem.Settings.MaxEdgeSeconds is null ? Bound : null;

    /// <summary>Where a health contact had to be missed, a plan can pass a bound that was proven for keeping it.</summary>
    public double Bound => Plan.Merit.OverdueSeconds > 0 || Plan.Objective - bound <= NegligibleGap * Math.Max(1, Math.Abs(bound))
        ? Math.Max(bound, Plan.Objective)
        : bound;

    public bool IsWithinGap => Closes(Plan.Objective, Bound);

    /// <summary>The gap that was asked for, in units of the objective.</summary>
    public double AllowedGap => problem.Settings.Gap * Math.Abs(Bound);

    /// <summary>Whether the plan is less overdue than it was, or a fiftieth of the gap has gone.</summary>
    public bool HasGainedOn(Merit earlier, double earlierBound) =>
        earlier.IsLaterThan(Plan.Merit)
            || Plan.Merit.Value - earlier.Value + (earlierBound - Bound) > Math.Abs(Bound - Plan.Objective) / 50;

    public bool Closes(double objective, double upper) =>
        double.IsFinite(upper)
            && upper - objective <= (problem.Settings.Gap * Math.Abs(upper)) + (NegligibleGap * Math.Max(1, Math.Abs(upper)));

    /// <summary>Keeps whatever a plan does better than the one in hand.</summary>
    public void Consider(FleetPlan candidate)
    {
        if (!candidate.HoldsEveryPin)
        {
            return;
        }

        var (better, other) = candidate.Merit.Beats(Plan.Merit) ? (candidate, Plan) : (Plan, candidate);
        Plan = better.Copy();
        Crossover.Merge(problem, Plan, other);
        Report();
    }

    public void ConsiderBound(double proven)
    {
        bound = Math.Min(bound, proven);
        Report();
    }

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
