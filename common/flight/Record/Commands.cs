using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>How a flight record is read.</summary>
public static class Commands
{
    /// <summary>The activity as it is flown: cut short, or sending what it really sent.</summary>
    public static Activity AsFlown(this CommandedActivity command) => command.Activity with
    {
        End = command.CutAt ?? command.Activity.End,
        Megabytes = command.Activity.Type != ActivityType.Downlink ? null : command.Megabytes ?? command.Activity.Megabytes,
    };

    /// <summary>The commands that have been flown, or will be whatever a replan decides.</summary>
    public static IEnumerable<CommandedActivity> Settled(this SatelliteRecord record) =>
        record.Commands.Where(command =>
            command.Lost is null && (command.Activity.UnderWaySince ?? command.Activity.Start) < record.SettledUntil);

    /// <summary>Whether two activities are the same command, whenever their data is delivered.</summary>
    public static bool IsSameAs(this Activity one, Activity other) => one with { DeliveredAt = other.DeliveredAt } == other;

    /// <summary>A known id that is added with another place, area or start is a new order. Any other change edits the old one.</summary>
    public static bool IsSameOrderAs(this Target one, Target other) => one.Id == other.Id
        && (one.PlacedAs is null && other.PlacedAs is null ? one.HasPlaceAndStartOf(other) : one.Identity() == other.Identity());

    internal static bool HasPlaceAndStartOf(this Target one, Target other) =>
        one.Lat == other.Lat && Math.IEEERemainder(one.Lon - other.Lon, 360) == 0 && one.Start == other.Start && one.Area == other.Area;

    /// <summary>Whether the activity belongs to the mission's schedule, and not to the state in which the satellite begins it.</summary>
    public static bool IsAfterHandover(this Activity activity, Horizon horizon, Satellite? satellite) =>
        activity.LiesIn(horizon, satellite);

    /// <summary>
    /// Whether a contact is long enough to send a satellite a new plan, at a station that can command and is sure to be there.
    /// </summary>
    public static bool CanCarry(this Activity contact, Uplink uplink, Station? station) =>
        station is { Uplink: not false } && (contact.End - contact.Start).TotalSeconds >= uplink.Seconds - 1e-6
        && (station.Booking is null || station.BookingOf(contact) is not null);

    /// <summary>Whether the satellite has the command, as against lacking it. One that it has may still come to nothing.</summary>
    internal static bool IsOnBoard(this CommandedActivity command) => command.Activity.Call != true && command.Loss().IsOnBoard();

    /// <summary>Whether a schedule's activity is this command as it is flown, or the rest of it after a roll.</summary>
    internal static bool IsFlownAs(this CommandedActivity command, Activity activity) => command.AsFlown() is var whole
        && (activity.UnderWaySince is null || activity.Start == whole.Start
            ? whole.IsSameAs(activity)
            : (whole.UnderWaySince ?? whole.Start, whole.End) == (activity.UnderWaySince, activity.End));

    /// <summary>The parts of settled commands that are carried out for nothing in a horizon. They send and store no data.</summary>
    internal static IEnumerable<(CommandedActivity Command, Activity Activity)> InVain(
        this SatelliteRecord record, Horizon horizon, Satellite satellite) =>
        from command in record.Commands
        where command.BusyUntil is not null && (command.Activity.Start < record.SettledUntil || satellite.Uplink is null)
        let part = command.Activity with { Start = command.CutAt ?? command.Activity.Start, End = command.BusyUntil!.Value }
        where part.TurnsBody(satellite) ? part.IsAfterHandover(horizon, satellite) : part.End > horizon.Start
        select (command, part.Start < horizon.Start ? part with { Start = horizon.Start } : part);
}
