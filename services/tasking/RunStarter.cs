using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>
/// Keeps one run going for each mission that has unanswered revisions. A run takes the newest revision, so a burst of events
/// becomes few runs; and none is cancelled, so a stream of events cannot starve publishing.
/// </summary>
internal sealed class RunStarter(ServiceContext context, RevisionLog revisions, Func<RunSettings>? settings)
{
    private PlanningStore Store => context.Store;

    /// <summary>Does whatever is next for the mission. It is safe to call at any time, from any number of processes.</summary>
    public async Task AdvanceAsync(string id)
    {
        while (await Store.GetMissionAsync(id) is { Busy: true } mission)
        {
            switch (await Store.GetRunAsync(id, mission.LastRun + 1))
            {
                case null:
                    await Store.FileRevisionAsync(mission.Current);
                    await context.Runs.StartAsync(await NewRunAsync(mission));
                    return;
                case { Status: RunStatus.Running } running:
                    await context.Runs.ResendOverdueAsync(id, running.Number);
                    return;
                case var ended:
                    await ReleaseClashingPinAsync(ended);
                    await Store.UpdateMissionAsync(id, latest =>
                        latest?.LastRun == mission.LastRun
                            ? latest with { LastRun = ended.Number, AnsweredRevision = ended.Revision }
                            : null);
                    break;
            }
        }
    }

    private async Task<RunRecord> NewRunAsync(MissionRecord record)
    {
        var (options, revision) = (context.Options, record.Current);
        var limits = record.InForce is null ? options.FirstPlan : options.Replan;
        var solver = new SolverSettings { Solver = options.Solver, Gap = limits.Gap, Threads = options.Threads, Seed = options.Seed };
        var run = new RunRecord
        {
            Mission = record.Id,
            Number = record.LastRun + 1,
            Revision = revision.Number,
            FirstRevision = record.AnsweredRevision + 1,
            MissionArtifact = revision.MissionArtifact,
            Previous = record.Published,
            Settings = settings?.Invoke() ?? new(solver, TimeLimitSeconds: 0),
            CreatedAt = context.Clock.GetUtcNow(),
            SatellitesPerBatch = options.SatellitesPerBatch,
            Steps = RunFlow.Steps(batches: 1),
            TraceParent = revision.TraceParent,
        };
        try
        {
            var mission = await Store.Artifacts.GetMissionAsync(revision.MissionArtifact);
            var perBatch = Math.Max(options.SatellitesPerBatch, (int)Math.Ceiling((double)mission.Satellites.Count / RunFlow.MaxBatches));
            return run with
            {
                Settings = settings is null ? new(solver, limits.SecondsFor(mission)) : run.Settings,
                FrozenUntil = record.InForce is null ? null : revision.Now?.AddSeconds(mission.Planning.FreezeSeconds),
                SatellitesPerBatch = perBatch,
                Steps = RunFlow.Steps(mission.Satellites.Chunk(perBatch).Count()),
            };
        }
        catch (ArtifactDamagedException damage)
        {
            await Store.Artifacts.DiscardAsync(damage.Artifact);
            return run with { Failure = new(Stage.Access, damage.Message) };
        }
    }

    /// <summary>Left in place, a pin that cannot hold would fail every later run too, and an outage would go unanswered.</summary>
    private async Task ReleaseClashingPinAsync(RunRecord run)
    {
        if (!context.Options.ReleaseClashingPins || run is not { FrozenUntil: not null, Failure.Pins: { } clashing })
        {
            return;
        }

        while (await Store.GetMissionAsync(run.Mission) is { InForce: not null } record && record.LastRun < run.Number)
        {
            var pins = (await Store.Artifacts.GetMissionAsync(record.Current.MissionArtifact)).Pinned;
            var release = new CloudEvent
            {
                Id = $"release-after-run-{run.Number}",
                Source = Announcements.Source,
                Type = EventTypes.ActivityReleased,
                Subject = run.Mission,
                Time = record.Current.Now,
            };

            // If one of them has gone meanwhile, an operator has already seen to it.
            if (!clashing.All(pins.Contains)
                || pins.LastOrDefault(clashing.Contains) is not { } newest
                || await revisions.TryAppendAsync(record, release.WithData(newest)) is not null)
            {
                return;
            }
        }
    }
}
