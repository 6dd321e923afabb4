using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What a run is given: the mission as it stands, and all that its plan must start from.</summary>
/// <param name="Mission">With each satellite's state at the horizon's start.</param>
/// <param name="Basis">
/// Null if the plan needs none: nothing has been flown, and no satellite must be left anything for the next day.
/// </param>
internal sealed record RunInputs(Mission Mission, PlanBasis? Basis);

/// <summary>
/// The one owner of the past. From the published record, the events and the clock it gives the new record, what is fixed, and each
/// satellite's starting state. It is pure: each step takes the last one's result and changes nothing.
/// </summary>
internal static class FlightPast
{
    /// <param name="inputs">What the events have asked for and told, with the clock.</param>
    /// <param name="published">The schedule in force, with its record. Null if there is none.</param>
    /// <param name="othersBookings">What other missions hold of shared antennas.</param>
    public static RunInputs Advance(MissionInputs inputs, PlanInForce? published, IReadOnlyList<AntennaBooking> othersBookings)
    {
        if (inputs.Mission.Clock is not { } clock)
        {
            return WithNoPast(inputs.Mission);
        }

        var facts = new Facts(inputs, clock, published);
        var record = Record(facts, published, othersBookings);
        var (mission, candidates) = AtHorizonStart(record, facts, published);
        var (standing, flight) = Freeze.Apply(mission, candidates, facts);
        var byId = standing.ToDictionary(part => part.Timeline.Satellite.Id);
        var starts = flight.Satellites.AsParallel().AsOrdered().Select(own => StartingState.Of(byId[own.Satellite.Id], own, facts))
            .ToDictionary(start => start.Part.Timeline.Satellite.Id);
        var parts = standing.Select(part => starts.GetValueOrDefault(part.Timeline.Satellite.Id)?.Part ?? part).ToList();
        var sites = new RecordedSites(mission);
        var outlook = new Outlook(mission);
        return new(mission, new()
        {
            Satellites = [.. mission.Satellites.AsParallel().AsOrdered()
                .Select(satellite => BasisOf(satellite, starts[satellite.Id], outlook, facts))],
            Record = new()
            {
                Clock = clock,
                Since = record.Since,
                Satellites = [.. parts.Select(part => sites.Strip(part.Timeline.ToStoredRecord(facts)))],
                Finished = record.Finished,
            },
            IsReplan = published is not null,
            Settled = [.. parts.SelectMany(part => part.Activities)],
            Superseded = [.. parts.SelectMany(part => part.Settled).Where(command => LeavesUnserved(command, mission, facts))
                .Select(image => image.Id)],
            Progress = OrdersUnderWay.Of(starts.Values.SelectMany(start => start.Images), mission) is [_, ..] progress ? progress : null,
            Open = [.. parts.SelectMany(part => OpenPlanOf(part.Timeline, facts))],
            Losses = published is null
                ? []
                : [.. parts.SelectMany(part => LossReport.Losses(part, published, mission, facts)).OrderBy(loss => loss.Activity.Start)],
            EarlierPins = published is null ? [] : [.. published.Mission.Pinned.Union(published.KeptBefore(mission.Pinned))],
            Warnings = [.. LossReport.Warnings(parts, mission, facts), .. facts.Grants.GivenUp(facts.Mission)],
            Bookings = published?.Schedule.Bookings,
            Guarantees = published?.GuaranteesStandingIn(mission),
            EarlierPrices = EarlierPricesIn(parts, facts),
        });
    }

    /// <summary>Only the mission of <see cref="Advance"/>, which takes less work.</summary>
    public static Mission MissionAfter(MissionInputs inputs, PlanInForce? published) =>
        inputs.Mission.Clock is { } clock && new Facts(inputs, clock, published) is var facts
            ? AtHorizonStart(Record(facts, published, othersBookings: []), facts, published).Mission
            : inputs.Mission;

    /// <summary>For a mission that has no clock.</summary>
    public static RunInputs WithNoPast(Mission mission)
    {
        if (mission.Satellites.All(satellite => satellite is { Power: null, Contact: null }))
        {
            return new(mission, null);
        }

        var outlook = new Outlook(mission);
        return new(mission, new() { Satellites = [.. mission.Satellites.AsParallel().AsOrdered().Select(outlook.For)] });
    }

    /// <summary>Brings the flight record up to the clock, and decides when each satellite hears of the new plan.</summary>
    private static FleetRecord Record(Facts facts, PlanInForce? published, IReadOnlyList<AntennaBooking> othersBookings)
    {
        // A mission's first plan counts as on board.
        var satellites = facts.Mission.Satellites.Select(satellite => published is null ? satellite with { Uplink = null } : satellite);
        var settled = satellites.ToList().AsParallel().AsOrdered()
            .Select(satellite => Settlement.Of(satellite, CommandLog.Read(satellite, published, facts), facts));
        var called = CallPlanner.Place(ReturningContacts.WithoutClashes([.. settled], facts), facts, othersBookings);

        var previous = published?.Schedule.Record;
        var erased = called.SelectMany(timeline => timeline.ErasedImages).ToHashSet();
        var finished = (previous?.Finished ?? []).Where(image => !erased.Contains(image.Activity.Id))
            .Select(image => Payments.MarkedIfRejected(image, facts)).ToList();
        var (since, clouds) = (Moments.Later(previous?.Since, facts.Inputs.Span.RecordSince), new CloudCover(published?.Mission.Clouds));
        var kept = Payments.Marked(called, finished, previous?.Clock, facts).AsParallel().AsOrdered()
            .Select(timeline => Retention.From(since, timeline, facts.Mission.Planning, clouds)).ToList();
        return new(
            kept.ConvertAll(each => each.Timeline),
            since,
            [.. finished.Concat(kept.SelectMany(each => each.Finished).Select(image => Payments.MarkedIfRejected(image, facts)))
                .Where(image => Retention.IsStillNeeded(image, since, facts))],
            clouds);
    }

