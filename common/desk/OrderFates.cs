using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Desk;

/// <summary>An order in the book.</summary>
/// <param name="Order">As the mission last had it.</param>
/// <param name="State">As it is shown.</param>
/// <param name="LeftAt">The clock when the mission was first seen without it.</param>
/// <param name="IsClosed">Whether no later word can change it.</param>
internal sealed record BookedOrder(Target Order, OrderState State, DateTimeOffset? LeftAt = null, bool IsClosed = false)
{
    /// <summary>When the chance is that its reason tells of.</summary>
    public DateTimeOffset? ChanceAt { get; init; }

    /// <summary>Null unless it repeats.</summary>
    public PeriodTally? Tally { get; init; }

    /// <summary>Null if none of its images has been rejected.</summary>
    public IReadOnlyList<RejectedImage>? Rejections { get; init; }
}

/// <summary>What one published schedule makes of each order.</summary>
internal sealed class OrderFates
{
    /// <summary>
    /// Of the images that the flight record no longer holds, and of steps. An order that repeats for ever keeps its latest.
    /// </summary>
    private const int MostKept = 100;
    private const double WhollyCovered = 1 - 1e-6;

    private readonly Mission mission;
    private readonly Schedule schedule;
    private readonly DateTimeOffset clock;
    private readonly DateTimeOffset recordSince;
    private readonly Dictionary<string, Target> present;
    private readonly ILookup<string, (Target Order, Activity Image)> images;
    private readonly ILookup<string, UnscheduledTarget> unscheduled;
    private readonly ILookup<string, AreaCoverage> coverage;
    private readonly ILookup<string, Activity> carriedOver;
    private readonly ILookup<string, GuaranteeState> guarantees;
    private readonly Attempts attempts;

    public OrderFates(Mission mission, Schedule schedule)
    {
        this.mission = mission;
        this.schedule = schedule;
        clock = mission.Clock ?? mission.Horizon.Start;
        recordSince = schedule.Record?.Since ?? mission.Horizon.Start;
        present = mission.Targets.ToDictionary(order => order.Id);
        unscheduled = schedule.Unscheduled.ToLookup(each => each.Target);
        coverage = (schedule.Coverage ?? []).ToLookup(each => each.Target);
        carriedOver = (schedule.CarriedOver ?? []).ToLookup(image => image.Id);
        guarantees = (schedule.Guarantees ?? []).ToLookup(each => each.Target, each => each.State);
        attempts = new(mission.Rejected);

        var commands = (schedule.Record?.Satellites ?? []).SelectMany(Commands.Settled).ToList();
        var byId = commands.ToLookup(command => command.Activity.Id);
        var scheduled =
            schedule.Activities.Select(each => (byId[each.Id].FirstOrDefault() ?? new() { Activity = each }) with { Activity = each });
        var all = scheduled.Concat(commands).Concat(schedule.Record?.Finished ?? []).DistinctBy(command => command.Activity.Id);
        images = (
            from command in all
            where command.Activity.Target is not null && command.WhyUnpaid() is null or UnpaidReason.Rejected
            let order = command.Target ?? present.GetValueOrDefault(command.Activity.Target!)
            where order is not null
            select (Order: order, Image: command.Activity)).ToLookup(each => each.Order.Id);
    }

    /// <summary>From the flight record's beginning to the clock.</summary>
    public Horizon Recorded => new(recordSince, clock);

    public bool Has(Target order) => present.GetValueOrDefault(order.Id)?.IsSameOrderAs(order) == true;

    /// <summary>An order that is seen for the first time, before anything is known of it.</summary>
    public static BookedOrder Received(Target order) =>
        new(order with { Imaged = null },
            new()
            {
                Target = order.Id,
                Name = order.Name,
                Customer = order.Customer,
                Tier = order.Tier,
                Score = order.Score,
                Status = OrderStatus.Pending,
            });

