using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Keeps a journal from growing as its mission rolls on. Old events are folded into the mission that it begins with, and orders that
/// are long over leave it. The newest old word on each thing stays as an entry too, so that an even older event cannot undo it.
/// </summary>
internal static class Compaction
{
    /// <summary>For at least this long before the horizon's start, late word can still correct the flight record.</summary>
    private static readonly TimeSpan ShortestLookback = TimeSpan.FromDays(1);

    /// <param name="before">The journal before the event that moved the horizon.</param>
    /// <param name="after">The same with that event.</param>
    /// <param name="record">That of the published schedule. What lies before its beginning is no longer needed.</param>
    /// <returns>The shorter journal, and the orders that were served and have left it.</returns>
    public static (Journal Journal, IReadOnlyList<CommandedActivity> Retired) AfterMove(Journal before, Journal after, FlightRecord? record)
    {
        var wanted = Moments.Earlier(before.Inputs.Mission.Horizon.Start, after.Inputs.Mission.Horizon.Start - ShortestLookback);
        var span = after.Span with { RecordSince = Moments.Later(after.Span.RecordSince, wanted) };
        if (record is null || record.Since <= (span.CompactedBefore ?? span.FirstStart))
        {
            return (span == after.Span ? after : new([after.Entries[0] with { Span = span }, .. after.Entries.Skip(1)]), []);
        }

        var cutoff = record.Since;
        var old = after.Standing.Skip(1).Where(entry => entry.Time < cutoff).Select(entry => entry with { TakesTheClock = false }).ToList();
        var recent = Recent(after, cutoff);
        var folded = new Journal([after.Entries[0], .. old.Where(entry => entry.Withdraws is null)]).Inputs;
        var retired = Retired(folded.Mission, record, recent);
        var mission = Trimmed(folded, record, [.. retired.Select(image => image.Activity.Target!)]);
        var first = Journal.FirstEntry(mission) with
        {
            Span = span with { CompactedBefore = cutoff, HasRetiredOrders = span.HasRetiredOrders || retired.Count > 0 },
        };
        return (new([first, .. LastWords(old, mission), .. recent]), retired);
    }

    /// <summary>In their order of arrival. A withdrawn event stays as long as its withdrawal does, and the other way round.</summary>
    private static List<JournalEntry> Recent(Journal journal, DateTimeOffset cutoff)
    {
        var recent = journal.Standing.Concat(journal.Withdrawn).Where(entry => entry.Time >= cutoff).ToList();
        var withdrawn = journal.Withdrawn.Select(entry => entry.Event).ToHashSet();
        HashSet<EventIdentity?> kept =
            [.. recent.Select(entry => entry.Event), .. recent.Select(entry => entry.Withdraws).Where(withdrawn.Contains)];
        kept.Remove(null);
        kept.UnionWith([.. journal.Entries.Where(entry => kept.Contains(entry.Withdraws)).Select(entry => entry.Event)]);
        return [.. journal.Entries.Skip(1).Where(entry => entry.Event is null ? entry.Time >= cutoff : kept.Contains(entry.Event))];
    }

    /// <summary>An order stays for now if a recent event names it, since that event may yet be withdrawn.</summary>
    private static List<CommandedActivity> Retired(Mission mission, FlightRecord record, List<JournalEntry> recent)
    {
        var orders = mission.Targets.ToDictionary(target => target.Id);
        var named =
            recent.SelectMany(entry => entry.Targets ?? entry.Mission?.Targets ?? entry.Changes?.Select(change => change.Value) ?? [])
            .Select(target => target.Id).ToHashSet();

        named.UnionWith(recent.Select(entry => entry.Rejection?.Image.Image.Target).OfType<string>());

        // An image that is still on board may yet be lost with the recorder.
        named.UnionWith(record.Satellites.SelectMany(own => own.Opening.OnBoard ?? []).Select(stored => stored.Image.Target!));
        var rejected = (mission.Rejected ?? []).Select(each => each.Image.Id).ToHashSet();

        // An area keeps its sweeps, so that a later rejection of one reopens only the ground of that one.
        return
        [
            .. from image in record.Finished
               where image.Target is not null && !rejected.Contains(image.Activity.Id)
               group image by image.Target!.Id into images
               let order = orders.GetValueOrDefault(images.Key)
               where order is not null && !named.Contains(order.Id)
               let history = OrderHistory.Of(order, images, record.Since)
               where history.IsServed
               select images.Last(image => order.IsSameOrderAs(image.Target!)) with
               {
                   Seen = null,
                   Target = order with { Imaged = order.Area is null ? null : history.Imaged },
               },
        ];
    }

