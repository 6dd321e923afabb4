using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What comes of one command that its satellite has, by the reports and outages. No other code cuts a contact for those.</summary>
internal static class Execution
{
    /// <param name="command">With the fate that the published schedule gave it.</param>
    /// <param name="satellite">As the inputs have it.</param>
    /// <param name="facts">What the events have said.</param>
    /// <param name="givenUp">Why a replay has shown that it cannot be flown, if one has.</param>
    /// <returns>Its fate, and the moment until which its link worked.</returns>
    public static (Fate Fate, DateTimeOffset WorkedUntil) Of(Command command, Satellite satellite, Facts facts, LossReason? givenUp)
    {
        var activity = command.Activity;
        var flown = new Fate.Flown(activity.End, activity.Megabytes) { Unpaid = (command.Fate as Fate.Flown)?.Unpaid };
        if (facts.ReportOf(activity) is { } report)
        {
            var end = command.AttendedUntil > activity.Start ? command.AttendedUntil.Value : activity.End;
            return (flown with { End = end, Megabytes = report.Megabytes }, end);
        }

        if (satellite.Uplink is null && command.IsAbandoned)
        {
            return (command.Fate, activity.Start);
        }

        var satelliteDownAt = facts.FirstOutageIn(activity, satellite.Outages);
        var station = facts.StationOf(activity);
        (DateTimeOffset? At, LossReason Reason)[] stops =
        [
            (satelliteDownAt, LossReason.SatelliteDown),
            (facts.FirstOutageIn(activity, station?.Outages ?? []), LossReason.StationDown),
            (facts.Grants.ServedUntil(command, station), LossReason.Unbooked),
            (command.AttendedUntil, LossReason.Unattended),
        ];

        // A station goes on calling a satellite that is in safe mode, though no upload can succeed until that is up.
        var awaitsRecovery = command.IsCall && facts.SafeModesOf(satellite).Any(fall => fall.Time <= activity.Start);
        var stop = stops.Skip(awaitsRecovery ? 1 : 0).Where(each => each.At is not null)
            .OrderBy(each => Moments.Later(each.At, activity.Start)).FirstOrDefault();
        var loss = LossFromTheStart(command, satellite, station, facts) ?? givenUp ?? StandingLoss(command, satellite, facts);
        var fate = loss is { } reason ? new Fate.Lost(reason)
            : stop.At is { } stoppedAt ? (Fate?)CutAt(stoppedAt, command, flown, satellite, facts) ?? new Fate.Lost(stop.Reason)
            : flown;
        var workedUntil = loss is null ? stops.Min(each => each.At) ?? activity.End : activity.Start;
        return (fate with { BusyUntil = BusyUntil(command, fate, satellite, satelliteDownAt, facts) }, workedUntil);
    }

    /// <summary>
    /// What is left of a contact ends on the grid, and must still be one that the station could have served. Null if none is.
    /// </summary>
    public static Fate.Flown? CutAt(DateTimeOffset moment, Command contact, Fate.Flown flown, Satellite satellite, Facts facts)
    {
        var step = facts.Mission.Planning.StepSeconds;
        var seconds = Math.Floor(((moment - contact.Start).TotalSeconds / step) + 1e-9) * step;
        if (contact.Site is not Station station || seconds < Math.Max(step, station.MinContactSeconds) - 1e-6)
        {
            return null;
        }

        // Cutting a request short would be a new request, which may be too late.
        var end = new Horizon(contact.Start, contact.Activity.End).At(seconds);
        if (contact.Start >= facts.Clock && facts.StationOf(contact.Activity) is { Booking: not null } present
            && present.BookingOf(contact.Activity with { End = end }) is null)
        {
            return null;
        }

        var carriedMegabytes = Math.Min(satellite.DownlinkMbps, station.DownlinkMbps ?? double.PositiveInfinity) / 8 * seconds;
        return flown with { End = end, Megabytes = carriedMegabytes < flown.Megabytes ? carriedMegabytes : flown.Megabytes };
    }

    private static LossReason? LossFromTheStart(Command command, Satellite satellite, Station? station, Facts facts)
    {
        var (activity, isToCome) = (command.Activity, command.Start >= facts.Clock);
        var isGone = satellite.RemovedAt is not null || (activity.Station is not null && station is not { RemovedAt: null });
        return facts.HasFailed(activity) ? LossReason.Failed
            : isToCome && isGone ? LossReason.Removed
            : isToCome && activity.Antenna > station?.Antennas ? LossReason.AntennaGone
            : null;
    }

    /// <summary>
    /// Once the time of such a loss has passed, only a report can show that the command was flown after all. An image that stayed on board
    /// and was expected to find no room is judged again, since late word may show that there was some. Older records took it off board.
    /// </summary>
    private static LossReason? StandingLoss(Command command, Satellite satellite, Facts facts) => command.Fate.Loss switch
    {
        _ when command.Start >= facts.Clock => null,
        LossReason.NoMemory when satellite.Uplink is not null && command.Rules >= Facts.FirstRulesWithCalls => null,
        LossReason.Removed or LossReason.NoOrbit or LossReason.NoMemory or LossReason.NoBattery => command.Fate.Loss,
        _ => null,
    };

    /// <summary>
    /// A satellite cannot see that its station is not there, so it goes on with a command until it is told, or is itself down.
    /// </summary>
    private static DateTimeOffset? BusyUntil(Command command, Fate fate, Satellite satellite, DateTimeOffset? downAt, Facts facts)
    {
        var flownUntil = (fate as Fate.Flown)?.End;
        var goesOn = flownUntil < command.Activity.End || fate.Loss is LossReason.Failed or LossReason.NoMemory
            or LossReason.StationDown or LossReason.Unattended or LossReason.AntennaGone or LossReason.Removed or LossReason.Unbooked;
        if (!goesOn || command.IsCall || downAt <= command.Start || (satellite.RemovedAt is not null && fate.Loss == LossReason.Removed))
        {
            return null;
        }

        var wasKnown = !(command.Fate is Fate.Flown before && !(before.End <= flownUntil));
        var toldAt = satellite.Uplink is not null ? DateTimeOffset.MaxValue
            : command.Start >= facts.Clock ? null
            : wasKnown ? command.Fate.BusyUntil
            : Moments.Earlier(((Fate.Flown)command.Fate).End, facts.Clock);
        var until = toldAt is { } told ? Moments.Earlier(downAt, Moments.Earlier(told, command.Activity.End)) : (DateTimeOffset?)null;
        return until <= flownUntil || (downAt is not null && until == downAt && flownUntil is not null) ? null : until;
    }
}
