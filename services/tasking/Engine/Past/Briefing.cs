using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What a run is given: the mission as it stands, and the past that its plan must start from.</summary>
internal sealed class Briefing
{
    /// <summary>The rules that an activity on board may come to break without becoming impossible to fly.</summary>
    private static readonly HashSet<string> Limits =
    [
        "elevation", "azimuth", "horizon-mask", "lighting", "off-nadir", "tracking", "forbidden", "time", "satellite", "duration",
        "look-side", "squint", "pass", "local-time", "resolution", "swath", "cloud", "relay", "period",
    ];

    private readonly PlanInForce? published;
    private readonly FleetPast? past;
    private readonly Dictionary<string, SatellitePast> pasts = [];
    private readonly List<CommandedActivity> settled = [];
    private readonly List<CommandedActivity> open = [];

    /// <summary>For a mission that has no clock.</summary>
    public Briefing(Mission mission) => Mission = mission;

    public Briefing(MissionInputs inputs, PlanInForce? published)
    {
        this.published = published;
        if (inputs.Mission.Clock is not { } clock)
        {
            Mission = inputs.Mission;
            return;
        }

        past = new(inputs, published, clock);
        pasts = past.Satellites.ToDictionary(each => each.Satellite.Id);
        var frozenUntil = clock.AddSeconds(inputs.Mission.Planning.FreezeSeconds);
        var horizon = inputs.Mission.Horizon;
        var states = new Dictionary<string, SatelliteState>();
        List<CommandedActivity> behind = [.. past.Finished];
        foreach (var (satellite, state, until) in past.Satellites.AsParallel().AsOrdered()
            .Select(each => HandOver(each, inputs.Mission, frozenUntil, past.CloudsFlownUnder)))
        {
            states[satellite.Satellite.Id] = state;
            behind.AddRange(satellite.Record.Settled().Where(command => command.Activity.Start < until));
            settled.AddRange(
                satellite.Record.Settled().Where(command => command.Activity.Start >= until && command.AsFlown().End <= horizon.End));
            open.AddRange(satellite.Open.Where(command => command.Target is null || past.PresentOrder(command) is not null));
        }

        var removed = inputs.Mission.Satellites.Where(each => each.RemovedAt is not null).Select(each => each.Id).ToHashSet();
        var closed = inputs.Mission.Stations.Where(each => each.RemovedAt is not null).Select(each => each.Id).ToHashSet<string?>();
        open.RemoveAll(command => removed.Contains(command.Activity.Satellite) || closed.Contains(command.Activity.Station));
        Mission = MissionView.Of(inputs, new(states, behind), settled);
        if (published is not null && settled.Exists(image => image.Activity.Start < clock && image.Target?.MindsCloud() == true))
        {
            Mission = Mission with { Clouds = ForecastInForce.Of(published.Mission.Clouds, Mission.Clouds, horizon.Start, clock) };
        }
    }

    public Mission Mission { get; }

    /// <summary>Null if the plan needs none: nothing has been flown, and no satellite must be left anything for the next day.</summary>
    public PlanBasis? Basis()
    {
        if (past is null && Mission.Satellites.All(satellite => satellite is { Power: null, Contact: null }))
        {
            return null;
        }

        var outlook = new Outlook(Mission);
        var inHorizon = settled.ToLookup(command => command.Activity.Satellite);
        var replays = Mission.Satellites.AsParallel().AsOrdered()
            .Select(each => past is null ? null : new SettledFlight(Mission, each, pasts[each.Id], [.. inHorizon[each.Id]], past.Clock))
            .ToList();
        var basis = new PlanBasis
        {
            Satellites = [.. Mission.Satellites.AsParallel().AsOrdered().Select((satellite, index) => new SatelliteBasis
            {
                Settled = replays[index]?.State(),
                NextPassSeconds = outlook.NextPassSeconds(satellite),
                ReserveWattHours = outlook.ReserveWattHours(satellite),
            })],
        };
        if (past is null)
        {
            return basis;
        }

        var (sites, present) = (new RecordedSites(Mission), Mission.Targets.ToDictionary(target => target.Id));
        return basis with
        {
            Record = new()
            {
                Clock = past.Clock,
                Since = past.Since,
                Satellites =
                    [.. past.Satellites.Select(each => each.Record with { Commands = [.. each.Record.Commands.Select(sites.Strip)] })],
                Finished = past.Finished,
            },
            IsReplan = published is not null,
            Settled = [.. settled.Select(Commands.AsFlown)],
            Superseded = [.. settled.Where(each => each.Target is { } imaged && !present[imaged.Id].IsSameOrderAs(imaged))
                .Select(each => each.Activity.Id)],
            Progress = SettledFlight.ProgressOf(replays.OfType<SettledFlight>(), Mission) is [_, ..] progress ? progress : null,
            Open = [.. open.Select(command => command.Activity)],
            Losses = [.. Losses(past.Clock.AddSeconds(Mission.Planning.FreezeSeconds))],
            EarlierPins = published is null ? [] : [.. published.Mission.Pinned.Union(published.KeptBefore(Mission.Pinned))],
            Warnings = [.. Warnings(past.Clock)],
        };
    }

