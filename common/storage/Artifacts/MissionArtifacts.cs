using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>A mission is stored as a manifest and pages, so that a revision costs only what its event changed.</summary>
public static class MissionArtifacts
{
    public static async Task<ArtifactRef> AddMissionAsync(this ArtifactStore artifacts, Mission mission, ArtifactRef? earlier = null)
    {
        var old = earlier is null ? null : artifacts.Recall<MissionManifest>(earlier);
        var manifest = new MissionManifest(
            mission with { Satellites = [], Targets = [], Clouds = null },
            await artifacts.AddPagesAsync("satellites", mission.Satellites, old?.Satellites ?? []),
            await artifacts.AddPagesAsync("targets", mission.Targets, old?.Targets ?? []),
            mission.Clouds is { } clouds ? await artifacts.AddPagesAsync("clouds", [clouds], old?.Clouds ?? []) : null);
        var artifact = await artifacts.AddAsync("mission", manifest);
        Remember(artifacts, artifact, mission);
        return artifact;
    }

    /// <summary>The batches of a run all ask for its mission at once, and share one reading of it.</summary>
    public static async Task<Mission> GetMissionAsync(this ArtifactStore artifacts, ArtifactRef artifact) =>
        artifacts.Recall<Mission>(artifact) ?? await artifacts.ShareAsync(artifact, () => LoadAsync(artifacts, artifact));

    /// <summary>The pages that a mission's manifest names.</summary>
    public static async Task<IReadOnlyList<ArtifactRef>> GetMissionPagesAsync(this ArtifactStore artifacts, ArtifactRef artifact)
    {
        var manifest = await artifacts.GetAsync<MissionManifest>(artifact);
        return [.. manifest.Satellites, .. manifest.Targets, .. manifest.Clouds ?? []];
    }

    private static async Task<Mission> LoadAsync(ArtifactStore artifacts, ArtifactRef artifact)
    {
        var manifest = await artifacts.GetAsync<MissionManifest>(artifact);
        return Remember(artifacts, artifact, manifest.Rest with
        {
            Satellites = await artifacts.GetPagesAsync<Satellite>(manifest.Satellites),
            Targets = await artifacts.GetPagesAsync<Target>(manifest.Targets),
            Clouds = manifest.Clouds is null ? null : (await artifacts.GetPagesAsync<CloudForecast>(manifest.Clouds))[0],
        });
    }

    // The pages are cached already, so only the lists that point into them count.
    private static Mission Remember(ArtifactStore artifacts, ArtifactRef artifact, Mission mission) =>
        artifacts.Remember(artifact, mission, 8L * (mission.Satellites.Count + mission.Targets.Count));

    internal sealed record MissionManifest(
        Mission Rest, IReadOnlyList<ArtifactRef> Satellites, IReadOnlyList<ArtifactRef> Targets, IReadOnlyList<ArtifactRef>? Clouds = null);
}
