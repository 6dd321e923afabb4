using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;
using Orbitflow.Storage;

namespace Orbitflow.Desk;

/// <summary>
/// What a mission has flown and how its orders ended, for as long as the mission exists. Each schedule brings it up to the clock, and
/// corrects it as far back as the flight record reaches.
/// </summary>
internal sealed class Ledger(ArtifactStore artifacts, IReadOnlyDictionary<DateOnly, ArtifactRef> stored)
{
    public LedgerDays Days { get; } = new(artifacts, stored);

    /// <summary>The fresh start that the entries now being made belong to. Ids and places in the book begin anew with each.</summary>
    public int SubmittedRevision { get; set; }

    public async Task EnterFlownAsync(RunRecord run, Mission mission, Schedule schedule)
    {
        // The clock goes back when an event is withdrawn, and when the mission starts afresh.
        var (start, clock) = (mission.Horizon.Start, schedule.Record?.Clock ?? mission.Horizon.Start);
        await Days.RemoveFromAsync(
            clock, entry => entry.Kind < EntryKind.OrderDelivered || !entry.Key.StartsWith(KeyOf(""), StringComparison.Ordinal));
        if (schedule.Record is not { } record)
        {
            return;
        }

        // A roll can leave behind activities that no schedule ever showed as flown. Only the one before it can price them.
        var hasFlown = mission.CountsMoney() || schedule.Activities.Any(activity => activity.Start < clock);
        FleetFlight[] flights =
            [.. await BeforeRollAsync(run, start), .. hasFlown ? [FleetFlight.Of(mission, schedule)] : Array.Empty<FleetFlight>()];
        var earned = flights.SelectMany(fleet => fleet.Activities, (fleet, flown) => (flown.Activity.Id, Score: fleet.EarnedBy(flown)))
            .ToLookup(each => each.Id, each => (double?)Math.Round(each.Score, 6));
        var orders = mission.Targets.ToDictionary(order => order.Id);
        foreach (var command in record.Satellites.SelectMany(own => own.Commands).OrderBy(command => command.Lost is null))
        {
            var (activity, order) = (command.AsFlown(), command.Target ?? orders.GetValueOrDefault(command.Activity.Target ?? ""));
            if (activity is { UnderWaySince: null, Type: not ActivityType.Task } && activity.Start < clock)
            {
                await Days.UpdateAsync(activity.Start, KeyOf(activity.Id), known => command.Lost is not null ? null
                    : activity.Type == ActivityType.Downlink ? ContactEntry(activity)
                    : ImageEntry(command, order, known, earned[activity.Id].LastOrDefault()));
            }
        }

        await EnterPaymentsAsync(flights, start, clock);
    }

    /// <summary>Takes over what an order's record says of its images and its end.</summary>
    /// <param name="place">In the book.</param>
    /// <param name="before">Null if the ledger has not seen the order.</param>
    /// <param name="after">As it now stands.</param>
    /// <param name="span">From the flight record's beginning to the clock. Older images are entered only if they have changed.</param>
    public async ValueTask FollowAsync(int place, BookedOrder? before, BookedOrder after, Horizon span)
    {
        foreach (var image in after.State.Images.Where(image => image.Start < span.End))
        {
            if (image.Start >= span.Start || before?.State.Images.Contains(image) != true || image.DeliveredAt >= span.Start)
            {
                var latencySeconds = image.DeliveredAt <= span.End ? (image.DeliveredAt - image.End)?.TotalSeconds : null;
                var isLate = latencySeconds > after.Order.DeliverWithinSeconds + Slack.Seconds;
                await Days.UpdateAsync(image.Start, KeyOf(image.Id), known => known is null ? null
                    : known with { IsRejected = image.Rejected, LatencySeconds = latencySeconds, IsLate = isLate ? true : null });
            }
        }

        if ((before is null ? null : EndOf(place, before), EndOf(place, after)) is var (was, now) && was != now)
        {
            await (was is null ? default : Days.UpdateAsync(was.At, was.Key, _ => null));
            await (now is null ? default : Days.UpdateAsync(now.At, now.Key, _ => now));
        }
    }

    private string KeyOf(string name) => $"{SubmittedRevision}/{name}";

    private async Task<FleetFlight[]> BeforeRollAsync(RunRecord run, DateTimeOffset start)
    {
        try
        {
            return run.Previous is { } previous && await artifacts.GetMissionAsync(previous.MissionArtifact) is var mission
                && mission.Horizon.Start < start
                ? [FleetFlight.Of(mission, await artifacts.GetAsync<Schedule>(previous.Schedule))]
                : [];
        }
        catch (ArtifactDamagedException)
        {
            // Its images then count at their orders' scores.
            return [];
        }
    }

    private async Task EnterPaymentsAsync(FleetFlight[] flights, DateTimeOffset start, DateTimeOffset clock)
    {
        var payments = (
            from fleet in flights
            let bills = fleet.Bills.Select(bill =>
                new Payment(bill.Station.Id, bill.Booking?.Satellite ?? bill.Contacts[0].Activity.Satellite, bill.Start, bill.Cost))
            from payment in bills.Concat(fleet.Mission.Paid ?? [])
            where payment.Cost > 0 && payment.Start < (fleet.Mission.Horizon.Start < start ? start : clock)
            select new LedgerEntry(KeyOf($"{payment.Station}/{payment.Satellite}/{payment.Start:O}"), EntryKind.Payment, payment.Start)
            {
                Satellite = payment.Satellite,
                Station = payment.Station,
                Cost = payment.Cost,
            }).ToList();
        var due = payments.Select(payment => payment.Key).ToHashSet();
        await Days.RemoveFromAsync(start, entry => entry.Kind == EntryKind.Payment && !due.Contains(entry.Key));
        foreach (var payment in payments)
        {
            await Days.UpdateAsync(payment.At, payment.Key, _ => payment);
        }
    }

    private LedgerEntry ContactEntry(Activity contact) => new(KeyOf(contact.Id), EntryKind.Contact, contact.Start)
    {
        Satellite = contact.Satellite,
        Station = contact.Station,
        Seconds = (contact.End - contact.Start).TotalSeconds,
        Megabytes = contact.Megabytes,
    };

    private LedgerEntry ImageEntry(CommandedActivity image, Target? order, LedgerEntry? known, double? earned) =>
        (known ?? new(KeyOf(image.Activity.Id), EntryKind.Image, image.Activity.Start)) with
        {
            Satellite = image.Activity.Satellite,
            Customer = order?.Customer,
            Tier = order?.Tier,
            IsRejected = image.WhyUnpaid() == UnpaidReason.Rejected ? true : null,
            Score = image.WhyUnpaid() switch
            {
                null => earned ?? known?.Score ?? (order is { Area: null } ? order.Score / (order.Stereo?.Views ?? 1) : 0),
                UnpaidReason.Rejected => known?.Score,
                _ => null,
            },
        };

    private LedgerEntry? EndOf(int place, BookedOrder booked)
    {
        var (order, state, key) = (booked.Order, booked.State, KeyOf($"order {place}"));
        var entry = state switch
        {
            { Status: OrderStatus.Delivered, DeliveredAt: { } at } => new(key, EntryKind.OrderDelivered, at) { IsLate = state.Late },
            { Status: OrderStatus.Expired } => new LedgerEntry(
                key, EntryKind.OrderExpired, new[] { order.End, state.History.ChangesOfStatus()[^1].Time }.Min()!.Value),
            _ => null,
        };
        return entry is null ? null : entry with { Customer = order.Customer, Tier = order.Tier };
    }
}
