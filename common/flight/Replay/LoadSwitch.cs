using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>A change in what a satellite draws on top of its idle load.</summary>
/// <param name="Seconds">From the horizon's start.</param>
/// <param name="Watts">Negative when a load ends.</param>
/// <param name="AwayFromRest">1 when something begins that keeps the body from its rest, and -1 when that ends.</param>
/// <param name="IsSettled">Whether no plan can change it.</param>
internal sealed record LoadSwitch(double Seconds, double Watts, int AwayFromRest, bool IsSettled)
{
    /// <summary>In time order.</summary>
    public static Queue<LoadSwitch> AllOf(SatelliteFlight flight)
    {
        var activities = flight.Activities.Concat(flight.InVain)
            .Where(each => each is { Activity.Call: not true, Satellite.Power: not null });
        IEnumerable<LoadSwitch> switches = [.. activities.SelectMany(each => Of(each, flight)), .. AfterTheLastTurn(flight)];
        return new(switches.OrderBy(change => change.Seconds));
    }

    private static IEnumerable<LoadSwitch> Of(FlownActivity activity, SatelliteFlight flight)
    {
        var (power, isSettled) = (activity.Satellite.Power!, activity.IsSettled);
        var slew = activity.IsFrozen || flight.Body is not null ? activity.CommandedSlew : activity.Slew;
        var slewStartSeconds = activity.StartSeconds - slew.DurationSeconds;

        return
        [
            .. slew.Turn switch
            {
                null => [],
                { IsFromRest: true } turn => Of(turn.Departure, power),
                var turn => Between(turn.Departure.Seconds, slewStartSeconds, watts: 0, isSettled),
            },
            .. Between(slewStartSeconds, activity.StartSeconds, power.SlewWatts, isSettled),
            .. Between(activity.StartSeconds, activity.EndSeconds, activity.Watts, isSettled, activity.TurnsBody),
        ];
    }

    private static LoadSwitch[] Of(Departure departure, Power power) =>
        Between(departure.Seconds, departure.RestedSeconds, power.SlewWatts, departure.IsSettled);

    private static LoadSwitch[] AfterTheLastTurn(SatelliteFlight flight)
    {
        if (flight.Body is { } body)
        {
            return body.DepartureAfter(flight.LastTurn()) is { } last ? Of(last, flight.Satellite.Power!) : [];
        }

        // The plan goes on from the schedule's last pointing. The way back to that from a turn made in vain is at most half a turn.
        return flight.InVain.LastOrDefault(each => each.TurnsBody) is { Satellite.Power: { } power } stray
            && !flight.Activities.Any(each => each is { IsFrozen: true, TurnsBody: true } && each.StartSeconds >= stray.EndSeconds)
                ? Between(stray.EndSeconds, stray.EndSeconds + Slew.SecondsToTurn(stray.Satellite, 180), power.SlewWatts, stray.IsSettled)
                : [];
    }

    private static LoadSwitch[] Between(double startSeconds, double endSeconds, double watts, bool isSettled, bool holdsBody = true) =>
        endSeconds <= startSeconds ? []
        : [new(startSeconds, watts, holdsBody ? 1 : 0, isSettled), new(endSeconds, -watts, holdsBody ? -1 : 0, isSettled)];
}
