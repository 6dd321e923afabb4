using System.Runtime.InteropServices;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>The revisions that some events would make of a mission. Nothing names their artifacts until they are accepted.</summary>
internal sealed class RevisionDraft(ServiceContext context, JournalStore journals, MissionRecord? basis)
{
    private const int MaxInlineDataBytes = 16 << 10;

    private readonly ArtifactStore writer = context.Store.Artifacts.HoldingWrites();
    private readonly List<Step> steps = [];
    private PlanInForce? published;

    /// <summary>Whether it will never be accepted, and so must retire no order.</summary>
    public bool IsTrial { get; init; }

    public int Count => steps.Count;

    public IEnumerable<RevisionRecord> Revisions => steps.Select(step => step.Revision);

    public IReadOnlyList<string> Warnings => WarningsAfter(0);

    public RevisionRecord? Last => steps is [.., var last] ? last.Revision : basis?.Current;

    public IReadOnlyList<string> WarningsAfter(int count) => [.. steps.Skip(count).SelectMany(step => step.Warnings)];

    public void CutBackTo(int count) => steps.RemoveRange(count, steps.Count - count);

    /// <exception cref="EventRejectedException">The event cannot apply.</exception>
    public async Task AddAsync(CloudEvent cloudEvent, Delivery delivery)
    {
        // A submission with no time starts afresh, and so reads nothing: it is the way out of a damaged mission.
        var now = context.Clock.GetUtcNow();
        var earlier = Last is null || cloudEvent is { Type: EventTypes.MissionSubmitted, Time: null } ? null : await JournalAsync();
        var isLive = earlier is null || WallClock.IsLive(earlier.Journal.Inputs.Mission.Horizon, now);
        var follows = context.Options.FollowWallClock && isLive && cloudEvent.Type != EventTypes.PlanImproved;
        var inForce = MissionEditor.NeedsSchedule(cloudEvent) ? (await PublishedAsync())?.Schedule : null;
        var taken = cloudEvent.Type == EventTypes.ImageRejected && inForce is not null
            ? await TakenImages.FindAsync(context.Store, basis!, published!, earlier!.Journal.Inputs.Mission, cloudEvent.Data)
            : null;
        var edited = MissionEditor.Apply(earlier?.Journal, cloudEvent, new(now, follows), inForce, taken);
        List<string> warnings = [.. edited.Warnings];

        var journal = edited.StartsAfresh ? edited.Journal : await TidyAsync(earlier!.Journal, edited.Journal, warnings);
        var before = edited.StartsAfresh ? null : Last;
        var mission = edited.StartsAfresh ? journal.Entries[0].Mission! : await ViewAsync(journal.Inputs);
        var number = (Last?.Number ?? 0) + 1;
        var isLarge = cloudEvent.Data is { } data && JsonMarshal.GetRawUtf8Value(data).Length > MaxInlineDataBytes;
        var revision = new RevisionRecord
        {
            Mission = mission.Id,
            Number = number,
            Event = cloudEvent with { Time = cloudEvent.Time ?? now, Data = isLarge ? null : cloudEvent.Data },
            EventData = isLarge ? await writer.AddAsync("event", cloudEvent.Data) : null,
            Digest = edited.Digest,
            ReceivedAt = now,
            MissionArtifact = await writer.AddMissionAsync(mission with { Revision = number }, before?.MissionArtifact),
            SubmittedRevision = before?.SubmittedRevision ?? number,
            ResubmittedRevision = before is not null && cloudEvent.Type == EventTypes.MissionSubmitted
                ? number
                : before?.ResubmittedRevision,
            Now = journal.Clock,
            TraceParent = delivery.TraceParent,
            SentBy = delivery.SentBy,
        };
        steps.Add(new(revision, edited.StartsAfresh ? null : earlier! with { Journal = journal }, warnings));
    }

