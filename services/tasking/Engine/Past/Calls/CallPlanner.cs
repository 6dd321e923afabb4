using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Places the calls of a replan, each as early as it can be. They come before the rest of the plan, since that cannot begin without them.
/// </summary>
internal sealed class CallPlanner
{
    private readonly Facts facts;
    private readonly ILookup<string, AntennaBooking> othersBookings;

    /// <summary>By station, the contacts that no call may displace: those that are fixed or pinned, and the calls placed so far.</summary>
    private readonly Dictionary<string, List<Activity>> held;

    /// <summary>By station, the previous plan's contacts. Only a call that a satellite cannot do without may displace one.</summary>
    private readonly ILookup<string?, Activity> planned;

    private CallPlanner(IReadOnlyList<Timeline> fleet, Facts facts, IReadOnlyList<AntennaBooking> othersBookings)
    {
        this.facts = facts;
        this.othersBookings = othersBookings.ToLookup(booking => booking.Station);
        planned = fleet.SelectMany(timeline => timeline.Log.Expected.Values).ToLookup(activity => activity.Station);
        var fixedContacts = fleet.SelectMany(timeline => timeline.Settled.Concat(timeline.Frozen)).Select(command => command.AsFlown)
            .ToLookup(activity => activity.Station);
        held = facts.Mission.Stations.ToDictionary(
            station => station.Id,
            station => fixedContacts[station.Id]
                .Where(each => (station.BookingOf(each)?.End ?? each.End) > facts.Clock.AddSeconds(-station.SetupSeconds))
                .Concat(PinnedAt(station)).ToList());
    }

    /// <param name="fleet">Settled with no call.</param>
    /// <param name="facts">What the events have said.</param>
    /// <param name="othersBookings">What other missions hold of shared antennas.</param>
    public static IReadOnlyList<Timeline> Place(IReadOnlyList<Timeline> fleet, Facts facts, IReadOnlyList<AntennaBooking> othersBookings)
    {
        if (fleet.All(timeline => timeline.Satellite is { Uplink: null, SafeModes: null }))
        {
            return fleet;
        }

        var planner = new CallPlanner(fleet, facts, othersBookings);
        var recovering = fleet.Select(planner.WithRecoveryCalls).ToList();
        var neediestFirst = recovering.Index().OrderBy(each => each.Item.Carrier is not null);
        return [.. neediestFirst.Select(each => (each.Index, Called: planner.WithCarrier(each.Item))).ToList()
            .OrderBy(each => each.Index).Select(each => each.Called)];
    }

    private IEnumerable<Activity> PinnedAt(Station station) =>
        from pin in facts.Mission.Pinned
        where pin.Station == station.Id
        select planned[station.Id].FirstOrDefault(contact => contact.Keeps(pin)) ?? new()
        {
            Id = "",
            Type = ActivityType.Downlink,
            Satellite = pin.Satellite!,
            Station = station.Id,
            Antenna = station.Antennas,
            Start = pin.Start!.Value,
            End = pin.End!.Value,
        };

    /// <summary>
    /// After a safe mode, the satellite's contacts at stations that can command stay, as calls, until it can be told again.
    /// </summary>
    private Timeline WithRecoveryCalls(Timeline timeline)
    {
        var satellite = timeline.Satellite;
        if (satellite.RemovedAt is not null || RecoveryEnd(timeline) is not { } until)
        {
            return timeline;
        }

        var finder = new CallFinder(facts.Mission, satellite, facts.Grants);
        var standing = timeline.Commands.Where(command => command.IsCall).Select(call => call.Id).ToHashSet();
        var calls = timeline.Log.Expected.Values
            .Where(contact => contact.Start >= facts.Clock && contact.Start < until && !standing.Contains(contact.Id))
            .Where(contact => facts.StationOf(contact) is { Uplink: not false } station && finder.IsPossible(contact, station))
            .Where(contact =>
                !timeline.Settled.Concat(timeline.Frozen).Any(own => own.Site is Station && Antennas.Overlap(own.Activity, contact)))
            .Select(contact => contact with { Call = true, Megabytes = 0, Files = [], DeliveredAt = null })
            .Where(call => IsFree(call, yieldsToPlan: false))
            .Order(StartOrder.Instance).ToList();
        calls.ForEach(Hold);
        return timeline with { Calls = calls };
    }

    /// <summary>Null if the satellite is not waiting to recover from a safe mode.</summary>
    private DateTimeOffset? RecoveryEnd(Timeline timeline)
    {
        var satellite = timeline.Satellite;
        if (satellite.Uplink is not null)
        {
            return timeline.IsErased(facts) ? DateTimeOffset.MaxValue : null;
        }

        // One that hears at once is told as soon as it is up. Its calls within the freeze stand all the same.
        var outageEnds = facts.SafeModesOf(satellite)
            .SelectMany(fall => satellite.Outages.Where(outage => outage.Covers(fall.Time)))
            .Select(outage => outage.End ?? DateTimeOffset.MaxValue);
        return facts.SafeModesOf(satellite).Any() ? outageEnds.Append(facts.FrozenUntil).Max() : null;
    }

