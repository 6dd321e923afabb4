namespace Orbitflow.Solver;

/// <summary>Holds trials up for as long as this process has a real run to solve.</summary>
internal sealed class RightOfWay
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(20);

    private int realSolves;

    public bool IsTaken => Volatile.Read(ref realSolves) > 0;

    public async Task TakeAsync(Func<Task> solve)
    {
        Interlocked.Increment(ref realSolves);
        try
        {
            await solve();
        }
        finally
        {
            Interlocked.Decrement(ref realSolves);
        }
    }

    public void WaitUntilFree(CancellationToken cancel)
    {
        while (IsTaken && !cancel.IsCancellationRequested)
        {
            Thread.Sleep(CheckInterval);
        }
    }
}
