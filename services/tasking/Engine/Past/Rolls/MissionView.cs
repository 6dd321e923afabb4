using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What the time before the horizon leaves to it.</summary>
/// <param name="States">By satellite id. One that is absent begins as its own fields say.</param>
/// <param name="Flown">The commands, each with its site, that were flown before the horizon.</param>
internal sealed record Carryover(IReadOnlyDictionary<string, SatelliteState> States, IReadOnlyList<CommandedActivity> Flown)
{
    public static Carryover None { get; } = new(new Dictionary<string, SatelliteState>(), []);

    /// <summary>As it was worked out for the published schedule.</summary>
    public static Carryover Of(PlanInForce published)
    {
        var (mission, record) = (published.Mission, published.Schedule.Record);
        var satellites = mission.Satellites.ToDictionary(satellite => satellite.Id);
        var behind = (record?.Satellites ?? []).SelectMany(Commands.Settled)
            .Where(command => !command.Activity.IsAfterHandover(mission.Horizon, satellites.GetValueOrDefault(command.Activity.Satellite)));
        return new(
            mission.Satellites.ToDictionary(satellite => satellite.Id, satellite => SatelliteStates.Of(satellite, mission.Horizon.Start)),
            [.. record?.Finished ?? [], .. behind.Select(published.WithSite)]);
    }
}

/// <summary>
/// Makes the mission that is planned and published: the inputs as they stand at the horizon's start, less all that lies behind it.
/// It is a whole mission file, which needs no history to be understood.
/// </summary>
internal static class MissionView
{
    /// <param name="inputs">What the events have asked for.</param>
    /// <param name="carryover">What went before the horizon.</param>
    /// <param name="held">The commands in the horizon that stand. Whatever they name stays in the mission.</param>
    public static Mission Of(MissionInputs inputs, Carryover carryover, IReadOnlyList<CommandedActivity> held)
    {
        var mission = inputs.HasRolled ? Accounts.AtHorizonStart(inputs.Mission, carryover.Flown) : inputs.Mission;
        var start = mission.Horizon.Start;

        // A removed satellite or station stays for its bookings, which must still be given back.
        var booked = mission.Stations.SelectMany(station => station.Bookings ?? []).Select(booking => booking.Satellite).ToHashSet();
        var bySatellite = held.ToLookup(command => command.Activity.Satellite, Commands.AsFlown);
        var byStation = held.ToLookup(command => command.Activity.Station, Commands.AsFlown);
        var lastContacts = carryover.Flown.Where(command => command.Station is not null)
            .ToLookup(command => command.Activity.Station, Commands.AsFlown);
        IReadOnlyList<Outage> Current(IReadOnlyList<Outage> outages) =>
            inputs.HasRolled && outages.Any(outage => outage.End <= start) ? [.. outages.Where(outage => !(outage.End <= start))] : outages;

        Satellite Present(Satellite satellite)
        {
            satellite = carryover.States.TryGetValue(satellite.Id, out var state) ? SatelliteStates.Apply(satellite, state) : satellite;
            IReadOnlyList<Outage> outages =
                [.. Current(satellite.Outages), .. OutOfService(satellite.RemovedAt, bySatellite[satellite.Id])];
            return outages.SequenceEqual(satellite.Outages) ? satellite : satellite with { Outages = outages };
        }

        // An antenna stays taken until the contact that it has begun, and its setup, are over.
        IEnumerable<Outage> Occupied(Station station) => lastContacts[station.Id]
            .ExceptBy(byStation[station.Id].Select(rest => rest.Id), contact => contact.Id)
            .Select(contact => new Outage(Moments.Later(start, contact.Start.AddSeconds(-station.SetupSeconds)))
            {
                End = contact.End.AddSeconds(station.SetupSeconds),
                Antenna = contact.Antenna,
                Name = $"{OutageLog.NameOfHold}{contact.Id}",
                Kind = Unavailability.Held,
            })
            .Where(outage => outage.End > start && outage.Antenna <= station.Antennas);

        var stations = mission.Stations.Where(each => each.RemovedAt is null || byStation.Contains(each.Id) || each.Bookings?.Count > 0)
            .Select(each =>
            each with { Outages = [.. Current(each.Outages).Union(Occupied(each)), .. OutOfService(each.RemovedAt, byStation[each.Id])] });
        return Consistent(mission with
        {
            Satellites = [.. mission.Satellites.Where(
                each => each.RemovedAt is null || bySatellite.Contains(each.Id) || booked.Contains(each.Id)).Select(Present)],
            Stations = [.. stations],
            Targets = Targets(inputs, carryover.Flown, held),
            Tasks = TaskHistory.AtHorizonStart(inputs, carryover.Flown, held),
            QuotaUsed = QuotaUsed(mission, carryover.Flown),
            Pinned =
                [.. mission.Pinned.Where(pin => LiesOnTheGrid(pin, mission) && !carryover.Flown.Any(done => HasKept(done, pin, inputs)))],
            Forbidden = [.. mission.Forbidden.Where(rule => !(inputs.HasRolled && rule.End <= start))],
            Failed = [.. mission.Failed.Where(activity => activity.Start >= start)],
            FailedUploads = mission.FailedUploads?.Where(contact => contact.End > inputs.Span.RecordSince).ToList() is [_, ..] lost
                ? lost
                : null,
            Reported = mission.Reported?.Where(activity => activity.Start >= start).ToList() is [_, ..] reported ? reported : null,
        });
    }