    /// <returns>The same object if nothing has changed.</returns>
    public BookedOrder After(BookedOrder before)
    {
        var isPresent = Has(before.Order);
        var order = isPresent ? present[before.Order.Id] : before.Order;
        var left = isPresent ? unscheduled[order.Id].FirstOrDefault() : null;
        var rejections = RejectionsOf(order, before);
        var all = ImagesOf(order, before.State.Images, rejections);
        var own = all.FindAll(image => image.Rejected is null);
        var isGivenUp = new Attempts(rejections).HaveEnded(order);

        // The share that was last stated counted the sweeps that were planned, and those go with their order.
        var covered = isPresent ? coverage[order.Id].LastOrDefault()?.Share
            : before.State.Images.All(image => image.Start < clock) ? before.State.CoveredShare
            : null;

        var status = StatusOf(order, own, isPresent, isLeftOut: left is not null, covered, isGivenUp);
        var recorded = before.State.Reason is { } reason
    ? new UnscheduledTarget(order.Id, reason, before.State.Detail ?? "") { ChanceAt = before.ChanceAt }
            : null;
        var why = status == OrderStatus.Expired || (status == OrderStatus.Pending && left is not null)
            ? StandingReason.Of(order, recorded, left, mission.Horizon, schedule.FrozenUntil ?? clock)
            : left;
        if (status == OrderStatus.Expired && rejections.Count > 0 && (isGivenUp || why?.ChanceAt is null))
        {
            why = new(order.Id, ReasonCode.Rejected, isGivenUp
                ? $"It was given up, because its maxAttempts of {order.MaxAttempts} have all been rejected."
                : "Its image was rejected, and it had no later opportunity.");
        }

        var down = own.FindAll(image => image.DeliveredAt <= clock);
        var tally = order.Repeat is null ? null : TallyOf(order, before, own, rejections);
        var wantedUntil = new[] { clock, order.CancelledAt, isPresent ? null : before.LeftAt }.Min()!.Value;

        var state = before.State with
        {
            Name = order.Name,
            Customer = order.Customer,
            Tier = order.Tier,
            Score = order.Score,
            Status = status,
            Guarantee = GuaranteeOf(order, isPresent, status, before.State.Guarantee),
            Images = all.SequenceEqual(before.State.Images) ? before.State.Images : all,
            DeliveredAt = down.Max(image => image.DeliveredAt),
            Late = down.Exists(image => (image.DeliveredAt - image.End)?.TotalSeconds > order.DeliverWithinSeconds + Slack.Seconds)
                ? true
                : null,
            Periods = tally?.Count(order, own.Where(image => image.Start < clock), wantedUntil),
            Reason = why?.Reason,
            Detail = why?.Detail,
            CoveredShare = covered,
            History = before.State.History is [.., var last] && last.Status == status && recorded?.Reason == why?.Reason
                ? before.State.History
                : [.. before.State.History.TakeLast(MostKept - 1), new(status, clock, schedule.Revision) { Reason = why?.Reason }],
        };

        // Late word can bring an order back for as long as the flight record reaches to when it left.
        var leftAt = isPresent ? null : before.LeftAt ?? (DateTimeOffset?)clock;
        var isClosed = leftAt < recordSince && status != OrderStatus.Imaged && rejections.TrueForAll(each => each.RejectedAt < recordSince);
        var isAsBefore = state == before.State && (leftAt, why?.ChanceAt, tally) == (before.LeftAt, before.ChanceAt, before.Tally)
            && !isClosed && rejections.SequenceEqual(before.Rejections ?? [])
            && (order.End, order.CancelledAt) == (before.Order.End, before.Order.CancelledAt);
        return isAsBefore ? before : new(order with { Imaged = null }, state, leftAt, isClosed)
        {
            ChanceAt = why?.ChanceAt,
            Tally = tally,
            Rejections = rejections.Count > 0 ? rejections : null,
        };
    }