    /// <returns>The satellite's state at the horizon's start, and the moment before which its commands are part of that.</returns>
    private static (SatellitePast Past, SatelliteState State, DateTimeOffset Until) HandOver(
        SatellitePast past, Mission mission, DateTimeOffset frozenUntil, CloudCover clouds)
    {
        var (record, start) = (past.Record, mission.Horizon.Start);
        if (start <= record.Opening.At)
        {
            return (past, record.Opening with { At = start }, start);
        }

        var handover = new Handover(mission.Planning, past.Satellite, record, start);
        var seen = handover.Seen(clouds);
        CommandedActivity WithDelivery(CommandedActivity image) => image with
        {
            Seen = image.Seen ?? seen.GetValueOrDefault(image.Activity.Id),
            Activity = image.Activity with { DeliveredAt = image.Lost is null ? handover.DeliveryOf(image.Activity) : null },
        };

        past.Record = record with { Commands = [.. record.Commands.Select(each => each.Target is null ? each : WithDelivery(each))] };
        var next = record.Settled().Concat(past.Open.Where(command => command.Activity.Start < frozenUntil))
            .Where(command => command.Target is not null || past.Satellite.SteeredAntenna != true)
            .FirstOrDefault(command => command.Activity.Start >= handover.Until);
        return (past, next is null ? handover.State() : handover.StateBefore(next), handover.Until);
    }

    /// <summary>What the published schedule had that is now settled otherwise, or was frozen and has lost its satellite or site.</summary>
    private IEnumerable<FrozenLoss> Losses(DateTimeOffset frozenUntil)
    {
        var standing = settled.Select(Commands.AsFlown).ToDictionary(activity => activity.Id);
        var stillOpen = open.Select(command => command.Activity.Id).ToHashSet();
        var satellites = Mission.Satellites.ToDictionary(satellite => satellite.Id);
        foreach (var old in published?.Schedule.Activities ?? [])
        {
            if (!old.IsAfterHandover(Mission.Horizon, satellites.GetValueOrDefault(old.Satellite))
                || !pasts.TryGetValue(old.Satellite, out var own))
            {
                continue;
            }

            if (standing.TryGetValue(old.Id, out var kept))
            {
                if (kept.End < old.End || kept.Megabytes < old.Megabytes - Slack.Megabytes)
                {
                    var isReported = Mission.Reported?.Any(told => told.Id == old.Id) == true;
                    var why = kept.End < old.End ? "an outage ends it early"
                        : isReported ? "it was reported to have sent less"
                        : "there is less on board to send";
                    yield return new(old, LossOutcome.Cut, why);
                }

                continue;
            }

            var lost = own.Record.Commands.LastOrDefault(command => command.Activity.Id == old.Id)?.Lost;
            if (old.Start < own.Record.SettledUntil || lost == Loss.NeverSent || (old.Start < frozenUntil && !stillOpen.Contains(old.Id)))
            {
                yield return new(old, LossOutcome.Dropped, lost ?? WhyGone(old, own));
            }
        }
    }

    private string WhyGone(Activity old, SatellitePast own) =>
        old.End > Mission.Horizon.End ? "it lies beyond the horizon"
        : own.Satellite is { Uplink: not null, RemovedAt: null } ? "the contact that was to send it up is lost"
        : old.Target is not null && own.Satellite.RemovedAt is null ? "its order has been replaced or taken away"
        : Loss.Removed;

    private IEnumerable<string> Warnings(DateTimeOffset clock)
    {
        var toCome = settled.FindAll(command => command.Activity.Start >= clock);
        var alone = Mission with { Satellites = [.. Mission.Satellites.Select(satellite => satellite with { Power = null })], Pinned = [] };
        var broken = toCome.Count == 0
            ? []
            : ScheduleChecker.Check(alone, [.. toCome.Where(each => each.Unpaid is null).Select(Commands.AsFlown)]).Violations;
        return settled.Where(command => command.Unpaid is not null)
            .Select(command => $"{command.Activity.Describe()} earns nothing: {command.Unpaid}.")
            .Concat(broken.Where(violation => Limits.Contains(violation.Rule)).DistinctBy(violation => violation.Activity)
                .Select(violation => $"It is too late to recall {violation.Message}."));
    }
}
