using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>Moves a satellite's state between its own fields in a mission and a <see cref="SatelliteState"/>.</summary>
internal static class SatelliteStates
{
    /// <summary>The state that a satellite's own fields give.</summary>
    public static SatelliteState Of(Satellite satellite, DateTimeOffset start) => new()
    {
        At = start,
        MemoryMegabytes = satellite.InitialMemoryMegabytes,
        OnBoard = satellite.OnBoard,
        BatteryWattHours = satellite.Power?.InitialWattHours,
        Pointing = satellite.InitialPointing,
        ReadyAt = satellite.ReadyAt,
        LastContact = satellite.Contact?.Last,
        RecentImaging = satellite.RecentImaging,
        Attitude = satellite.InitialAttitude,
        Mode = satellite.InitialMode,
    };

    /// <summary>The satellite as it begins in that state, with only the telemetry that the state does not already hold.</summary>
    public static Satellite Apply(Satellite satellite, SatelliteState state)
    {
        bool IsLater(TelemetryReport report) => state.ReadyAt >= state.At ? report.Time > state.ReadyAt : report.Time >= state.At;
        if (Of(satellite, state.At) == state && satellite.Reports.All(IsLater))
        {
            return satellite;
        }

        return satellite with
        {
            InitialMemoryMegabytes = Math.Clamp(state.MemoryMegabytes, 0, satellite.MemoryMegabytes),
            OnBoard = state.OnBoard,
            InitialPointing = state.Pointing,
            ReadyAt = state.ReadyAt,
            RecentImaging = state.RecentImaging,
            InitialAttitude = state.Attitude,
            InitialMode = state.Mode,
            Contact = satellite.Contact is { } need ? need with { Last = new[] { need.Last, state.LastContact }.Max() } : null,
            Power = satellite.Power is { } power ? power with { InitialWattHours = Within(power, state.BatteryWattHours) } : null,
            Reports = [.. satellite.Reports.Where(IsLater)],
        };

        static double? Within(Power power, double? charge) => charge is { } known ? Math.Clamp(known, 0, power.CapacityWattHours) : null;
    }

    /// <summary>When the last of these flown commands that counts as a health contact ends. Null if none does.</summary>
    public static DateTimeOffset? LastHealthEnd(Satellite satellite, IEnumerable<Command> commands) => commands
        .Where(each => each.Site is Station station && station.ServesHealthOf(satellite)
            && (each.AsFlown.End - each.Start).TotalSeconds >= satellite.Contact!.Seconds - 1e-6)
        .Max(contact => (DateTimeOffset?)contact.AsFlown.End);

    /// <summary>
    /// The attitude in which a flight's last turn leaves the body. Null if it has not left its rest, or has no three axes.
    /// </summary>
    public static CarriedAttitude? LastAttitude(SatelliteFlight flight) =>
        flight.Body?.DepartureAfter(flight.LastTurn()) is { IsAtRest: false } last
            ? new(last.Attitude.ToParts(), flight.Mission.Horizon.At(last.Seconds))
            : null;

    /// <summary>Null unless the last thing that turns a flight's body is an image in a mode.</summary>
    public static CarriedMode? LastMode(SatelliteFlight flight) =>
        flight.LastTurn()?.Activity is not { } last ? flight.Satellite.InitialMode : last.Mode is { } mode ? new(mode, last.End) : null;
}
