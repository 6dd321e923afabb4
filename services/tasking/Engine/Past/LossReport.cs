using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>Tells the operator what the events have taken from the published schedule, and what it is too late to put right.</summary>
internal static class LossReport
{
    /// <summary>The rules that an activity on board may come to break without becoming impossible to fly.</summary>
    private static readonly HashSet<string> Limits =
    [
        "elevation", "azimuth", "horizon-mask", "lighting", "off-nadir", "tracking", "forbidden", "time", "satellite", "duration",
        "look-side", "squint", "pass", "local-time", "resolution", "swath", "cloud", "relay", "period", "sun", "mode", "zone",
    ];

    /// <summary>What the published schedule had that a replan could not have changed, and that is now cut or gone.</summary>
    public static IEnumerable<FrozenLoss> Losses(FixedPart part, PlanInForce published, Mission mission, Facts facts)
    {
        var timeline = part.Timeline;
        var satellite = mission.Satellites.FirstOrDefault(each => each.Id == timeline.Satellite.Id);
        var standing = part.Activities.DistinctBy(activity => activity.Id).ToDictionary(activity => activity.Id);
        var fates = timeline.Commands.ToLookup(command => command.Id, command => command.Fate);
        foreach (var old in published.ActivitiesOf(timeline.Satellite.Id).Where(old => old.IsAfterHandover(mission.Horizon, satellite)))
        {
            if (standing.TryGetValue(old.Id, out var kept))
            {
                if (WhyCut(old, kept, timeline, facts) is { } why)
                {
                    yield return new(old, LossOutcome.Cut, why);
                }

                continue;
            }

            var loss = part.Dropped.TryGetValue(old.Id, out var dropped) ? dropped : fates[old.Id].LastOrDefault()?.Loss;
            var wasFixed = old.Start < (old.Call == true ? facts.FrozenUntil : timeline.OpenFrom);
            if (wasFixed || loss == LossReason.NeverSent)
            {
                yield return new(old, LossOutcome.Dropped, loss?.Describe(old) ?? WhyGone(old, timeline, mission));
            }
        }
    }

    public static IEnumerable<string> Warnings(IEnumerable<FixedPart> parts, Mission mission, Facts facts)
    {
        var settled = parts.SelectMany(part => part.Settled).ToLookup(command => ((Fate.Flown)command.Fate).Unpaid);
        List<Activity> toCome = [.. settled[null].Where(command => command.Start >= facts.Clock).Select(command => command.AsFlown)];
        var alone = mission with { Satellites = [.. mission.Satellites.Select(satellite => satellite with { Power = null })], Pinned = [] };
        var broken = toCome.Count == 0 ? [] : ScheduleChecker.ViolationsOf(FleetFlight.Replay(alone, toCome));
        return settled.Where(images => images.Key is not null)
            .SelectMany(images => images.Select(image => $"{image.Activity.Describe()} earns nothing: {images.Key!.Value.Describe()}."))
            .Concat(broken.Where(violation => Limits.Contains(violation.Rule)).DistinctBy(violation => violation.Activity)
                .Select(violation => $"It is too late to recall {violation.Message}."));
    }

    private static string? WhyCut(Activity old, Activity kept, Timeline timeline, Facts facts)
    {
        var isInOutage = (facts.FirstOutageIn(old, timeline.Satellite.Outages)
            ?? facts.FirstOutageIn(old, facts.StationOf(old)?.Outages ?? [])) is not null;
        return kept.Call == true && old.Call != true ? "safe mode erased it, and it stays as a call"
            : kept.End < old.End && isInOutage ? "an outage ends it early"
            : kept.End < old.End && facts.StationOf(old) is { } station && station.BookingOf(kept) is not null
                && station.BookingOf(old) is null
                ? "its booking ends early"
            : kept.End < old.End ? "its end is forbidden, or no longer within the site's limits"
            : !(kept.Megabytes < old.Megabytes - Slack.Megabytes) ? null
            : facts.ReportOf(old) is not null ? "it was reported to have sent less"
            : "there is less on board to send";
    }

    private static string WhyGone(Activity old, Timeline timeline, Mission mission) =>
        old.End > mission.Horizon.End ? LossReason.BeyondHorizon.Describe(old)
        : timeline.Satellite.RemovedAt is not null ? LossReason.Removed.Describe(old)
        : old.Call == true ? "its station can no longer call the satellite then"
        : "the contact that was to send it up is lost";
}
