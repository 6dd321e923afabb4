using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver;

/// <summary>The heuristics that no tuned figure can switch off.</summary>
[Flags]
internal enum Heuristic
{
    Crossover = 1,
    Annealing = 2,
}
