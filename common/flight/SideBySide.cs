using System.Runtime.ExceptionServices;

namespace Orbitflow.Flight;

/// <summary>Shares work on a large schedule among the cores.</summary>
internal static class SideBySide
{
    /// <summary>A smaller schedule is done before another thread could start.</summary>
    private const int FewestActivities = 1000;

    /// <summary>The results in order. It throws what a loop would, not a bundle of faults.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, int activities, Func<T, TResult> work)
    {
        if (activities < FewestActivities)
        {
            return [.. items.Select(work)];
        }

        var results = new TResult[items.Count];
        try
        {
            Parallel.For(0, results.Length, index => results[index] = work(items[index]));
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return results;
    }
}
