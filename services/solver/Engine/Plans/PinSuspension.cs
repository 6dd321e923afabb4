using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>
/// A replan must answer its event even if a pin can no longer hold, so it sets that pin aside. A new pin that could not hold even
/// with every outage lifted is a mistake, and is refused.
/// </summary>
internal static class PinSuspension
{
    /// <exception cref="MissionRefusedException">Pins clash, and none of them may be set aside.</exception>
    public static (SolverRun Run, IReadOnlyList<SuspendedPin> Suspended) Begin(SolveRequest request, SolveControl control)
    {
        List<SuspendedPin> suspended = [];
        while (true)
        {
            var problem = new Problem(WithPins(request, request.Mission.Pinned.Except(suspended.Select(each => each.Pin))));
            try
            {
                return (new(problem, control), suspended);
            }
            catch (MissionRefusedException refusal) when (request.Basis is { Record: not null } basis && refusal.Pins.Count > 0)
            {
                var eachFailsAlone = PinPlacement.WithoutChance(problem).Count > 0;
                var added = refusal.Pins.Except(basis.EarlierPins).ToList();
                if (added.Count > 0)
                {
                    _ = new SolverRun(new(WithoutOutages(WithPins(request, eachFailsAlone ? added : refusal.Pins))), control);
                }

                suspended.AddRange(eachFailsAlone
                    ? refusal.Pins.Select(pin => new SuspendedPin(pin, WhyNoChance(problem.Mission, pin)))
                    : [new(problem.Mission.Pinned.Last(refusal.Pins.Contains), "slew, memory, battery or antenna limits now rule it out")]);
            }
        }
    }

    private static SolveRequest WithPins(SolveRequest request, IEnumerable<ActivityRule> pins) =>
        request.Mission.Pinned.Count == 0 ? request : request with { Mission = request.Mission with { Pinned = [.. pins] } };

    private static SolveRequest WithoutOutages(SolveRequest request) => request with
    {
        Bookings = [],
        Mission = request.Mission with
        {
            Satellites = [.. request.Mission.Satellites.Select(satellite => satellite with { Outages = [] })],
            Stations = [.. request.Mission.Stations.Select(station => station with { Outages = [] })],
        },
    };

    private static string WhyNoChance(Mission mission, ActivityRule pin)
    {
        if (pin.Start is { } start && mission.Satellites.FirstOrDefault(each => each.Id == pin.Satellite) is { } satellite)
        {
            var blackouts = new Blackouts(mission, satellite);
            var station = mission.Stations.FirstOrDefault(each => each.Id == pin.Station);
            var closed = station is null ? blackouts.ForImage(pin.Target!) : blackouts.ForContact(station, antenna: 1);
            if (Blackout.FirstHit(closed, mission.Horizon.SecondsTo(start), mission.Horizon.SecondsTo(pin.End ?? start)) is { } hit)
            {
                return hit.Cause;
            }
        }

        return "every chance of it is past, out of view, forbidden, in an outage or before the satellite can be told";
    }
}
