namespace Orbitflow.Solver;

/// <summary>
/// A limit on a solve that is counted and not timed, so that it gives the same plan on any machine and any number of threads. The quality
/// gate uses it. A unit of work is roughly a nanosecond of one core.
/// </summary>
internal sealed class WorkBudget(long mostWork)
{
    private long work;

    /// <summary>Whether the work had reached its limit at the last <see cref="Checkpoint"/>.</summary>
    public bool IsSpent { get; private set; }

    public void Spend(long units) => Interlocked.Add(ref work, units);

    /// <summary>Call it only while no other thread is at work, or the stop would depend on their timing.</summary>
    public void Checkpoint() => IsSpent = work >= mostWork;
}