    private static Mission Trimmed(MissionInputs folded, FlightRecord record, HashSet<string> served)
    {
        var (mission, cutoff) = (folded.Mission, record.Since);

        // What was flown after a removal is still judged by the outages of its satellite and its station.
        var recorded = record.Satellites.SelectMany(own => own.Commands).Select(command => command.Activity).ToList();
        var flying = recorded.Select(activity => activity.Satellite).ToHashSet();
        var serving = recorded.Select(activity => activity.Station).ToHashSet();

        // A booking outlasts the removal of its satellite or station, since it must still be given back.
        var bookings =
            mission.Stations.SelectMany(station => Accounts.Since(cutoff, station).Bookings ?? [], (station, booking) => (station, booking))
            .ToList();
        flying.UnionWith(bookings.Select(each => each.booking.Satellite));
        serving.UnionWith(bookings.Select(each => each.station.Id));
        var satellites = mission.Satellites.Where(each => !(each.RemovedAt < cutoff) || flying.Contains(each.Id)).ToList();
        List<Outage> Current(IEnumerable<Outage> outages) => [.. outages.Where(outage => !(outage.End < cutoff))];
        var attempts = new Attempts(mission.Rejected);
        bool IsOver(Target target) =>
            served.Contains(target.Id) || target.CancelledAt < cutoff || target.End < cutoff || attempts.HaveEnded(target);
        var gone = mission.Targets.Where(IsOver).Select(target => target.Id).ToHashSet();
        var tasks = mission.Tasks?.Where(task => !(task.End < cutoff) && !(task.CancelledAt < cutoff)).ToList();
        bool Stays(ActivityRule rule) =>
            rule.Task is { } id ? tasks?.Exists(task => task.Id == id) == true : rule.Target is null || !gone.Contains(rule.Target);

        // The first entry's horizon gives the grid, which a roll never leaves.
        return mission with
        {
            Horizon = folded.StatedHorizon,
            Satellites = [.. satellites.Select(each => each with
            {
                Outages = Current(each.Outages),
                Reports = [.. each.Reports.Where(report => report.Time >= cutoff)],
                SafeModes = each.SafeModes?.Where(fall => StillShows(fall, each, record)).ToList() is [_, ..] falls ? falls : null,
            })],
            Stations = [.. mission.Stations.Where(each => !(each.RemovedAt < cutoff) || serving.Contains(each.Id))
                .Select(each => Accounts.Since(cutoff, each) with { Outages = Current(each.Outages) })],
            Paid = mission.Paid?.Where(payment => payment.Start >= cutoff.AddDays(-1)).ToList(),
            Targets = [.. mission.Targets.Where(target => !gone.Contains(target.Id))],
            Pinned = [.. mission.Pinned.Where(
                pin => Stays(pin) && !(pin.Start < cutoff) && !record.Finished.Any(image => image.Activity.Keeps(pin)))],
            Forbidden = [.. mission.Forbidden.Where(rule => Stays(rule) && !(rule.End < cutoff))],
            Zones = mission.Zones?.Where(zone => !(zone.End < cutoff)).ToList(),
            Tasks = tasks,
            Failed = [.. mission.Failed.Where(activity => activity.End >= cutoff)],
            Reported = mission.Reported?.Where(activity => activity.End >= cutoff).ToList(),
            Rejected = mission.Rejected is null ? null : [.. mission.Targets.Where(order => !gone.Contains(order.Id)).SelectMany(
                order => attempts.RejectedOf(order).Where(each => order.PeriodAt(each.Image.Start) >= order.PeriodAt(cutoff)))],
            FailedUploads = mission.FailedUploads?.Where(contact => contact.End >= cutoff).ToList(),
        };
    }

