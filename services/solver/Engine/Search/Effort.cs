using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Search;

/// <summary>
/// How hard one iteration of the <see cref="Decomposition"/> works. Each of the first few does twice as much as the one before.
/// </summary>
internal sealed record Effort(int Iteration, Problem Problem, SolverParameters Parameters)
{
    public Effort Next => new(Iteration + 1, Problem, Parameters);

    /// <summary>Prices that are already good skip the stages with the longest steps.</summary>
    public int WarmStage => Parameters.Pricing.FirstWarmStage + Math.Min(Iteration, Parameters.MostDoublings);

    public int Scale => 1 << Math.Min(Iteration, Parameters.MostDoublings);

    public bool EndsAtFirstPlan { get; init; }

    public int LastStage =>
        EndsAtFirstPlan
            ? Parameters.Pricing.FirstPlanningStage
            : Parameters.Pricing.Stages - 1 + Math.Min(Iteration, Parameters.MostDoublings);

    public int RoundsPerStage => Parameters.Pricing.RoundsPerStage * Scale;

    /// <summary>A small mission can afford to count memory finely, and needs to: its gap is only a few images.</summary>
    public int SteeringLevels => Math.Max(
        Problem.Mission.Planning.LatencyWeight > 0 ? Parameters.Memory.LatencyLevels : Parameters.Memory.SteeringLevels,
        LevelsFor(Parameters.Memory.Steering));

    public int ProvingLevels => Math.Max(Parameters.Memory.ExactLevels * Scale, LevelsFor(Parameters.Memory.Proving));

    public int MostProvingLevels => LevelsFor(Parameters.Memory.FinestProving);

    public int BeamWidth => Scale * Parameters.BeamWidth;

    public long BranchingNodes => (long)Parameters.Milp.BranchingNodes * Scale * Scale;

    /// <summary>Rules that one satellite's route search sees only in part.</summary>
    private bool HasUnseenRules => Problem.Requests is not { Stereo.Count: 0, Areas.Count: 0, HasDeadlines: false }
        || Problem.Networks.Any(network => network.Craft.Duty is not null);

    /// <summary>Whether the grid is fine. Images are then packed so tightly that one seldom fits unless its neighbours shift.</summary>
    private bool IsFine => 2 * Problem.Stride * Problem.Mission.Planning.StepSeconds < Parameters.CoarseStepSeconds;

    public double StepShareAt(int stage) => Parameters.Pricing.FirstStepShare * Math.Pow(Parameters.Pricing.StepDecay, stage);

    /// <summary>The first iteration also builds plans before its last stage, since most missions reach their gap by then.</summary>
    public bool BuildsPlanAfter(int stage) =>
        stage == LastStage || (Iteration == 0 && stage >= Parameters.Pricing.FirstPlanningStage && (LastStage - stage) % 2 == 0);

    public bool AnnealsAfter(int stage) => Iteration > 0 || HasUnseenRules || (IsFine && stage > Parameters.Pricing.FirstPlanningStage);

    private int LevelsFor(LevelBudget budget) =>
        Scale * (int)Math.Min(budget.MostLevels, budget.Cells / Math.Max(1, Problem.BodyNodeCount));
}