    /// <summary>Writes the artifacts of a draft that is not empty.</summary>
    /// <returns>The last revision, which now names the journal and the other revisions.</returns>
    public async Task<RevisionRecord> StoreAsync()
    {
        var (last, draft, _) = steps[^1];
        last = last with
        {
            History = draft is null ? [] : (await journals.SaveAsync(last.Mission, draft.Journal, draft.Stored, writer)).Pages,
            RestOfBatch = Count == 1 || IsTrial ? null : await writer.AddAsync("batch", Revisions.SkipLast(1).ToArray()),
        };
        await writer.FlushAsync();
        return last;
    }

    private async Task<JournalDraft> JournalAsync()
    {
        if (steps is [.., { Journal: { } drafted }])
        {
            return drafted;
        }

        // After a fresh start in this very draft, the journal is read from that mission's artifact.
        await writer.FlushAsync();
        var stored = await journals.LoadAsync(Last!);
        return new(stored.Journal, stored);
    }

    private async Task<PlanInForce?> PublishedAsync() => basis?.Published is { } schedule && schedule.Revision >= Last!.SubmittedRevision
        ? published ??= await context.Store.Artifacts.GetPlanInForceAsync(schedule)
        : null;

    /// <summary>
    /// Leaves out of the new entry the orders that were served long ago, and shortens the journal if the horizon has moved.
    /// </summary>
    private async Task<Journal> TidyAsync(Journal before, Journal after, List<string> warnings)
    {
        var (entry, id) = (after.Entries[^1], Last!.Mission);
        if (after.Span.HasRetiredOrders && (entry.Targets ?? entry.Mission?.Targets) is { } orders)
        {
            var known = before.Inputs.Mission.Targets.Select(target => target.Id).ToHashSet();
            var retired =
                await context.Store.FindRetiredAsync(id, [.. orders.Select(order => order.Id).Where(each => !known.Contains(each))]);
            var byId = retired.Where(order => order.SubmittedRevision == Last.SubmittedRevision).ToDictionary(order => order.Target.Id);
            var served = orders.ToLookup(order => byId.GetValueOrDefault(order.Id)?.Target.IsSameOrderAs(order) == true);
            if (served[true].Any())
            {
                warnings.Add(AlreadyServed([.. served[true].Select(order => byId[order.Id])]));
                after = before.With(entry.Mission is { } mission
                    ? entry with { Mission = mission with { Targets = [.. served[false]] } }
                    : entry with { Targets = [.. served[false]] });
            }
        }

        if (entry.Horizon is null && entry.Mission is null)
        {
            return after;
        }

        var (shorter, leaving) = Compaction.AfterMove(before, after, (await PublishedAsync())?.Schedule.Record);
        await context.Store.RetireAsync(
            id, leaving.Where(_ => !IsTrial).Select(image => new RetiredOrder(Last.SubmittedRevision, image.Target!, image.Activity)));
        return shorter;
    }

    private static string AlreadyServed(List<RetiredOrder> orders) =>
        $"Target {orders[0].Target.Id} was imaged at {OrbitflowJson.FormatTime(orders[0].Image.Start)}"
        + (orders.Count > 1 ? $", and {orders.Count - 1} more have been imaged too" : "")
        + ". What is done stays done; an order with another id, place or start is a new one.";

    /// <summary>
    /// The mission as far as it can be known now. Its run works the satellites' states out again, from the schedule then in force.
    /// </summary>
    private async Task<Mission> ViewAsync(MissionInputs inputs)
    {
        if (!inputs.HasRolled && !inputs.HasRemovals)
        {
            return MissionView.Of(inputs, Carryover.None, []);
        }

        var inForce = await PublishedAsync();
        return inForce?.Mission.Horizon.Start == inputs.Mission.Horizon.Start
            ? MissionView.Of(inputs, inputs.HasRolled ? Carryover.Of(inForce) : Carryover.None, [])
            : FlightPast.MissionAfter(inputs, inForce);
    }

    /// <summary>A journal, and as much of it as is in the store.</summary>
    private sealed record JournalDraft(Journal Journal, JournalStore.Stored Stored);

    /// <summary>One event's revision. After a fresh start there is no journal yet.</summary>
    private sealed record Step(RevisionRecord Revision, JournalDraft? Journal, IReadOnlyList<string> Warnings);
}
