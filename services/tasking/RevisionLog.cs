using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>One sender's event or batch, which is accepted whole or not at all.</summary>
internal sealed record Delivery(IReadOnlyList<CloudEvent> Events, string? TraceParent, string? SentBy = null)
{
    public static Delivery InThisTrace(params IReadOnlyList<CloudEvent> events) => new(events, System.Diagnostics.Activity.Current?.Id);
}

/// <summary>A delivery's receipt, or why it changed nothing.</summary>
internal sealed record Answer(EventReceipt? Receipt, Exception? Refusal = null);

/// <summary>Turns events into revisions. One compare-and-swap on the mission's record accepts any number of them, exactly once.</summary>
internal sealed class RevisionLog(ServiceContext context, JournalStore journals)
{
    private PlanningStore Store => context.Store;

    /// <summary>Accepts deliveries for one mission, in order, on top of <paramref name="basis"/>. A refused one leaves no trace.</summary>
    /// <returns>An answer to each, or null if the mission has changed meanwhile and they should be offered again.</returns>
    public async Task<IReadOnlyList<Answer>?> TryAppendAsync(MissionRecord? basis, IReadOnlyList<Delivery> deliveries)
    {
        var accepted = await FindAcceptedAsync(basis, deliveries.SelectMany(delivery => delivery.Events));
        var draft = new RevisionDraft(context, journals, basis);
        List<Answer> answers = [];
        foreach (var delivery in deliveries)
        {
            var countBefore = draft.Count;
            try
            {
                answers.Add(new(await AddAsync(draft, delivery, accepted)));
            }
            catch (Exception refusal) when (!refusal.IsStoreOutage())
            {
                draft.CutBackTo(countBefore);
                answers.Add(new(null, refusal));
            }
        }

        return draft.Count == 0 || await TryCommitAsync(basis, draft) ? answers : null;
    }

    /// <summary>For an event of tasking's own.</summary>
    /// <returns>False if the mission has changed meanwhile.</returns>
    public async Task<bool> TryAppendAsync(MissionRecord basis, CloudEvent own)
    {
        var answers = await TryAppendAsync(basis, [Delivery.InThisTrace(own)]);
        return answers is [{ Refusal: { } refusal }] ? throw refusal : answers is not null;
    }

    /// <summary>Whether the mission has not yet accepted one of the events.</summary>
    public async Task<bool> IsAnyNewAsync(MissionRecord basis, IReadOnlyList<CloudEvent> events)
    {
        var accepted = await FindAcceptedAsync(basis, events);
        return events.Any(each => !accepted.ContainsKey(new(each.Source, each.Id)));
    }

    /// <summary>The revisions that the events would make. Nothing names them.</summary>
    public async Task<RevisionDraft> TryOutAsync(MissionRecord basis, IReadOnlyList<CloudEvent> events)
    {
        var draft = new RevisionDraft(context, journals, basis) { IsTrial = true };
        await AddAsync(draft, Delivery.InThisTrace(events), await FindAcceptedAsync(basis, events));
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

    private static async Task<EventReceipt> AddAsync(
        RevisionDraft draft, Delivery delivery, Dictionary<EventIdentity, AcceptedEvent> accepted)
    {
        var (events, countBefore, repeatOf) = (delivery.Events, draft.Count, 0);
        foreach (var (index, cloudEvent) in events.Index())
        {
            try
            {
                if (FindRepeat(draft, accepted, cloudEvent) is { } revision)
                {
                    repeatOf = Math.Max(repeatOf, revision);
                }
                else
                {
                    await draft.AddAsync(cloudEvent, delivery);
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

        var isRepeat = draft.Count == countBefore;
        return new(events[0].Subject!, isRepeat ? repeatOf : draft.Last!.Number, isRepeat, draft.WarningsAfter(countBefore));
    }

    /// <returns>The revision that this event has already made, if it has.</returns>
    private static int? FindRepeat(RevisionDraft draft, Dictionary<EventIdentity, AcceptedEvent> accepted, CloudEvent cloudEvent)
    {
        var drafted = draft.Revisions.FirstOrDefault(each => each.Event.Source == cloudEvent.Source && each.Event.Id == cloudEvent.Id);
        var first = drafted is not null
            ? new(drafted.Reference(), drafted.Digest)
            : accepted.GetValueOrDefault(new(cloudEvent.Source, cloudEvent.Id));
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

    private async Task<Dictionary<EventIdentity, AcceptedEvent>> FindAcceptedAsync(MissionRecord? basis, IEnumerable<CloudEvent> events)
    {
        if (basis is null)
        {
            return [];
        }

        // Once the current revision is filed, every event that the mission has accepted has a receipt.
        await Store.FileRevisionAsync(basis.Current);
        var accepted = await Store.FindAllAcceptedAsync(basis.Id, events);
        return accepted.ToDictionary(each => new EventIdentity(each.Event.Source, each.Event.Id));
    }

    private async Task<bool> TryCommitAsync(MissionRecord? basis, RevisionDraft draft)
    {
        var last = await draft.StoreAsync();

        // An event that named an activity of the published schedule must not outlive it; any other minds only about other events.
        var needsSchedule = draft.Revisions.Any(revision => MissionEditor.NeedsSchedule(revision.Event));
        var accepted = await Store.UpdateMissionAsync(last.Mission, latest =>
            latest?.Current.Number != basis?.Current.Number || (needsSchedule && latest?.Published != basis?.Published)
                ? null
                : (latest ?? new() { Current = last }) with { Current = last });
        if (accepted is null)
        {
            return false;
        }

        foreach (var revision in draft.Revisions)
        {
            context.Log.EventAccepted(revision.Mission, revision.Event.Type, revision.Event.Id, revision.Number);
        }

        return true;
    }
}
