using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Requests;

namespace Orbitflow.Solver.Search;

/// <summary>
/// A replan must answer its event even if a pin can no longer hold, so it sets that pin aside. A new pin that could not hold even
/// with every outage lifted is a mistake, and is refused.
/// </summary>
internal static class PinSuspension
{
    /// <summary>Also gives up the stereo sets that are half taken and cannot be finished.</summary>
    /// <exception cref="MissionRefusedException">Pins clash, and none of them may be set aside.</exception>
    public static (Groundwork Groundwork, IReadOnlyList<SuspendedPin> Suspended) Begin(
        SolveRequest request, SolverParameters parameters, SolveControl control)
    {
        List<SuspendedPin> suspended = [];
        HashSet<string> abandoned = [];
        while (true)
        {
            var asked = WithSuspended(request, [.. suspended.Select(each => each.Pin)]);
            var groundwork = new Groundwork(asked, abandoned, parameters, control);
            var problem = groundwork.Problem;
            var halfTaken = (groundwork.Clash?.Pins ?? []).Where(pin => pin.Rule is null).Select(pin => problem.Requests[pin.Requests[0]]);
            var givenUp = halfTaken.Cast<StereoRequest>().Concat(problem.Requests.Stereo.Where(stereo => stereo.IsSpoilt)).ToList();
            if (givenUp.Count > 0)
            {
                abandoned = [.. abandoned, .. givenUp.Select(stereo => stereo.Order.Id)];
                continue;
            }

            if (groundwork.Clash is not { } clash)
            {
                return (groundwork, suspended);
            }

            List<ActivityRule> rules = [.. clash.Pins.Select(pin => pin.Rule!)];
            var added = rules.Except(request.Basis is { Record: not null } basis ? basis.EarlierPins : throw Refusal(clash)).ToList();
            if (added.Count > 0)
            {
                var unhindered = WithoutOutages(WithPins(request, clash.EachFailsAlone ? added : rules));
                if (new Groundwork(unhindered, abandoned, parameters, control).Clash is { } mistake
                    && mistake.Pins.All(pin => pin.Rule is not null))
                {
                    throw Refusal(mistake);
                }
            }

            suspended.AddRange(clash.EachFailsAlone
                ? rules.Select(pin => new SuspendedPin(pin, WhyNoChance(problem.Mission, pin)))
                : [new(problem.Mission.Pinned.Last(rules.Contains), "slew, memory, battery or antenna limits now rule it out")]);
        }
    }

    private static MissionRefusedException Refusal(PinClash clash)
    {
        ActivityRule[] pins = [.. clash.Pins.Select(pin => pin.Rule!)];
        return new($"{clash.Cause}: {string.Join("; ", pins.Select(Describe))}.") { Pins = pins };
    }

    private static string Describe(ActivityRule pin) =>
        (pin.Target is null ? $"station {pin.Station}" : $"target {pin.Target}")
        + (pin.Satellite is null ? "" : $" by {pin.Satellite}")
        + (pin.Start is { } start ? $" at {OrbitflowJson.FormatTime(start)}" : "");

    private static SolveRequest WithSuspended(SolveRequest request, List<ActivityRule> suspended)
    {
        var mission = request.Mission;
        ActivityRule[] standing = [.. mission.Pinned.Except(suspended)];
        var reserved = suspended.Where(pin => !standing.Any(other => other.Target == pin.Target))
            .Select(pin => Reservations.For(pin, mission, request.FrozenUntil)).OfType<ActivityRule>();
        return suspended.Count == 0
            ? request
            : request with { Mission = mission with { Pinned = standing, Forbidden = [.. mission.Forbidden, .. reserved] } };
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
