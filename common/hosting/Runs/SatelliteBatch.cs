using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>The work that access and graph share: one artifact for each satellite of a batch, made only if the store lacks it.</summary>
public static class SatelliteBatch
{
    /// <param name="context">The store, and the cores to share.</param>
    /// <param name="lease">Names the batch.</param>
    /// <param name="mission">The run's mission.</param>
    /// <param name="keyOf">The artifact's key, from a satellite's index in the mission.</param>
    /// <param name="compute">Its content, likewise.</param>
    public static async Task<StepResult> ForEachSatelliteAsync<T>(
        this ServiceContext context, StepLease lease, Mission mission, Func<int, string> keyOf, Func<int, Task<T>> compute)
    {
        var first = lease.FirstSatellite();
        var outputs = new ArtifactRef[Math.Min(lease.Run.SatellitesPerBatch, mission.Satellites.Count - first)];
        var reused = 0;
        await Parallel.ForAsync(0, outputs.Length, lease.Lost, async (offset, cancel) =>
        {
            await context.Cores.WaitAsync(cancel);
            try
            {
                var key = keyOf(first + offset);
                var stored = await context.Store.Artifacts.FindAsync(key);
                Interlocked.Add(ref reused, stored is null ? 0 : 1);
                outputs[offset] = stored ?? await context.Store.Artifacts.PutAsync(key, await compute(first + offset));
            }
            finally
            {
                context.Cores.Release();
            }
        });
        return new(outputs) { Reused = reused };
    }

    /// <summary>The index of the batch's first satellite in the mission.</summary>
    public static int FirstSatellite(this StepLease lease) => lease.Step.Batch * lease.Run.SatellitesPerBatch;
}
