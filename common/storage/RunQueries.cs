using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>What lies behind a run.</summary>
public static class RunQueries
{
    public static EventReference Reference(this RevisionRecord revision) =>
        new(revision.Event.Source, revision.Event.Id, revision.Event.Type, revision.Number);

    /// <summary>A failure answers the events that were new to it. A schedule answers all since the schedule before it.</summary>
    public static int FirstAnsweredRevision(this RunRecord run) => run.Failure is null
        ? (run.Previous?.Revision ?? 0) + 1
        : run.FirstRevision;

    public static Task<IReadOnlyList<RevisionRecord>> ListEventsAsync(this PlanningStore store, RunRecord run) =>
        store.ListRevisionsAsync(run.Mission, run.FirstAnsweredRevision(), run.Revision);

    public static async Task<PlanBasis?> GetBasisAsync(this PlanningStore store, RunRecord run) =>
        run.Basis is null ? null : await store.Artifacts.GetAsync<PlanBasis>(run.Basis);

    /// <summary>The schedule that a replan builds on, less what a move of the horizon has already counted as flown.</summary>
    public static async Task<Schedule?> GetScheduleInForceAsync(this PlanningStore store, RunRecord run)
    {
        if (run is not { FrozenUntil: not null, Previous: { } previous })
        {
            return null;
        }

        var mission = await store.Artifacts.GetMissionAsync(run.MissionArtifact);
        var schedule = await store.Artifacts.GetAsync<Schedule>(previous.Schedule);
        return schedule with { Activities = StillToFly(schedule, mission) };
    }

    public static IReadOnlyList<Activity> StillToFly(Schedule schedule, Mission mission)
    {
        var satellites = mission.Satellites.ToDictionary(satellite => satellite.Id);
        return [.. schedule.Activities.Where(
            activity => activity.LiesIn(mission.Horizon, satellites.GetValueOrDefault(activity.Satellite)))];
    }

    /// <summary>Every artifact that an audit of the run reads, the mission's pages included.</summary>
    public static async Task<IReadOnlyList<ArtifactRef>> ListArtifactsAsync(this PlanningStore store, RunRecord run)
    {
        ArtifactRef?[] artifacts =
        [
            run.MissionArtifact,
            .. await store.Artifacts.GetMissionPagesAsync(run.MissionArtifact),
            .. (await store.ListEventsAsync(run)).Select(revision => revision.EventData),
            run.Basis,
            run.LaterChances,
            run.Previous?.Schedule,
            run.Previous?.Plan,
            .. run.Steps.SelectMany(step => step.Outputs),
        ];
        return [.. artifacts.OfType<ArtifactRef>().Distinct()];
    }
}
