using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>What came of offering events to a mission as it was read.</summary>
/// <param name="Receipt">Null if they were not accepted, and should be offered again.</param>
/// <param name="MustWait">They move the horizon, and the schedule in force does not yet answer the events before them.</param>
internal sealed record Appended(EventReceipt? Receipt, bool MustWait = false);

/// <summary>Turns events into revisions. One compare-and-swap on the mission's record accepts an event or a batch, exactly once.</summary>
internal sealed class RevisionLog(ServiceContext context, JournalStore journals)
{
    private PlanningStore Store => context.Store;

    /// <summary>Accepts the events, which are for one mission, on top of <paramref name="basis"/>: all of them, or none.</summary>
    public async Task<Appended> TryAppendAsync(MissionRecord? basis, IReadOnlyList<CloudEvent> events)
    {
        if (basis is not null)
        {
            // Once the current revision is filed, every event that the mission has accepted has a receipt.
            await Store.FileRevisionAsync(basis.Current);
        }

        var draft = new RevisionDraft(context, journals, basis);
        foreach (var move in events.Where(each => each.Type == EventTypes.HorizonMoved && basis is { Busy: true }))
        {
            if (await FindRepeatAsync(basis, draft, move) is null)
            {
                return new(null, MustWait: true);
            }
        }

        var repeatOf = await AddAllAsync(basis, draft, events);
        return new(draft.Revisions.Count == 0 ? new(events[0].Subject!, repeatOf, Repeat: true, []) : await TryCommitAsync(basis, draft));
    }

    /// <summary>The revisions that the events would make. Nothing names them.</summary>
    public async Task<RevisionDraft> TryOutAsync(MissionRecord basis, IReadOnlyList<CloudEvent> events)
    {
        var draft = new RevisionDraft(context, journals, basis) { IsTrial = true };
        await AddAllAsync(basis, draft, events);
        return draft;
    }

    /// <summary>Starts an empty store off with a mission that is already read, and perhaps the schedule that was made for it.</summary>
    public async Task ImportAsync(Mission mission, Schedule? schedule)
    {
        var now = context.Clock.GetUtcNow();
        var revision = new RevisionRecord
        {
            Mission = mission.Id,
            Number = mission.Revision,
            Event = new()
            {
                Id = $"import-{mission.Revision}",
                Source = Announcements.Source,
                Type = EventTypes.MissionSubmitted,
                Subject = mission.Id,
                Time = now,
            },
            ReceivedAt = now,
            MissionArtifact = await Store.Artifacts.AddMissionAsync(schedule is null ? MissionEditor.Afresh(mission) : mission),
            SubmittedRevision = mission.Revision,
            Now = schedule is null ? null : mission.Clock ?? schedule.FrozenUntil?.AddSeconds(-mission.Planning.FreezeSeconds),
            TraceParent = System.Diagnostics.Activity.Current?.Id,
        };
        var record = new MissionRecord { Current = revision, AnsweredRevision = revision.Number - 1 };
        if (schedule is not null)
        {
            var stored = await Store.Artifacts.AddAsync("schedule", ImportedRecord.WithinHorizon(mission, schedule));
            var published = new PublishedSchedule(revision.Number, Run: 0, revision.MissionArtifact, stored);
            record = record with { AnsweredRevision = revision.Number, Published = published };
        }

        await Store.UpdateMissionAsync(
            mission.Id, existing => existing is null ? record : throw new InvalidOperationException("The store is not empty."));
    }

    /// <returns>The newest revision that one of them has already made, or 0.</returns>
    private async Task<int> AddAllAsync(MissionRecord? basis, RevisionDraft draft, IReadOnlyList<CloudEvent> events)
    {
        var repeatOf = 0;
        foreach (var (index, cloudEvent) in events.Index())
        {
            try
            {
                if (await FindRepeatAsync(basis, draft, cloudEvent) is { } revision)
                {
                    repeatOf = Math.Max(repeatOf, revision);
                }
                else
                {
                    await draft.AddAsync(cloudEvent);
                }
            }
            catch (EventRejectedException rejected) when (events.Count > 1)
            {
                throw new EventRejectedException($"event {index + 1} of the batch, {cloudEvent.Id}: {rejected.Message}")
                {
                    IsConflict = rejected.IsConflict,
                };
            }
        }

        return repeatOf;
    }

    /// <returns>The revision that this event has already made, if it has.</returns>
    private async Task<int?> FindRepeatAsync(MissionRecord? basis, RevisionDraft draft, CloudEvent cloudEvent)
    {
        var inBatch = draft.Revisions.FirstOrDefault(each => each.Event.Source == cloudEvent.Source && each.Event.Id == cloudEvent.Id);
        var first = inBatch is not null ? new(inBatch.Reference(), inBatch.Digest)
            : basis is not null ? await Store.FindAcceptedAsync(basis.Id, cloudEvent)
            : null;
        if (first is { Digest: { } digest } && digest != EventDigest.Of(cloudEvent))
        {
            throw new EventRejectedException(
                $"source \"{cloudEvent.Source}\" has already used id \"{cloudEvent.Id}\" for another event, "
                + $"the {first.Event.Type} that made revision {first.Event.Revision}; send this one under a new id")
            {
                IsConflict = true,
            };
        }

        return first?.Event.Revision;
    }

    private async Task<EventReceipt?> TryCommitAsync(MissionRecord? basis, RevisionDraft draft)
    {
        var last = draft.Revisions[^1];
        if (draft.Revisions.Count > 1)
        {
            last = last with { RestOfBatch = await Store.Artifacts.AddAsync("batch", draft.Revisions.SkipLast(1).ToArray()) };
        }

        // An event that named an activity of the published schedule must not outlive it; any other minds only about other events.
        var needsSchedule = draft.Revisions.Any(revision => MissionEditor.NeedsSchedule(revision.Event));
        var accepted = await Store.UpdateMissionAsync(last.Mission, latest =>
            latest?.Current.Number != basis?.Current.Number || (needsSchedule && latest?.Published != basis?.Published)
                ? null
                : (latest ?? new() { Current = last }) with { Current = last });
        if (accepted is null)
        {
            return null;
        }

        foreach (var revision in draft.Revisions)
        {
            context.Log.EventAccepted(revision.Mission, revision.Event.Type, revision.Event.Id, revision.Number);
        }

        return new(last.Mission, last.Number, Repeat: false, draft.Warnings);
    }
}
