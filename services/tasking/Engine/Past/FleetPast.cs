using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// Brings the flight record up to the clock: the published schedule, as far as it has been flown or can no longer be recalled.
/// </summary>
internal sealed class FleetPast
{
    private readonly Mission mission;
    private readonly Dictionary<string, Target> orders;
    private readonly DateTimeOffset? previousClock;
    private readonly bool hasRolled;

    public FleetPast(MissionInputs inputs, PlanInForce? published, DateTimeOffset clock)
    {
        (mission, Clock, previousClock) = (inputs.Mission, clock, published?.Schedule.Record?.Clock);
        hasRolled = inputs.HasRolled;
        CloudsFlownUnder = new(published?.Mission.Clouds);
        orders = mission.Targets.ToDictionary(target => target.Id);
        Since = Moments.Later(published?.Schedule.Record?.Since, inputs.Span.RecordSince);
        var verdicts = new Verdicts(mission, clock);
        var planned = (published?.Mission.Satellites ?? []).ToDictionary(satellite => satellite.Id);
        Satellites = [.. mission.Satellites.AsParallel().AsOrdered().Select(satellite => new SatellitePast(
            mission,
            published is null ? satellite with { Uplink = null } : satellite, // A first plan counts as on board.
            LogOf(satellite, planned.GetValueOrDefault(satellite.Id), published),
            verdicts,
            clock))];
        while (FirstClash(verdicts) is var (past, contact))
        {
            past.GiveUp(contact, Loss.AntennaGone);
        }

        List<CommandedActivity> finished = [.. published?.Schedule.Record?.Finished ?? []];
        MarkUnpaid(finished);
        finished.AddRange(Satellites.Where(past => past.Record.Opening.At < Since).SelectMany(Forget));
        Finished = finished.FindAll(
            image => PresentOrder(image) is { } order && order.PeriodAt(image.Activity.Start) >= order.PeriodAt(Since));
    }

    public DateTimeOffset Clock { get; }

    public DateTimeOffset Since { get; }

    public CloudCover CloudsFlownUnder { get; }

    /// <summary>In the order of the inputs.</summary>
    public IReadOnlyList<SatellitePast> Satellites { get; }

    /// <summary>The images that have left the record, while the inputs still hold their orders.</summary>
    public IReadOnlyList<CommandedActivity> Finished { get; }

    /// <summary>The order that an image serves, if the inputs still have it.</summary>
    public Target? PresentOrder(CommandedActivity image) =>
        image.Target is { } imaged && orders.GetValueOrDefault(imaged.Id) is { } order && order.IsSameOrderAs(imaged) ? order : null;

    private CommandLog LogOf(Satellite satellite, Satellite? planned, PlanInForce? published)
    {
        if (published is null || (planned is null && published.RecordOf(satellite.Id) is null))
        {
            return CommandLog.Empty(satellite, mission.Horizon.Start);
        }

        var log = CommandLog.Of(planned ?? satellite, published);
        log.Pass(previousClock, Clock);
        log.Remember(planned ?? satellite, satellite, Clock);
        if (Clock <= log.Opening.At && !hasRolled)
        {
            // Nothing has been flown, so the state in which the satellite begins is still the mission's to give.
            log.Opening = Handover.StateOf(satellite, log.Opening.At);
        }

        // An edit of an order still bears on an image that is to come, unless the command itself would have to change.
        for (var index = 0; index < log.Commands.Count; index++)
        {
            var command = log.Commands[index];
            if (command.Activity.Start >= Clock && PresentOrder(command) is { } order
                && order.DurationSeconds == command.Target!.DurationSeconds)
            {
                log.Commands[index] = command with { Target = Snapshots.Of(order) };
            }
        }

        return log;
    }

