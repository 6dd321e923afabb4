using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Search;

/// <summary>
/// A replan must answer its event even if a pin can no longer hold, so it sets that pin aside. So does any plan with a pin that waits
/// for a later horizon. A new pin that could not hold even with nothing in its way is a mistake, and is refused.
/// </summary>
internal static class PinSuspension
{
    private const string Waits = "it waits for a later horizon";

    /// <summary>
    /// Also gives up the stereo sets that are half taken and cannot be finished, and the required tasks that cannot be done.
    /// </summary>
    /// <exception cref="MissionRefusedException">Pins clash, and none of them may be set aside.</exception>
    public static (SearchContext Context, IReadOnlyList<SuspendedPin> Pins, IReadOnlyList<SuspendedTask> Tasks) Begin(
        SolveRequest request, SolverParameters parameters, SolveControl control)
    {
        var mission = request.Mission;
        List<SuspendedPin> suspended =
            [.. mission.Pinned.Distinct().Where(pin => pin.Start is not null && pin.IsForLater(mission))
                .Select(pin => new SuspendedPin(pin, Waits))];
        HashSet<int> abandoned = [];
        List<SuspendedTask> tasks = [];
        while (true)
        {
            var asked = WithSuspended(request, [.. suspended.Select(each => each.Pin)]);
            var context = new SearchContext(asked, abandoned, parameters, control);
            var problem = context.Problem;
            var implied = (context.Clash?.Pins ?? []).Where(pin => pin.Rule is null).Select(pin => problem.Requests[pin.Requests[0]])
                .ToList();
            var hopeless = TasksToGiveUp(context.Clash, [.. implied.OfType<TaskRequest>()], problem);
            tasks.AddRange(hopeless.Select(task => task.Period.Suspended(WhyNotDone(task, problem))));
            var givenUp = implied.OfType<StereoRequest>().Concat(problem.Requests.Stereo.Where(stereo => stereo.IsSpoilt))
                .Concat<Request>(hopeless).Select(each => each.Index).ToList();
            if (givenUp.Count > 0)
            {
                abandoned = [.. abandoned, .. givenUp];
                continue;
            }

            if (context.Clash is not { } clash)
            {
                return (context, suspended, tasks);
            }

            suspended.AddRange(SetAside(clash, problem, request, parameters, control));
        }
    }

    /// <summary>
    /// Where tasks clash with a pin, it is the pin that gives way. Among themselves, one that was not planned before goes first.
    /// </summary>
    private static List<TaskRequest> TasksToGiveUp(PinClash? clash, List<TaskRequest> tasks, Problem problem) =>
        tasks.Count == 0 || clash!.EachFailsAlone ? tasks
        : clash.Pins.Any(pin => pin.Rule is not null) ? []
        : [tasks.OrderByDescending(task => problem.Images.Of(task.Index).Any(node => problem[node].WasPlanned)).Last()];

    private static string WhyNotDone(TaskRequest task, Problem problem) => problem.Images.Of(task.Index).Count > 0
        ? PinPlacement.NoRoomForTask
        : "every start in its window is past, in the wrong light, forbidden, in an outage or before the satellite's next upload";

    private static List<SuspendedPin> SetAside(
        PinClash clash, Problem problem, SolveRequest request, SolverParameters parameters, SolveControl control)
    {
        var planned = problem.Mission;

        // In a first plan, a pin that cannot hold is more likely a mistake than meant for an order's unstated future.
        var isReplan = request.Basis?.Record is not null;
        List<ActivityRule> rules = [.. clash.Pins.Select(pin => pin.Rule).OfType<ActivityRule>()];
        var waiting = rules.FindAll(pin => pin.IsForLater(planned) || (request.Basis?.IsReplan == true && pin.IsOpenEnded(planned)));
        if (waiting.Count > 0)
        {
            var reason = $"{(clash.EachFailsAlone ? "its order has no opportunity" : "it does not fit")} in this horizon, so {Waits}";
            return [.. (clash.EachFailsAlone ? waiting : [planned.Pinned.Last(waiting.Contains)])
                .Select(pin => new SuspendedPin(pin, reason))];
        }

        var added = isReplan ? rules.Except(request.Basis!.EarlierPins).ToList() : throw Refusal(clash, problem);
        var unhindered = added.Count == 0 ? null : Unhindered(request, clash.EachFailsAlone ? added : rules);
        if (unhindered is not null
            && new SearchContext(unhindered, new HashSet<int>(), parameters, control) is { Clash: { } mistake } alone)
        {
            throw Refusal(mistake, alone.Problem);
        }

        return clash.EachFailsAlone
            ? rules.ConvertAll(pin => new SuspendedPin(pin, WhatBlocks(pin, planned) ?? WhyNoChance(pin, planned)))
            : [new(planned.Pinned.Last(rules.Contains), TasksIn(clash, problem) is [var task, ..]
                ? $"it clashes with the {task}" : "slew, memory, battery or antenna limits now rule it out")];
    }

