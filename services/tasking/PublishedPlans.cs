using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

internal static class PublishedPlans
{
    public static async Task<PlanInForce> GetPlanInForceAsync(this ArtifactStore artifacts, PublishedSchedule published) =>
        new(await artifacts.GetMissionAsync(published.MissionArtifact), await artifacts.GetAsync<Schedule>(published.Schedule));
}