    private Timeline WithCarrier(Timeline timeline)
    {
        var (satellite, onBoard) = (timeline.Satellite, timeline.Carrier);
        if (satellite is not { Uplink: { } uplink, RemovedAt: null } || (onBoard is not null && uplink.AnyAttitude != true))
        {
            return timeline;
        }

        var ownContacts = timeline.Commands.Where(command => command is { Site: Station, Fate: not Fate.NotOnBoard })
            .Select(command => command.Activity).Concat(timeline.Calls).Where(contact => contact.End > facts.Clock).ToList();
        var finder = new CallFinder(facts.Mission, satellite, facts.Grants);
        bool IsPossible(Activity call) => IsFree(call, yieldsToPlan: onBoard is not null)
            && !ownContacts.Exists(contact => Antennas.Overlap(contact, call, Moments.Instant.TotalSeconds))
            && finder.IsPossible(call, facts.StationOf(call)!);
        bool IsGood(Activity call) => facts.CanCarry(call, satellite) && IsPossible(call);

        var standing = timeline.Calls.FirstOrDefault(call => facts.CanCarry(call, satellite));
        var from = Moments.Later(
            BegunUntil(timeline),
            uplink.AnyAttitude == true ? facts.FrozenUntil : Moments.Later(Settlement.IdleFrom(timeline.Commands), facts.FrozenUntil));
        var until = (onBoard ?? standing)?.Start ?? DateTimeOffset.MaxValue;

        // A call that was asked for comes first. Its booking may be no longer than itself, and so lie between two of the finder's tries.
        var asked = timeline.Log.Expected.Values
            .Where(call => call.Call == true && call.Start >= from && call.Start < until && facts.StationOf(call)?.Booking is not null)
            .Select(call => Grants.OnBookedAntenna(call, facts.StationOf(call))).Order(StartOrder.Instance).ToList();
        var found = new[] { asked.Find(IsGood), finder.Between(from, until).FirstOrDefault(IsGood) }.OfType<Activity>()
            .MinBy(call => call.Start);
        if (found is not null && onBoard is null && NeedsHealthContact(timeline)
            && finder.Lasting(found, satellite.Contact!.Seconds) is var longer && longer.End > found.End && IsGood(longer))
        {
            found = longer;
        }

        if ((found is null ? standing : CallFinder.Named(found)) is not { } carrier)
        {
            return onBoard is null ? WithRequestedCall(timeline, asked.Concat(finder.Between(from, until)).Where(IsPossible)) : timeline;
        }

        var released = timeline.Calls.Where(call => call.Start >= carrier.Start).ToList();
        released.ForEach(call => held[call.Station!].Remove(call));
        Hold(carrier);
        return timeline.CalledIn(carrier, facts) with
        {
            Calls = [.. timeline.Calls.Except(released), carrier],
            CarrierWithoutCall = onBoard,
        };
    }

    /// <summary>
    /// Only a confirmed booking carries an upload. A satellite that has none, and no request that could become one, would never be told
    /// anything again, so a call is asked for.
    /// </summary>
    private Timeline WithRequestedCall(Timeline timeline, IEnumerable<Activity> possible)
    {
        bool CouldCarry(Activity contact) =>
            facts.StationOf(contact)?.Booking is not null && facts.CanCarryOnceBooked(contact, timeline.Satellite);
        var pending = timeline.Commands.Where(command => command.IsFlown).Select(command => command.AsFlown).Concat(timeline.Calls);
        if (facts.Mission.Stations.All(station => station.Booking is null) || pending.Any(CouldCarry)
            || possible.FirstOrDefault(CouldCarry) is not { } request)
        {
            return timeline;
        }

        Hold(CallFinder.Named(request));
        return timeline with { Calls = [.. timeline.Calls, CallFinder.Named(request)] };
    }

    /// <summary>What begins just after a roll is part of the state at the horizon's start, and no call can start among it.</summary>
    private DateTimeOffset BegunUntil(Timeline timeline) => facts.Mission.Horizon.Start > timeline.Opening.At
        ? facts.Mission.Horizon.Start.AddSeconds(timeline.Satellite.SettleSeconds)
        : facts.Mission.Horizon.Start;

    /// <summary>Whether the health rule would be broken within the horizon with no further contact.</summary>
    private bool NeedsHealthContact(Timeline timeline) => timeline.Satellite.Contact is { } need
        && (facts.Mission.Horizon.End - Moments.Later(
            SatelliteStates.LastHealthEnd(timeline.Satellite, timeline.Settled),
            Moments.Later(need.Last, timeline.Opening.LastContact ?? timeline.Opening.At))).TotalSeconds > need.EverySeconds;

    private bool IsFree(Activity call, bool yieldsToPlan)
    {
        var station = facts.StationOf(call)!;
        var others = yieldsToPlan ? held[station.Id].Concat(planned[station.Id].Where(each => each.Call != true)) : held[station.Id];
        var booked = station.Shared == true ? othersBookings[station.Id].Select(booking => booking.AsOutage(station.SetupSeconds)) : [];
        var booking = station.BookingOf(call);
        return !others.Any(other => Antennas.Clash(other, call, station) || booking?.Holds(other) == true)
            && facts.FirstOutageIn(call, [.. booked]) is null;
    }

    private void Hold(Activity call) => held[call.Station!].Add(call);
}
