namespace Orbitflow.Artifacts;

public sealed record SolverSettings
{
    public SolverKind Solver { get; init; } = SolverKind.Auto;

    /// <summary>Stop once (bound - objective) / bound is this or less.</summary>
    public double Gap { get; init; } = 0.005;

    /// <summary>Zero means every core. The plan does not depend on it.</summary>
    public int Threads { get; init; }
    public int Seed { get; init; }

    /// <summary>The paper's backbone pruning, in place of the lossless one. The plan then has no bound.</summary>
    public double? MaxEdgeSeconds { get; init; }
}

public enum SolverKind
{
    Auto,
    Milp,
}