    public static Mission WithoutRemoved(Mission mission) =>
        mission.Satellites.All(each => each.RemovedAt is null) && mission.Stations.All(each => each.RemovedAt is null)
            ? mission
            : Consistent(mission with
            {
                Satellites = [.. mission.Satellites.Where(satellite => satellite.RemovedAt is null)],
                Stations = [.. mission.Stations.Where(station => station.RemovedAt is null)],
            });

    /// <summary>
    /// Whether an activity from before the horizon has kept a pin. One of an earlier period than the pin's own does not count.
    /// </summary>
    private static bool HasKept(CommandedActivity done, ActivityRule pin, MissionInputs inputs) =>
        done.Activity.Keeps(pin) && (done.Target is not { } imaged
            || (!done.CallsForRetake()
                && inputs.Mission.Targets.Any(order => order.IsSameOrderAs(imaged))
                && (pin.Start is not null || imaged.PeriodAt(done.Activity.Start) >= imaged.PeriodAt(inputs.PinnedAt(pin)))));

    private static List<Target> Targets(MissionInputs inputs, IReadOnlyList<CommandedActivity> flown, IReadOnlyList<CommandedActivity> held)
    {
        var start = inputs.Mission.Horizon.Start;
        var images = flown.Where(command => command.Target is not null && !command.CallsForRetake())
            .ToLookup(image => image.Target!.Id);
        var named = held.Select(command => command.Target).OfType<Target>().DistinctBy(target => target.Id)
            .ToDictionary(target => target.Id);
        var rejected = (inputs.Mission.Rejected ?? []).Select(each => each.Image);
        var failed = inputs.Mission.Failed.Concat(rejected).Concat(flown.Where(Losses.CallsForRetake).Select(image => image.Activity))
            .Select(activity => activity.Id).ToHashSet();
        var attempts = new Attempts(inputs.Mission.Rejected);
        List<Target> targets = [];
        foreach (var target in inputs.Mission.Targets)
        {
            var stated = target.Imaged?.ExceptBy(failed, each => each.Image.Id).ToList();
            var history = stated is not null || images.Contains(target.Id)
                ? OrderHistory.Of(target with { Imaged = stated }, images[target.Id].ExceptBy(failed, image => image.Activity.Id), start)
                : null;
            var isGivenUp = attempts.HaveEnded(target) && attempts.RejectedOf(target).All(each => each.RejectedAt < start);
            var isOver = history?.IsServed == true
                || (inputs.HasRolled && (target.End <= start || target.CancelledAt < start || isGivenUp));
            if (named.Remove(target.Id) || !isOver)
            {
                targets.Add(history is null ? target : target with { Imaged = history.Imaged });
            }
        }

        // An order that a submission or a withdrawal has taken away stays, as cancelled, for the image that names it.
        targets.AddRange(named.Values.Select(target => target with { CancelledAt = inputs.Mission.Clock }));
        return targets;
    }

