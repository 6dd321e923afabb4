using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Graph;

/// <summary>
/// The graphs of the published run. A graph's key covers every site, so one new target changes the keys of the whole fleet. The
/// satellites that never see that target keep their earlier graphs, under the earlier keys.
/// </summary>
internal sealed class EarlierGraphs(RunRecord run, Mission earlier, Mission mission)
{
    private readonly IReadOnlyList<ArtifactRef> windows = [.. run.Windows], graphs = [.. run.Graphs];

    /// <returns>Null if there is no such run, or if its graphs were made on another grid or for sites that have since changed.</returns>
    public static async Task<EarlierGraphs?> OfAsync(PlanningStore store, RunRecord run, Mission mission)
    {
        if (run.Previous is not { } published || await store.GetRunAsync(run.Mission, published.Run) is not { } previous)
        {
            return null;
        }

        try
        {
            var earlier = await store.Artifacts.GetMissionAsync(previous.MissionArtifact);
            return GraphEngine.OnlyAddsPoints(earlier, mission) ? new(previous, earlier, mission) : null;
        }
        catch (ArtifactDamagedException)
        {
            return null;
        }
    }

    public string? KeyIfUnchanged(int index, ArtifactRef newWindows)
    {
        if (index >= graphs.Count || windows[index].Sha256 != newWindows.Sha256 || !graphs[index].IsOfKind(GraphService.Kind))
        {
            return null;
        }

        // The windows' key vouches for the orbit, the modes and the limits. Without it, the satellite must be just as it was.
        var (before, now) = (earlier.Satellites[index], mission.Satellites[index]);
        var isSame = windows[index].Key == newWindows.Key
            ? GraphEngine.Fingerprint(before).AsSpan().SequenceEqual(GraphEngine.Fingerprint(now))
            : before == now;
        return isSame ? graphs[index].Key : null;
    }
}
