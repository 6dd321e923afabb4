using System.Runtime.InteropServices;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>Turns events into revisions. One compare-and-swap on the mission's record accepts an event, exactly once.</summary>
internal sealed class RevisionLog(ServiceContext context)
{
    private const int MaxInlineDataBytes = 16 << 10;

    private PlanningStore Store => context.Store;

    /// <summary>Accepts the event on top of <paramref name="basis"/>.</summary>
    /// <returns>Null if the mission has changed since it was read.</returns>
    public async Task<EventReceipt?> TryAppendAsync(MissionRecord? basis, CloudEvent cloudEvent)
    {
        if (basis is not null && await FindRepeatAsync(basis, cloudEvent) is { } repeat)
        {
            return repeat;
        }

        cloudEvent = cloudEvent with { Time = cloudEvent.Time ?? context.Clock.GetUtcNow() };
        var submitted = cloudEvent.Type == EventTypes.MissionSubmitted;
        var state = basis is null || submitted ? null : await LoadAsync(basis.Current);
        var inForce = MissionEditor.NeedsSchedule(cloudEvent) && basis?.InForce is { } published ? await LoadAsync(published) : null;
        var edited = MissionEditor.Apply(state, cloudEvent, inForce);
        var revision = await WriteAsync(basis?.Current, (basis?.Current.Number ?? 0) + 1, cloudEvent, edited);

        // An event that read the published schedule must not outlive it; any other minds only about other events.
        var accepted = await Store.UpdateMissionAsync(revision.Mission, latest =>
            latest?.Current.Number != basis?.Current.Number
                || (MissionEditor.NeedsSchedule(cloudEvent) && latest?.Published != basis?.Published)
                ? null
                : (latest ?? new() { Current = revision }) with { Current = revision });
        if (accepted is null)
        {
            return null;
        }

        context.Log.EventAccepted(revision.Mission, cloudEvent.Type, cloudEvent.Id, revision.Number);
        return new(revision.Mission, revision.Number, Repeat: false, edited.Warnings);
    }

    /// <summary>Starts an empty store off with a mission that is already read, and perhaps the schedule that was made for it.</summary>
    public async Task ImportAsync(Mission mission, Schedule? schedule)
    {
        var submission = new CloudEvent
        {
            Id = $"import-{mission.Revision}",
            Source = Announcements.Source,
            Type = EventTypes.MissionSubmitted,
            Subject = mission.Id,
            Time = context.Clock.GetUtcNow(),
        };
        var revision = await WriteAsync(earlier: null, mission.Revision, submission, new(mission, []));
        var record = schedule is null
            ? new MissionRecord { Current = revision, AnsweredRevision = revision.Number - 1 }
            : new MissionRecord
            {
                Current = revision with { Now = schedule.FrozenUntil?.AddSeconds(-mission.Planning.FreezeSeconds) },
                AnsweredRevision = revision.Number,
                Published = new(revision.Number, Run: 0, revision.MissionArtifact, await Store.Artifacts.AddAsync("schedule", schedule)),
            };
        await Store.UpdateMissionAsync(
            mission.Id, existing => existing is null ? record : throw new InvalidOperationException("The store is not empty."));
    }

    public async Task<EventReceipt?> FindRepeatAsync(MissionRecord mission, CloudEvent cloudEvent)
    {
        // Once the current revision is filed, every event that the mission has accepted has a receipt.
        await Store.FileRevisionAsync(mission.Current);
        return await Store.FindReceiptAsync(mission.Id, cloudEvent) is { } first ? new(mission.Id, first.Revision, Repeat: true, []) : null;
    }

    private async Task<MissionState> LoadAsync(RevisionRecord revision) =>
        new(
            await Store.Artifacts.GetMissionAsync(revision.MissionArtifact),
            await Store.Artifacts.GetPagesAsync<PastEdit>(revision.History));

    private async Task<PlanInForce> LoadAsync(PublishedSchedule published) =>
        new(await Store.Artifacts.GetMissionAsync(published.MissionArtifact), await Store.Artifacts.GetAsync<Schedule>(published.Schedule));

    private async Task<RevisionRecord> WriteAsync(RevisionRecord? earlier, int number, CloudEvent cloudEvent, MissionState state)
    {
        // A submission starts afresh: its pages are written again, in case that is to replace a damaged one, and its time is no "now".
        earlier = cloudEvent.Type == EventTypes.MissionSubmitted ? null : earlier;
        var large = cloudEvent.Data is { } data && JsonMarshal.GetRawUtf8Value(data).Length > MaxInlineDataBytes;
        return new()
        {
            Mission = state.Mission.Id,
            Number = number,
            Event = large ? cloudEvent with { Data = null } : cloudEvent,
            EventData = large ? await Store.Artifacts.AddAsync("event", cloudEvent.Data) : null,
            ReceivedAt = context.Clock.GetUtcNow(),
            MissionArtifact = await Store.Artifacts.AddMissionAsync(state.Mission with { Revision = number }, earlier?.MissionArtifact),
            History = await Store.Artifacts.AddPagesAsync("history", state.History, earlier?.History ?? []),
            SubmittedRevision = earlier?.SubmittedRevision ?? number,
            Now = earlier is null ? null : earlier.Now > cloudEvent.Time ? earlier.Now : cloudEvent.Time,
            TraceParent = System.Diagnostics.Activity.Current?.Id,
        };
    }
}