    /// <summary>
    /// A rejection that the mission no longer lists has been withdrawn if it is recent, and has only been forgotten if not.
    /// </summary>
    private List<RejectedImage> RejectionsOf(Target order, BookedOrder before) =>
    [
        .. (before.Rejections ?? []).Where(each => each.RejectedAt < recordSince).Concat(attempts.RejectedOf(order))
            .DistinctBy(each => each.Image.Id).TakeLast(MostKept),
    ];

    private GuaranteeState? GuaranteeOf(Target order, bool isPresent, OrderStatus status, GuaranteeState? before)
    {
        List<GuaranteeState> stated = [.. isPresent ? guarantees[order.Id] : []];
        var state = order.Guaranteed != true ? null
            : stated.Contains(GuaranteeState.Broken) ? GuaranteeState.Broken
            : stated is [var first, ..] ? first
            : before;
        return (status, state) switch
        {
            (OrderStatus.Expired, GuaranteeState.Promised) => GuaranteeState.Broken,
            (OrderStatus.Expired, GuaranteeState.Waiting) => GuaranteeState.Refused,
            _ => state,
        };
    }

    private PeriodTally TallyOf(Target order, BookedOrder before, List<Activity> own, List<RejectedImage> rejections)
    {
        var rejected = rejections.Select(each => each.Image.Id).ToHashSet();
        bool IsOld(Activity image) => image.Start < recordSince;
        var tally = before.Tally ?? PeriodTally.From(order, before.State.History is [var first, ..] ? first.Time : clock);
        return tally.Forgetting(order, before.State.Images.Where(image => IsOld(image) && !rejected.Contains(image.Id)), own.Where(IsOld));
    }

    private List<Activity> ImagesOf(Target order, IReadOnlyList<Activity> known, List<RejectedImage> rejections)
    {
        // The record forgets a delivery that it has once shown, and a schedule tells only of what is still on board.
        Activity Delivered(Activity image) => image with
        {
            Rejected = rejections.Exists(each => each.Image.Id == image.Id) ? true : null,
            DeliveredAt = carriedOver[image.Id].FirstOrDefault() is { } carried ? carried.DeliveredAt
                : image.Start >= mission.Horizon.Start ? image.DeliveredAt
                : image.DeliveredAt ?? known.FirstOrDefault(each => each.Id == image.Id)?.DeliveredAt,
        };
        var recorded = images[order.Id].Where(each => each.Order.IsSameOrderAs(order)).Select(each => each.Image);
        var older = known.Where(image => image.Start < recordSince).TakeLast(MostKept);
        return [.. recorded.Concat(older).DistinctBy(image => image.Id).Select(Delivered).Order(StartOrder.Instance)];
    }

    private OrderStatus StatusOf(Target order, List<Activity> own, bool isPresent, bool isLeftOut, double? covered, bool isGivenUp)
    {
        var flown = own.FindAll(image => image.Start < clock);
        var hasEnded = order.End <= clock || isGivenUp;
        var isWithdrawn = order.CancelledAt is not null || !isPresent;
        if (flown.Count < own.Count && !isWithdrawn)
        {
            return OrderStatus.Planned;
        }

        var hasSome = flown.Count >= (order.Stereo?.Views ?? 1) && !(order is { Stereo: not null, Repeat: null } && isLeftOut);
        var wantsMore = !hasSome || order.Repeat is not null || (covered < WhollyCovered && !(flown.Count >= order.MaxImages));
        return wantsMore && !hasEnded && !isWithdrawn ? OrderStatus.Pending
            : hasSome ? (flown.TrueForAll(image => image.DeliveredAt <= clock) ? OrderStatus.Delivered : OrderStatus.Imaged)
            : isGivenUp || (hasEnded && !(order.CancelledAt < order.End)) ? OrderStatus.Expired
            : OrderStatus.Cancelled;
    }
}