    private static List<string> TasksIn(PinClash clash, Problem problem) =>
    [
        .. clash.Pins.Where(pin => pin.Rule is null).Select(pin => problem.Requests[pin.Requests[0]]).OfType<TaskRequest>()
            .Select(task => $"required task {task.Period.Task.Id} of {task.Period.Satellite}"),
    ];

    private static MissionRefusedException Refusal(PinClash clash, Problem problem)
    {
        ActivityRule[] pins = [.. clash.Pins.Select(pin => pin.Rule).OfType<ActivityRule>()];
        var described =
            pins.Select(pin => Describe(pin) + (clash.EachFailsAlone && WhatBlocks(pin, problem.Mission) is { } why ? $" ({why})" : ""));
        return new($"{clash.Cause}: {string.Join("; ", described.Concat(TasksIn(clash, problem)))}.") { Pins = pins };
    }

    private static string Describe(ActivityRule pin) =>
        (pin.Task is not null ? $"task {pin.Task}" : pin.Target is null ? $"station {pin.Station}" : $"target {pin.Target}")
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

    /// <summary>Only these pins, with no past and nothing in their way that a later event could lift.</summary>
    private static SolveRequest Unhindered(SolveRequest request, IEnumerable<ActivityRule> pins)
    {
        static Satellite Fresh(Satellite satellite) => satellite with
        {
            Outages = [],
            Reports = [],
            Power = null,
            OnBoard = null,
            InitialMemoryMegabytes = 0,
            ReadyAt = null,
            RecentImaging = null,
            InitialMode = null,
        };

        var mission = request.Mission with
        {
            Satellites = [.. request.Mission.Satellites.Select(Fresh)],
            Stations = [.. request.Mission.Stations.Select(
                station => station with { Outages = [], Booking = null, Bookings = null, Offers = null, Refusals = null })],
            Targets = [.. request.Mission.Targets.Select(order => order with { CancelledAt = null, Imaged = null, Guaranteed = null })],
            Pinned = [.. pins],
            Forbidden = [],
            Zones = null,
            Tasks = request.Mission.Tasks?.Select(task => task with { Score = 0, Done = null, CancelledAt = null }).ToList(),
            Failed = [],
            Rejected = null,
        };
        return new(mission, request.Graphs, request.Settings);
    }

    /// <summary>
    /// What stands in the way of a pin that names its satellite and time, on every antenna. Null if nothing plainly does.
    /// </summary>
    private static string? WhatBlocks(ActivityRule pin, Mission mission)
    {
        if (pin.Start is not { } start || mission.Satellites.FirstOrDefault(each => each.Id == pin.Satellite) is not { } satellite)
        {
            return null;
        }

        var blackouts = new Blackouts(mission, satellite);
        var closed = mission.Stations.FirstOrDefault(each => each.Id == pin.Station) is { } station
            ? Enumerable.Range(1, station.Antennas).Select(antenna => blackouts.ForContact(station, antenna))
            : [pin.Task is { } task ? blackouts.ForTask(task) : blackouts.ForImage(pin.Target!)];
        var causes = closed
            .Select(own => Blackout.FirstHit(own, mission.Horizon.SecondsTo(start), mission.Horizon.SecondsTo(pin.End ?? start))?.Cause)
            .ToList();
        return causes.Contains(null) ? null : string.Join(", and ", causes.Distinct());
    }

    private static string WhyNoChance(ActivityRule pin, Mission mission) =>
        mission.Targets.FirstOrDefault(order => order.Id == pin.Target)?.CancelledAt is not null
            ? "its order is cancelled"
            : "every opportunity for it is past, out of view, forbidden, in a zone or an outage, "
                + "not bookable or before the satellite's next upload";
}
