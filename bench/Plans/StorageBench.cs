using System.Diagnostics;
using Orbitflow.Artifacts;
using Orbitflow.Storage;

namespace Orbitflow.Bench;

/// <summary>Writes a mission's graphs to SQLite as <c>plan</c> does, then reads them back with no cache.</summary>
internal static class StorageBench
{
    public static async Task RunAsync(Workload work)
    {
        work.Header("Mission", "Nodes", "Stored", "Writing", "Reading");
        foreach (var name in ((string[])["walker-100", "skysat-day", "planet-day", "walker-1000"]).Where(work.Has))
        {
            var graphs = Workload.GraphsOf(work.Read(name));
            var address = $"sqlite:{Path.Combine(work.ScratchFolder, $"{name}.db")}";
            using var store = await PlanningStore.OpenAsync(address, StoreUse.Private, cacheMegabytes: 0);

            // The first write and read pay for the JIT, which a published build does not.
            await store.Artifacts.GetAsync<SatelliteGraph>(await store.Artifacts.PutAsync("warm-up", graphs[0]));
            var (stored, clock) = (new ArtifactRef[graphs.Length], Stopwatch.StartNew());
            await Parallel.ForAsync(0, graphs.Length, async (n, _) => stored[n] = await store.Artifacts.PutAsync($"graph-{n}", graphs[n]));
            var writingSeconds = clock.Elapsed.TotalSeconds;
            var read = await store.Artifacts.GetAllAsync<SatelliteGraph>(stored);
            var readingSeconds = clock.Elapsed.TotalSeconds - writingSeconds;
            work.Row(
                name, $"{read.Sum(graph => graph.NodeCount):N0}", $"{stored.Sum(graph => graph.Bytes / 1e6):0.0} MB",
                $"{writingSeconds:0.00} s", $"{readingSeconds:0.00} s");
        }
    }
}