    /// <summary>
    /// Hands each satellite over to the horizon, and gives the mission that begins there with the commands that lie in it.
    /// </summary>
    private static (Mission Mission, List<FixedPart> Parts) AtHorizonStart(FleetRecord record, Facts facts, PlanInForce? published)
    {
        var (horizon, planning) = (facts.Mission.Horizon, facts.Mission.Planning);
        var handed = record.Timelines.AsParallel().AsOrdered().Select(timeline =>
        {
            var (state, before, after, rests) = Handover.At(timeline, horizon.Start, planning, record.CloudsFlownUnder);
            var whole = timeline with { Commands = [.. before.Concat(after).OrderBy(command => command.Activity, StartOrder.Instance)] };
            var part = FixedPartOf(whole, after, rests, facts);
            var next = horizon.Start > timeline.Opening.At
                ? part.Commands.FirstOrDefault(each => each.Activity.TurnsBody(timeline.Satellite))
                : null;
            return (Part: part, State: next is null ? state : Handover.TurnedTo(next, state, timeline, planning), Before: before);
        }).ToList();

        var behind = handed.SelectMany(each => each.Before).Where(command => command.IsFlown).Select(command => command.ToStored());
        var carryover = new Carryover(
            handed.ToDictionary(each => each.Part.Timeline.Satellite.Id, each => each.State), [.. record.Finished, .. behind]);
        var settled = handed.SelectMany(each => each.Part.Settled).Select(command => command.ToStored()).ToList();
        var mission = MissionView.Of(facts.Inputs, carryover, settled);
        if (published is not null && settled.Exists(image => image.Activity.Start < facts.Clock && image.Target?.MindsCloud() == true))
        {
            mission = mission with { Clouds = ForecastInForce.Of(published.Mission.Clouds, mission.Clouds, horizon.Start, facts.Clock) };
        }

        return (mission, handed.ConvertAll(each => each.Part));
    }

    /// <summary>A frozen command is judged, and scored, by its site as the mission now has it.</summary>
    private static FixedPart FixedPartOf(Timeline whole, IReadOnlyList<Command> afterHandover, IReadOnlyList<Command> rests, Facts facts)
    {
        var inHorizon = whole with { Commands = afterHandover };
        var settled = rests.Concat(inHorizon.Settled).Where(command => command.AsFlown.End <= facts.Mission.Horizon.End);
        var frozen = inHorizon.Frozen.Where(command => !inHorizon.Calls.Any(call => call.Id == command.Id))
            .Select(command => command with { Site = facts.PresentSite(command) }).ToList();
        return frozen.Where(command => command.Site is null).Aggregate(
            new FixedPart(whole, [.. settled], frozen),
            (part, command) => part.Without(command, command.Activity.Task is null ? LossReason.OrderChanged : LossReason.TaskChanged));
    }

    private static SatelliteBasis BasisOf(Satellite satellite, StartingState start, Outlook outlook, Facts facts)
    {
        var timeline = start.Part.Timeline;
        UplinkContact In(Activity? carrier) =>
            new(satellite.Id, carrier?.Id, carrier is null ? null : Settlement.HeardIn(carrier, satellite));
        return outlook.For(satellite) with
        {
            Settled = start.State,
            Uplink = timeline.Satellite is { Uplink: not null, RemovedAt: null } ? In(timeline.Carrier) : null,
            HasStaleCommands = timeline.HasStaleCommands(facts),
            UplinkWithoutCall = timeline.CarrierWithoutCall is { } later ? In(later) : null,
        };
    }

    private static Dictionary<string, double>? EarlierPricesIn(IEnumerable<FixedPart> parts, Facts facts)
    {
        var prices =
            from contact in parts.SelectMany(part => part.Settled)
            where contact.Site is Station earlier && earlier.Cost != facts.StationOf(contact.Activity)?.Cost
            select (contact.Id, ((Station)contact.Site!).PriceOf(contact.Start, contact.AsFlown.End));
        return prices.ToDictionary() is { Count: > 0 } some ? some : null;
    }

    private static bool LeavesUnserved(Command command, Mission mission, Facts facts) => command.Site switch
    {
        Target imaged => ((command.Fate as Fate.Flown)?.Unpaid).CallsForRetake()
            || (facts.PresentOrder(imaged) is null && !mission.Targets.First(order => order.Id == imaged.Id).IsSameOrderAs(imaged)),
        TaskSite site => facts.PresentTask(site.Task) is null,
        _ => false,
    };

    /// <summary>The part of the newest plan that the solver may keep or change.</summary>
    private static IEnumerable<Activity> OpenPlanOf(Timeline timeline, Facts facts) =>
        from command in timeline.Log.NewestPlan
        where timeline.Satellite.RemovedAt is null && command.Start >= timeline.OpenFrom
            && facts.PresentSite(command) is not (null or Station { RemovedAt: not null })
        select command.Activity;

    /// <param name="Timelines">In the order of the inputs.</param>
    /// <param name="Since">Where the record begins.</param>
    /// <param name="Finished">The images that have left the record, while the inputs still need them.</param>
    /// <param name="CloudsFlownUnder">The published forecast.</param>
    private sealed record FleetRecord(
        IReadOnlyList<Timeline> Timelines, DateTimeOffset Since, IReadOnlyList<CommandedActivity> Finished, CloudCover CloudsFlownUnder);
}