    private static List<QuotaUse>? QuotaUsed(Mission mission, IReadOnlyList<CommandedActivity> flown)
    {
        var limited = (mission.Customers ?? []).Where(each => each.MaxImagesPerDay is not null).Select(each => each.Id).ToHashSet();
        var taken = flown.Where(image => image.Target?.Customer is not null)
            .Select(image => new QuotaUse(image.Target!.Customer!, image.Activity.Id, image.Activity.Start));
        return taken.Concat(mission.QuotaUsed ?? [])
            .Where(use => limited.Contains(use.Customer) && use.Start.UtcDay() >= mission.Horizon.Start.UtcDay())
            .ExceptBy(mission.Failed.Select(failed => failed.Id), use => use.Activity).ToList() is [_, ..] used ? used : null;
    }

    private static IEnumerable<Outage> OutOfService(DateTimeOffset? removedAt, IEnumerable<Activity> activities) =>
        removedAt is { } moment
            ? [new(Moments.Later(activities.Max(each => (DateTimeOffset?)each.End + Moments.Instant), moment))
            {
                Kind = Unavailability.Removed,
            }]
            : [];

    private static bool LiesOnTheGrid(ActivityRule pin, Mission mission) => new[] { pin.Start, pin.End }.All(moment =>
        moment is not { } time
        || (time >= mission.Horizon.Start
            && Math.Abs(Math.IEEERemainder(mission.Horizon.SecondsTo(time), mission.Planning.StepSeconds)) <= 1e-3));

    /// <summary>Takes out each mention of a satellite, station or target that the mission does not hold.</summary>
    private static Mission Consistent(Mission mission)
    {
        var satellites = mission.Satellites.Select(each => each.Id).ToHashSet();
        var stations = mission.Stations.Select(each => each.Id).ToHashSet();
        var targets = mission.Pinned.Count + mission.Forbidden.Count > 0 ? mission.Targets.Select(each => each.Id).ToHashSet() : [];
        bool IsKnown(ActivityRule rule) => (rule.Satellite is null || satellites.Contains(rule.Satellite))
            && (rule.Station is null || stations.Contains(rule.Station))
            && (rule.Target is null || targets.Contains(rule.Target))
            && (rule.Task is null || mission.Tasks?.Any(task => task.Id == rule.Task) == true);
        List<string>? Listed(IReadOnlyList<string>? ids) => ids?.Where(satellites.Contains).ToList();
        List<Offer>? OffersFor(IReadOnlyList<Offer>? all) =>
            all?.Where(offer => offer.Satellite is null || satellites.Contains(offer.Satellite)).ToList();
        T ForFleet<T>(T site)
            where T : Site =>
                site.Satellites?.All(satellites.Contains) == false ? site with { Satellites = Listed(site.Satellites) } : site;

        return mission with
        {
            Stations = [.. mission.Stations.Select(ForFleet).Select(station => station with
            {
                Bookings = station.Bookings?.Where(booking => satellites.Contains(booking.Satellite)).ToList(),
                Offers = OffersFor(station.Offers),
                Refusals = station.Refusals?.Where(refusal => satellites.Contains(refusal.Satellite)).ToList(),
            })],
            Targets = [.. mission.Targets.Select(ForFleet)],
            Pinned = [.. mission.Pinned.Where(IsKnown)],
            Forbidden = [.. mission.Forbidden.Where(IsKnown)],
            Zones = mission.Zones?.Select(zone => zone with { Satellites = Listed(zone.Satellites) }).ToList(),
            Tasks = mission.Tasks?.Select(task => task with { Satellites = Listed(task.Satellites) }).ToList(),
            NewTargetDefaults = mission.NewTargetDefaults is { } target ? target with { Satellites = Listed(target.Satellites) } : null,
            NewTargetTiers = mission.NewTargetTiers?.ToDictionary(
                tier => tier.Key, tier => tier.Value with { Satellites = Listed(tier.Value.Satellites) }),
            NewStationDefaults = mission.NewStationDefaults is { } station
                ? station with { Satellites = Listed(station.Satellites), Offers = OffersFor(station.Offers) } : null,
        };
    }
}
