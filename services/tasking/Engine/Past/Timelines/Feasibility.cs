using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>What a replay shows of a satellite's settled commands: which it cannot carry out, and what its contacts find to send.</summary>
internal static class Feasibility
{
    /// <summary>Below the checker's slack, and above the rounding of a plan's megabytes.</summary>
    public const double ToleranceMegabytes = Slack.Megabytes / 10;

    public static (Activity Activity, LossReason Reason)? FirstImpossible(Timeline timeline, SatelliteFlight flight, Facts facts)
    {
        var overflows = flight.Memory.Changes
            .Where(change => change.Cause is { Site: Target } image
                && change.FromMegabytes + image.StoredMegabytes > change.ToMegabytes + ToleranceMegabytes)
            .Select(change => change.Cause).ToHashSet();
        var unreported = flight.Activities.Where(flown => facts.ReportOf(flown.Activity) is null).ToList();
        var doubted = timeline.Log.Commands.Where(command => command.Fate.Loss == LossReason.NoMemory).Select(image => image.Id)
            .ToHashSet();
        foreach (var flown in unreported)
        {
            // The first edition of the rules let a slew begin in an outage.
            var isToCome = flown.Activity.Start >= facts.Clock;
            var slewsInOutage = flown.TurnsBody && flight.BackInServiceSeconds(flown.StartSeconds) is { } back
                && !flown.CommandedSlew.FitsIn(flown.StartSeconds - back, flown.Satellite)
                && (isToCome || flown.Command!.Rules != 1);
            var reason = slewsInOutage ? LossReason.SlewInOutage
                : isToCome && flown.Looks.Length == 0 ? LossReason.NoOrbit
                : (isToCome || doubted.Contains(flown.Activity.Id)) && overflows.Contains(flown) ? LossReason.NoMemory
                : (LossReason?)null;
            if (reason is not null)
            {
                return (flown.Activity, reason.Value);
            }
        }

        var drawing = unreported.FindAll(flown => flown.Activity.Start >= facts.Clock && flown.Activity.Call != true);
        return FirstToDrain(timeline, flight, drawing, facts) is { } drain ? (drain.Activity, LossReason.NoBattery) : null;
    }

    /// <summary>A contact sends no more than it finds on board. Telemetry alone does not rewrite one that has been flown.</summary>
    public static Timeline WithWhatIsThereToSend(Timeline timeline, SatelliteFlight flight, Facts facts)
    {
        var satellite = timeline.Satellite;
        var unsent = UnsentMegabytes(flight);
        var unsentWithoutTelemetry = satellite.Reports.Count == 0
            ? unsent
            : UnsentMegabytes(timeline.Replay(facts, satellite with { Reports = [], Power = null }));
        return timeline.With(command =>
        {
            var mayYetFindData = !command.Activity.TurnsBody(satellite) && command.AsFlown.End > timeline.SettledUntil;
            if (command is not { IsFlown: true, IsCall: false } || command.Start >= timeline.SettledUntil || mayYetFindData
                || facts.ReportOf(command.Activity) is not null || !unsent.TryGetValue(command.Id, out var lacking))
            {
                return command;
            }

            lacking = command.Start < facts.Clock ? Math.Min(lacking, unsentWithoutTelemetry[command.Id]) : lacking;
            return lacking > ToleranceMegabytes ? command.Sending(command.AsFlown.Megabytes!.Value - lacking) : command;
        });
    }

    /// <summary>The last of these commands before the charge first falls too low, if the charge would be higher without them.</summary>
    private static FlownActivity? FirstToDrain(Timeline timeline, SatelliteFlight flight, List<FlownActivity> toCome, Facts facts)
    {
        if (flight is not { Battery: { } battery, Satellite.Power: { } power } || toCome is not [var first, ..])
        {
            return null;
        }

        var slack = Slack.ShareOfBattery * power.CapacityWattHours / 2;
        var lows = battery.Levels.Where(level => level.Seconds > first.SlewStartSeconds && level.WattHours < power.MinWattHours - slack);
        var ids = toCome.Select(flown => flown.Activity.Id).ToHashSet();
        var without = new Lazy<BatteryLog>(() =>
            (timeline with { Commands = [.. timeline.Commands.Where(command => !ids.Contains(command.Id))] })
                .Replay(facts, timeline.Satellite).Battery!);
        return lows.Where(low => low.WattHours < without.Value.WattHoursAt(low.Seconds) - slack)
            .Select(low => toCome.FindLast(flown => flown.SlewStartSeconds < low.Seconds)).FirstOrDefault();
    }

    private static Dictionary<string, double> UnsentMegabytes(SatelliteFlight flight) => flight.Activities
        .Where(flown => flown.Site is Station).DistinctBy(contact => contact.Activity.Id)
        .ToDictionary(contact => contact.Activity.Id, flight.Memory.UnsentMegabytesOf);
}
