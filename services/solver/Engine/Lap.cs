namespace Orbitflow.Solver;

/// <summary>How hard one lap of the <see cref="Decomposition"/> works. Effort is counted, never timed, so that runs repeat.</summary>
internal readonly record struct Lap(int Number, long NodeCount)
{
    /// <summary>A rough bound is proven early, so that a run that is cut short has one.</summary>
    public const int FirstProvenStage = 1;

    /// <summary>Prices that are already good skip the stages with the longest steps.</summary>
    public const int FirstWarmStage = 3;

    public int Stages => 9 + Math.Min(Number, 4);

    public int RoundsPerStage => 10 * Effort;

    public int AuctionRounds => 8 * Effort;

    public int ExtraSlews => Number == 0 ? 0 : 2 * Effort * Effort;

    /// <summary>A small mission can afford to count memory finely, and needs to: its gap is only a few images.</summary>
    public int SteeringLevels => Math.Max(Workshop.FewestSteeringLevels, LevelsFor(millionCells: 1, most: 256));

    public int ProvingLevels => Math.Max(128 * Effort, LevelsFor(millionCells: 30, most: 4096));

    public int MostProvingLevels => LevelsFor(millionCells: 200, most: 16_384);

    public int BeamWidth => 8 * Effort * Effort;

    public int MostNodesForWholeMilp => 300 * Effort;

    public int MostActivitiesToRecombine => 250 * Effort;

    public long MilpNodes => 50L * Effort * Effort;

    private int Effort => 1 << Math.Min(Number, 3);

    public static double StepShareAt(int stage) => 0.15 * Math.Pow(0.7, stage);

    public static bool BuildsPlanAfter(int stage) => stage >= 4 && stage % 2 == 0;

    private int LevelsFor(int millionCells, int most) => Effort * (int)Math.Min(most, millionCells * 1_000_000L / Math.Max(1, NodeCount));
}