    /// <summary>
    /// A contact that comes back, as when an upload is lost, may find that its antenna has since been promised to another.
    /// </summary>
    private (SatellitePast Past, Activity Contact)? FirstClash(Verdicts verdicts)
    {
        var frozenUntil = Clock.AddSeconds(mission.Planning.FreezeSeconds);
        var contacts = (
            from past in Satellites
            from command in past.Record.Settled().Concat(past.Open.Where(open => open.Activity.Start < frozenUntil))
            where command.Station is not null
            select (Past: past, Contact: command.AsFlown())).ToList();
        var byAntenna = contacts.ToLookup(each => (each.Contact.Station, each.Contact.Antenna), each => each.Contact);
        foreach (var (past, contact) in contacts.Where(
            each => each.Contact.Start >= Clock && each.Contact.Start < each.Past.Record.SettledUntil))
        {
            var isExpected = past.Log.Expected.Values.Any(known => (known.Station, known.Antenna) == (contact.Station, contact.Antenna)
                && known.Start <= contact.Start && contact.End <= known.End);
            if (!isExpected && verdicts.StationOf(contact) is { } station)
            {
                var setup = TimeSpan.FromSeconds(station.SetupSeconds);
                bool Clashes(Activity other) =>
                    other.Id != contact.Id && other.Start < contact.End + setup && contact.Start < other.End + setup;
                if (station.Shared == true || byAntenna[(contact.Station, contact.Antenna)].Any(Clashes))
                {
                    return (past, contact);
                }
            }
        }

        return null;
    }

    /// <summary>An image earns nothing if its order was taken back too late to recall it, or if another has already served it.</summary>
    private void MarkUnpaid(List<CommandedActivity> finished)
    {
        (string, long) PeriodOf(CommandedActivity image) => (image.Target!.Id, PresentOrder(image)!.PeriodAt(image.Activity.Start));
        var served = finished.Where(image => PresentOrder(image) is not null).Select(PeriodOf).ToHashSet();
        var images = from past in Satellites from image in past.Record.Settled() where image.Target is not null select (past, image);
        var unpaid = new Dictionary<CommandedActivity, string?>(ReferenceEqualityComparer.Instance);
        foreach (var (past, image) in images.OrderBy(each => each.image.Activity.Start))
        {
            var (order, start) = (PresentOrder(image), image.Activity.Start);
            var cameTooLate = past.Satellite.Uplink is not null
                && (start >= Clock || (order?.CancelledAt <= start && !(start < previousClock)));
            unpaid[image] = order is not { CancelledAt: null } && (cameTooLate || image.Unpaid is not null)
                ? image.Unpaid ?? "its order was taken back too late to recall it"
                : order is { Stereo: null, Area: null } && image.Target!.Stereo is null && !served.Add(PeriodOf(image))
                    ? "another image has already served its order"
                : null;
        }

        foreach (var past in Satellites)
        {
            past.Record = past.Record with
            {
                Commands = [.. past.Record.Commands.Select(command =>
                    unpaid.TryGetValue(command, out var why) && why != command.Unpaid ? command with { Unpaid = why } : command)],
            };
        }
    }

    /// <summary>Moves a satellite's opening on to where the record now begins, and gives the images that so leave it.</summary>
    private List<CommandedActivity> Forget(SatellitePast past)
    {
        var handover = new Handover(mission.Planning, past.Satellite, past.Record, Since);
        var record = past.Record;
        var seen = handover.Seen(CloudsFlownUnder);
        bool IsOld(Upload upload) =>
            (record.Commands.LastOrDefault(each => each.Activity.Id == upload.Contact)?.Activity.Start ?? upload.From) < handover.Until;
        var basis = record.Uploads.LastOrDefault(upload => IsOld(upload) && past.Arrived.Contains(upload.Number));
        past.Record = record with
        {
            Opening = handover.State(),
            Commands =
                [.. record.Commands.Where(command => command.Activity.Start >= handover.Until && !(command.RecalledIn <= basis?.Number))],
            Uploads = [.. record.Uploads.Where(upload => !(upload.Number < basis?.Number))
                .Select(upload => upload == basis ? upload with { Contact = null } : upload)],
            Earlier = [.. record.Earlier.Where(era => era.Until > Since)],
        };
        return
        [
            .. handover.Flown.Where(command => command.Target is not null)
                .Select(image => new CommandedActivity
                {
                    Activity = image.Activity,
                    Target = image.Target,
                    Seen = image.Seen ?? seen.GetValueOrDefault(image.Activity.Id),
                }),
        ];
    }
}
