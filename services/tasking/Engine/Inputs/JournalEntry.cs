using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>An accepted event, with its data read and checked. Its type says which of the optional fields it has.</summary>
internal sealed record JournalEntry
{
    /// <summary>Events of one moment apply in this order, so that what undoes a change follows it.</summary>
    private static readonly Dictionary<string, int> Ranks = new[]
    {
        EventTypes.MissionSubmitted, EventTypes.HorizonMoved, EventTypes.SatellitesAdded, EventTypes.StationsAdded,
        EventTypes.CustomersAdded, EventTypes.TargetsAdded, EventTypes.TargetsChanged,
        EventTypes.OrbitUpdated, EventTypes.SatelliteReported, EventTypes.SatelliteDown, EventTypes.StationDown, EventTypes.SatelliteUp,
        EventTypes.StationUp, EventTypes.ActivityPinned, EventTypes.ActivityForbidden, EventTypes.ActivityReleased,
        EventTypes.ActivityReported, EventTypes.ActivityFailed, EventTypes.UploadFailed, EventTypes.TargetsCancelled,
        EventTypes.SatellitesRemoved, EventTypes.StationsRemoved, EventTypes.CloudsUpdated, EventTypes.EventWithdrawn,
        EventTypes.OffersUpdated, EventTypes.BookingConfirmed, EventTypes.BookingRefused, EventTypes.BookingCancelled,
        EventTypes.ZonesAdded, EventTypes.ZonesRemoved, EventTypes.TasksAdded, EventTypes.TasksCancelled, EventTypes.RequestLapsed,
        EventTypes.PlanImproved, EventTypes.ImageRejected, EventTypes.ClockMoved,
    }.Index().ToDictionary(rank => rank.Item, rank => rank.Index);

    /// <summary>By time, and among equals by content alone, so that the order of arrival never shows.</summary>
    public static IComparer<JournalEntry> Order { get; } = Comparer<JournalEntry>.Create((one, other) =>
        one.Time.CompareTo(other.Time) is var byTime and not 0 ? byTime
        : (one.StatedTime ?? one.Time).CompareTo(other.StatedTime ?? other.Time) is var byStatedTime and not 0 ? byStatedTime
        : Ranks[one.Type].CompareTo(Ranks[other.Type]) is var byType and not 0 ? byType
        : string.CompareOrdinal(one.Digest, other.Digest));

    public required string Type { get; init; }
    public required DateTimeOffset Time { get; init; }

    /// <summary>Null for what did not come as an event that can be withdrawn.</summary>
    public EventIdentity? Event { get; init; }
    public string? Digest { get; init; }

    /// <inheritdoc cref="CloudEvent.Sequence"/>
    public string? Sequence { get; init; }

    /// <summary>The event's own time, where that was not believed. It still orders the events that share a <see cref="Time"/>.</summary>
    public DateTimeOffset? StatedTime { get; init; }

    /// <summary>Its time is the clock as the entries before it leave that. <see cref="Time"/> holds only if they leave none.</summary>
    public bool TakesTheClock { get; init; }

    /// <summary>When it arrived, in a mission that follows the wall clock.</summary>
    public DateTimeOffset? WallClock { get; init; }

    public Mission? Mission { get; init; }
    public Horizon? Horizon { get; init; }
    public IReadOnlyList<Target>? Targets { get; init; }
    public IReadOnlyList<Definition<Target>>? Changes { get; init; }
    public IReadOnlyList<Customer>? Customers { get; init; }
    public CloudForecast? Clouds { get; init; }
    public IReadOnlyList<ExclusionZone>? Zones { get; init; }
    public IReadOnlyList<SatelliteTask>? Tasks { get; init; }
    public IReadOnlyList<Definition<Satellite>>? Satellites { get; init; }
    public IReadOnlyList<Definition<Station>>? Stations { get; init; }

    /// <summary>The targets, satellites, stations, zones or tasks that it is about.</summary>
    public IReadOnlyList<string>? Ids { get; init; }
    public OutageSwitch? Switch { get; init; }
    public SatelliteReport? Report { get; init; }
    public ActivityRule? Rule { get; init; }
    public Activity? Activity { get; init; }
    public Rejection? Rejection { get; init; }

    public ProviderWord? Provider { get; init; }
    public EventIdentity? Withdraws { get; init; }

    /// <summary>Set on the first entry alone.</summary>
    public JournalSpan? Span { get; init; }

    /// <summary>
    /// The entries in the order in which they apply. Those of one source and moment that have a sequence number take, in the order of
    /// those numbers, the places that <see cref="Order"/> gives them. No single comparison could do both and stay transitive.
    /// </summary>
    public static List<JournalEntry> InOrder(IEnumerable<JournalEntry> entries)
    {
        var ordered = entries.Order(Order).ToList();
        foreach (var tied in ordered.Index().Where(each => each.Item.Sequence is not null).GroupBy(each => each.Item.SequenceScope())
            .ToList())
        {
            foreach (var (place, entry) in tied.Zip(
                tied.Select(each => each.Item).OrderBy(entry => entry.Sequence, StringComparer.Ordinal)))
            {
                ordered[place.Index] = entry;
            }
        }

        return ordered;
    }

    public bool PrecedesInSequence(JournalEntry other) =>
        Sequence is not null && SequenceScope() == other.SequenceScope() && string.CompareOrdinal(Sequence, other.Sequence) < 0;

    private (DateTimeOffset, DateTimeOffset?, string?) SequenceScope() => (Time, StatedTime, Event?.Source);
}

/// <param name="Image">The image that the event rejects.</param>
/// <param name="Earlier">Its order's other rejected images, if the order has left the mission.</param>
/// <param name="Reopened">Its order, if that was served and has left the mission.</param>
internal sealed record Rejection(RejectedImage Image, IReadOnlyList<RejectedImage>? Earlier = null, Target? Reopened = null);

/// <summary>What a down or an up covers. No start means the event's time.</summary>
internal sealed record OutageSwitch(DateTimeOffset? Start, DateTimeOffset? End, int? Antenna, string? Name)
{
    /// <summary>Set on a down into safe mode: whether the recorder is lost too.</summary>
    public bool? SafeModeLosesRecorder { get; init; }

    public Outage At(DateTimeOffset time) => new(Start ?? time, End, Antenna) { Name = Name };
}

/// <summary>How far back a journal reaches.</summary>
/// <param name="FirstStart">Where the mission's first horizon began.</param>
/// <param name="RecordSince">Where the flight record is to begin. The horizon cannot go back beyond it.</param>
/// <param name="CompactedBefore">Events before this moment are kept only as far as they still show, and cannot be withdrawn.</param>
/// <param name="HasRetiredOrders">Whether the store holds orders of this mission that have been served and left it.</param>
internal sealed record JournalSpan(
    DateTimeOffset FirstStart, DateTimeOffset RecordSince, DateTimeOffset? CompactedBefore = null, bool HasRetiredOrders = false);