    /// <summary>
    /// Whether the record reaches back to a safe mode, to its outage, or to a time before the upload that made up for it.
    /// </summary>
    private static bool StillShows(SafeMode fall, Satellite satellite, FlightRecord record) => fall.Time >= record.Since
        || satellite.Outages.Any(outage => outage.Start <= fall.Time && !(outage.End < record.Since))
        || record.Satellites.Any(own => own.Satellite == satellite.Id
            && (own.Commands.Any(command => command.LossReason == LossReason.Erased)
                || (satellite.Uplink is not null && !own.Uploads.Any(upload =>
                    upload.Contact is null && (upload.HeardAt ?? upload.From) > fall.Time && upload.From <= record.Since))));

    /// <summary>Entries that change nothing in the folded mission, and overrule an event that is older than they are.</summary>
    private static IEnumerable<JournalEntry> LastWords(List<JournalEntry> old, Mission mission)
    {
        foreach (var satellite in mission.Satellites)
        {
            bool GivesItsOrbit(JournalEntry entry) =>
                entry.Satellites?.Any(each => each.Value.Id == satellite.Id && GivesOrbit(each.Fields)) == true;
            if (old.FindLast(GivesItsOrbit) is { } update)
            {
                var orbit = new Input.Definition<Satellite>(satellite with { Outages = [], Reports = [] }, ["tle"], IsComplete: false);
                yield return new() { Type = EventTypes.OrbitUpdated, Time = update.Time, Satellites = [orbit] };
            }
        }

        if (old.FindLast(entry => entry.Type is EventTypes.HorizonMoved or EventTypes.MissionSubmitted) is { } move)
        {
            yield return new() { Type = EventTypes.HorizonMoved, Time = move.Time, Horizon = mission.Horizon };
        }

        if (old.FindLast(entry => entry.Type == EventTypes.CloudsUpdated) is { } forecast)
        {
            yield return new() { Type = EventTypes.CloudsUpdated, Time = forecast.Time, Clouds = mission.Clouds };
        }

        foreach (var update in old.Where(entry => entry.Type == EventTypes.OffersUpdated)
            .GroupBy(entry => entry.Ids![0], (_, own) => own.Last()))
        {
            if (mission.Stations.FirstOrDefault(each => each.Id == update.Ids![0]) is { Offers: { } offers, Refusals: null or [] })
            {
                yield return new() { Type = update.Type, Time = update.Time, Ids = update.Ids, Provider = new() { Offers = offers } };
            }
        }

        // The last up closes a down that arrives very late, provided that it would not also close an outage still known.
        var ups = old.Where(entry => entry is { Type: EventTypes.StationUp or EventTypes.SatelliteUp, Switch: { End: null, Name: null } });
        foreach (var up in ups.GroupBy(entry => (entry.Type, entry.Ids![0], entry.Switch!.Antenna), (_, same) => same.Last()))
        {
            var outages = up.Type == EventTypes.StationUp
                ? mission.Stations.FirstOrDefault(each => each.Id == up.Ids![0])?.Outages
                : mission.Satellites.FirstOrDefault(each => each.Id == up.Ids![0])?.Outages;
            if (outages?.All(outage => outage.Start > up.Switch!.At(up.Time).Start) == true)
            {
                yield return up with { Event = null, WallClock = null };
            }
        }

        static bool GivesOrbit(IReadOnlyList<string> fields) => fields.Any(field => field is "tle" or "omm" or "kepler" or "ephemeris");
    }
}
