using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>A contact has a booking to itself, or is a request that the provider could still grant.</summary>
internal sealed class BookingRule() : Rule(Name)
{
    public const string Name = "booking";

    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from bill in fleet.Mission.Stations.Any(station => station.TakesBookings() || station is not { Offers: null, Refusals: null })
            ? fleet.Bills
            : []
        from contact in bill.Booking is null ? bill.Contacts : bill.Contacts.OrderByDescending(each => each.IsSettled).Skip(1)
        where !contact.IsSettled
        let fault = bill.Booking is null
            ? FaultInRequest(fleet.Mission, bill.Station, contact.Activity)
            : "its booking holds another contact"
        where fault is not null
        select Broken(contact.Activity, fault);

    /// <summary>Once the mission has a clock, a request may have been made earlier. Only the schedule before it can tell.</summary>
    private static string? FaultInRequest(Mission mission, Station station, Activity request)
    {
        var earliest = mission.Clock is { } clock ? station.CancellableFrom(clock) : station.BookableFrom(mission.Horizon.Start);
        return station.Booking is not null && request.Start < earliest.AddSeconds(-Slack.Seconds)
            ? $"it has no booking, and a request must start at or after {OrbitflowJson.FormatTime(earliest)}"
            : !station.IsOnOffer(request) ? "it has no booking, and lies in none of the station's offers"
            : station.IsRefused(request) ? "it has no booking, and the provider has refused this pass"
            : null;
    }
}

/// <summary>A schedule's <c>bookings</c> ask for each of its requests, and give back no booking that it uses.</summary>
internal sealed class BookingListRule(IReadOnlyList<BookingEntry> entries) : Rule(BookingRule.Name)
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var listed =
            entries.ToLookup(entry => (entry.Station, entry.Satellite, entry.Antenna, entry.Start, entry.End), entry => entry.State);
        return
            from bill in fleet.Bills
            where bill.Contacts.Count > 0 && (bill.Booking is not null || bill.Station.Booking is not null)
            let contact = bill.Contacts[0].Activity
            let states = listed[(bill.Station.Id, contact.Satellite, contact.Antenna ?? 1, bill.Start, bill.Booking?.End ?? contact.End)]
            where !(contact.Start < fleet.Mission.Clock)
                && !states.Contains(bill.Booking is null ? BookingState.Wanted : BookingState.Confirmed)
            select Broken(contact, $"the schedule's bookings do not list it as {(bill.Booking is null ? "wanted" : "confirmed")}");
    }
}

/// <summary>No day costs more than the budget. What cannot be done without may break it, and then only warns.</summary>
internal sealed class BudgetRule() : Rule("budget")
{
    public static IEnumerable<string> Warnings(FleetFlight fleet) => DaysOver(fleet).Select(over =>
        $"{Describe(fleet, over)}. Health contacts, calls and pins are paid for all the same, as is what is flown or cannot be cancelled.");

    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from over in DaysOver(fleet)
        from bill in fleet.Bills
        where bill.Start.UtcDay() == over.Day && bill.Cost > 0
            && !(bill.Booking?.Start < bill.Station.CancellableFrom(fleet.Mission.Now()))
        from contact in bill.Contacts
        where !MayBeNeeded(fleet, contact)
        select Broken(contact.Activity, $"{Describe(fleet, over)}, and the plan can do without this contact");

    private static IEnumerable<(DateOnly Day, double Cost)> DaysOver(FleetFlight fleet) =>
        fleet.Mission.Planning.BudgetPerDay is { } budget ? Bill.ByDay(fleet).Where(day => day.Cost > budget + 1e-6) : [];

    private static string Describe(FleetFlight fleet, (DateOnly Day, double Cost) over) =>
        FormattableString.Invariant(
            $"{over.Day:yyyy-MM-dd} costs {over.Cost:0.##}, over the budget of {fleet.Mission.Planning.BudgetPerDay}");

    /// <summary>A pinned image may need a contact for room, and an image that no plan can undo may need one for its deadline.</summary>
    private static bool MayBeNeeded(FleetFlight fleet, FlownActivity contact)
    {
        var flight = fleet.Satellites.First(each => each.Satellite.Id == contact.Activity.Satellite);
        bool IsCommitted(FlownActivity each) =>
            fleet.Mission.Pinned.Any(
                pin => pin.Target is null ? pin.Task is null && each.Activity.Keeps(pin) : pin.Target == each.Activity.Target)
            || each is { IsFrozen: true, DueAt: not null }
            || (each.Site is Target { Stereo: not null } order
                && (order.Imaged is not null || fleet.PeriodOf(each)?.Images.Any(view => view.IsFrozen) == true));
        return contact.IsFrozen || contact.Activity.Call == true || HealthContacts.Counts(flight.Satellite, contact)
            || flight.Satellite.OnBoard?.Any(stored => stored.DueAt is not null) == true || flight.Activities.Any(IsCommitted);
    }
}
