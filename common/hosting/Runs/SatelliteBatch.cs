using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>The work that access and graph share: one artifact for each satellite of a batch, made only if the store lacks it.</summary>
public static class SatelliteBatch
{
    /// <summary>Satellites whose results are stored together. More would save few calls, and hold more in memory.</summary>
    private const int GroupSize = 32;

    /// <param name="context">The store, and the cores to share.</param>
    /// <param name="lease">Names the batch.</param>
    /// <param name="mission">The run's mission.</param>
    /// <param name="keyOf">The artifact's key, from a satellite's index in the mission.</param>
    /// <param name="compute">Its content, likewise.</param>
    public static Task<StepResult> ForEachSatelliteAsync<T>(
        this ServiceContext context, StepLease lease, Mission mission, Func<int, string> keyOf, Func<int, Task<T>> compute) =>
        context.ForEachSatelliteAsync(lease, mission, keyOf, compute, readAhead: _ => Task.CompletedTask);

    /// <summary>The same, where <paramref name="readAhead"/> brings the inputs of the next few satellites into the cache at once.</summary>
    public static async Task<StepResult> ForEachSatelliteAsync<T>(
        this ServiceContext context,
        StepLease lease,
        Mission mission,
        Func<int, string> keyOf,
        Func<int, Task<T>> compute,
        Func<IReadOnlyList<int>, Task> readAhead)
    {
        var first = lease.FirstSatellite();
        int[] satellites = [.. Enumerable.Range(first, Math.Min(lease.Run.SatellitesPerBatch, mission.Satellites.Count - first))];
        var keys = await OnCoresAsync(context, satellites, index => Task.FromResult(keyOf(index)), lease.Lost);
        var outputs = await context.Store.Artifacts.FindAllAsync(keys);
        var missing = satellites.Where(index => outputs[index - first] is null).ToList();
        foreach (var group in missing.Chunk(GroupSize))
        {
            await readAhead(group);
            var results = await OnCoresAsync(context, group, compute, lease.Lost);
            var stored = await context.Store.Artifacts.PutAllAsync([.. group.Select(index => keys[index - first]).Zip(results)]);
            foreach (var (index, artifact) in group.Zip(stored))
            {
                outputs[index - first] = artifact;
            }
        }

        return new([.. outputs.OfType<ArtifactRef>()]) { Reused = satellites.Length - missing.Count };
    }

    /// <summary>The index of the batch's first satellite in the mission.</summary>
    public static int FirstSatellite(this StepLease lease) => lease.Step.Batch * lease.Run.SatellitesPerBatch;

    private static async Task<T[]> OnCoresAsync<T>(
        ServiceContext context, int[] satellites, Func<int, Task<T>> work, CancellationToken lost)
    {
        var results = new T[satellites.Length];
        await Parallel.ForAsync(0, satellites.Length, lost, async (offset, cancel) =>
        {
            await context.Cores.WaitAsync(cancel);
            try
            {
                results[offset] = await work(satellites[offset]);
            }
            finally
            {
                context.Cores.Release();
            }
        });
        return results;
    }
}
