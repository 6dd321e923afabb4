using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>
/// Keeps one run going for each mission that has unanswered revisions. A run takes the newest revision, so a burst of events
/// becomes few runs; and none is cancelled, so a stream of events cannot starve publishing.
/// </summary>
internal sealed class RunStarter(ServiceContext context, RevisionLog revisions, JournalStore journals, Func<RunSettings>? settings)
{
    private readonly Turns turns = new();

    private PlanningStore Store => context.Store;

    /// <summary>Does whatever is next for the mission. It is safe to call at any time, from any number of processes.</summary>
    /// <remarks>Within one process the calls take turns, so that a run's past is not worked out twice over.</remarks>
    public Task AdvanceAsync(string id) => turns.TakeAsync(id, async () =>
    {
        await AdvanceInTurnAsync(id);
        return true;
    });

    private async Task AdvanceInTurnAsync(string id)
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

    /// <summary>The next run for a mission as it stands, or as it would. It is not yet stored.</summary>
    public async Task<RunRecord> NewRunAsync(MissionRecord record, bool isTrial = false)
    {
        var (options, revision) = (context.Options, record.Current);
        var run = new RunRecord
        {
            Mission = record.Id,
            Number = record.LastRun + 1,
            Revision = revision.Number,
            FirstRevision = record.AnsweredRevision + 1,
            MissionArtifact = revision.MissionArtifact,
            Previous = record.Published,
            Settings = settings?.Invoke() ?? new(SolverFor(options.Replan), TimeLimitSeconds: 0),
            CreatedAt = context.Clock.GetUtcNow(),
            SatellitesPerBatch = options.SatellitesPerBatch,
            Steps = RunFlow.Steps(batches: 1),
            TraceParent = revision.TraceParent,
        };
        try
        {
            return await BriefAsync(run, record, isTrial);
        }
        catch (ArtifactDamagedException damage)
        {
            await Store.Artifacts.DiscardAsync(damage.Artifact);
            return run with { Failure = new(Stage.Access, damage.Message) };
        }
        catch (Exception fault) when (fault is not StoreException)
        {
            // The engine is pure, so another attempt would end the same way, and the events would never be answered.
            context.Log.StepCrashed(fault, run.Mission, run.Number, Stage.Access);
            return run with { Failure = new(Stage.Access, $"{fault.GetType().Name}: {fault.GetBaseException().Message}") };
        }
    }

    /// <summary>Brings the flight record up to the clock, and gives the run its mission, its past and its time.</summary>
    private async Task<RunRecord> BriefAsync(RunRecord run, MissionRecord record, bool isTrial)
    {
        var (options, revision) = (context.Options, record.Current);
        var published = record.InForce is { } inForce ? await Store.Artifacts.GetPlanInForceAsync(inForce) : null;
        var (mission, basis) = revision.Now is null
            ? FlightPast.WithNoPast(await Store.Artifacts.GetMissionAsync(revision.MissionArtifact))
            : await AdvanceThePastAsync(run, (await journals.LoadAsync(revision)).Journal.Inputs, published, isTrial);
        mission = mission with { Revision = revision.Number };

        // Hours that no plan has covered, and a mission that is new throughout, need more than a repair.
        var isNew = published is null
            || mission.Horizon.End > published.Mission.Horizon.End
            || revision.ResubmittedRevision > record.Published!.Revision;
        var fullPlanGapPerSecond = isNew ? null : await FullPlanGapPerSecondAsync(record, published!);
        var limits = isNew ? options.FirstPlan : options.Replan.AllowingFor(fullPlanGapPerSecond * SecondsLeft(mission));
        var perBatch = Math.Max(options.SatellitesPerBatch, (int)Math.Ceiling((double)mission.Satellites.Count / RunFlow.MaxBatches));
        return run with
        {
            MissionArtifact = revision.Now is null
                ? run.MissionArtifact
                : await Store.Artifacts.AddMissionAsync(mission, run.MissionArtifact),
            Basis = basis is null ? null : await Store.Artifacts.AddAsync("basis", basis),
            Settings = settings is null ? new(SolverFor(limits), limits.SecondsFor(mission)) : run.Settings,
            FollowsFailure = await FollowsFailureAsync(record),
            FullPlanGapPerSecond = fullPlanGapPerSecond,
            AdoptedPlan = Improvement.PlanFor(record),
            Clock = mission.Clock,
            Horizon = mission.Horizon,
            FrozenUntil = mission.Clock?.AddSeconds(mission.Planning.FreezeSeconds),
            SatellitesPerBatch = perBatch,
            Steps = RunFlow.Steps(mission.Satellites.Chunk(perBatch).Count()),
        };
    }

    private static double SecondsLeft(Mission mission) =>
        Math.Max(1, mission.Horizon.DurationSeconds - Math.Max(0, mission.Horizon.SecondsTo(mission.Clock ?? mission.Horizon.Start)));

    /// <summary>Replans hand this figure on unchanged, so that what each of them may leave open does not add up.</summary>
    private async Task<double?> FullPlanGapPerSecondAsync(MissionRecord record, PlanInForce published) =>
        (await Store.GetRunAsync(record.Current.Mission, record.Published!.Run))?.FullPlanGapPerSecond
        ?? (published.Schedule is { Bound: > 0 and var bound, StoppedBy: not StopReason.Cancel } schedule
            ? (bound - schedule.Objective) / bound / SecondsLeft(published.Mission)
            : 0);

    /// <summary>A call on a shared antenna is booked at once. If another mission was quicker, the calls are placed again.</summary>
    private async Task<RunInputs> AdvanceThePastAsync(RunRecord run, MissionInputs inputs, PlanInForce? published, bool isTrial)
    {
        var shared = inputs.Mission.Stations.Where(station => station.Shared == true).ToDictionary(station => station.Id);
        while (true)
        {
            var advanced = FlightPast.Advance(inputs, published, shared.Count == 0 ? [] : await Store.GetOthersBookingsAsync(run.Mission));
            List<AntennaBooking> calls =
            [
                .. from call in advanced.Basis?.Settled ?? []
                   where call.Call == true && shared.ContainsKey(call.Station!)
                       && published?.ActivitiesOf(call.Satellite).Any(held => held.Id == call.Id) != true
                       && call.Start >= inputs.Mission.Clock
                   select new AntennaBooking(call.Station!, call.Antenna!.Value, call.Start, call.End, shared[call.Station!].SetupSeconds),
            ];
            if (calls.Count == 0 || isTrial || await Store.TryBookAsync(run, calls, settled: []))
            {
                return advanced;
            }
        }
    }

    /// <summary>A mission that is refused is put right by its operator. Any other failure is Orbitflow's own, and might repeat.</summary>
    private async Task<bool?> FollowsFailureAsync(MissionRecord record) =>
        record.LastRun > (record.Published?.Run ?? 0) && await Store.GetRunAsync(record.Id, record.LastRun) is { Failure.Refused: false }
            ? true
            : null;

    public SolverSettings SolverFor(SolveLimits limits) =>
        new() { Solver = context.Options.Solver, Gap = limits.Gap, Threads = context.Options.Threads, Seed = context.Options.Seed };

    /// <summary>
    /// A run fails on a new pin that could never hold. Left in place, it would fail every later run too, and an outage would go unanswered.
    /// </summary>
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
                || await revisions.TryAppendAsync(record, release.WithData(newest)))
            {
                return;
            }
        }
    }
}
