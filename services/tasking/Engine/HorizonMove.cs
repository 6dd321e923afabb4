using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>Rolls a mission on: what the published schedule has flown becomes the initial state, and what lies behind is dropped.</summary>
internal static class HorizonMove
{
    public static MissionState Apply(MissionState state, JsonElement data, DateTimeOffset time, PlanInForce? inForce)
    {
        if (state.EditedAfter(time, Subject.Horizon).Count > 0)
        {
            return state.Warn(MissionEditor.Overtaken("the horizon"));
        }

        var mission = state.Mission;
        var horizon = Read(new(data, MissionEditor.DataName, "start", "end"), mission);

        // Both the new horizon and the stretch to replay must be of a size that can be computed.
        MissionReader.CheckLimits(mission with { Horizon = horizon }, MissionEditor.DataName);
        MissionReader.CheckLimits(
            mission with { Horizon = mission.Horizon with { End = horizon.Start }, Targets = [], Stations = [] }, "the move");
        var moved = horizon.Start == mission.Horizon.Start ? state : CarryOver(state, horizon.Start, inForce);
        return moved.Mission.Pinned.Any(pin => pin.Start >= horizon.End || pin.End > horizon.End)
            ? throw new EventRejectedException("data.end would leave a pinned activity outside the horizon; release it first")
            : new(moved.Mission with { Horizon = horizon }, [.. Recent(moved, horizon.Start), new(time, Subject.Horizon, "")]);
    }

    /// <summary>The start snaps down to the old grid, so that the activities that stay are still on it.</summary>
    private static Horizon Read(Fields fields, Mission mission)
    {
        var start = fields.Time("start") ?? throw fields.Fault("start", "is missing");
        var end = fields.Time("end") ?? throw fields.Fault("end", "is missing");
        if (start < mission.Horizon.Start)
        {
            throw fields.Fault("start", $"must not be before the present start, {OrbitflowJson.FormatTime(mission.Horizon.Start)}");
        }

        var step = mission.Planning.StepSeconds;
        var snapped = mission.Horizon.At(Math.Floor((mission.Horizon.SecondsTo(start) / step) + 1e-9) * step);
        return end > start ? new(snapped, end) : throw fields.Fault("end", "must be after the start");
    }

    private static MissionState CarryOver(MissionState state, DateTimeOffset start, PlanInForce? inForce)
    {
        var mission = state.Mission;
        var fleet = Replay(mission, start, inForce);
        var handovers = fleet.Satellites.Select(flight => new Handover(flight, start)).ToDictionary(handover => handover.Satellite);
        var flown = handovers.Values.SelectMany(handover => handover.Flown).Select(each => each.Activity).ToList();
        var imaged = flown.Select(activity => activity.Target).ToHashSet();
        var stillToImage = fleet.Activities.Select(each => each.Activity).Except(flown).Select(activity => activity.Target).ToHashSet();
        var targets = mission.Targets
            .Where(
                target => !imaged.Contains(target.Id)
                    && !(target.End <= start)
                    && (target.CancelledAt is null || stillToImage.Contains(target.Id)))
            .ToList();
        var kept = targets.Select(target => target.Id).ToHashSet();
        var moved = mission with
        {
            Satellites = [.. mission.Satellites.Select(satellite =>
                handovers[satellite.Id].Into(satellite) with { Outages = Current(satellite.Outages) })],
            Stations =
                [.. mission.Stations.Select(station => station with { Outages = Current([.. station.Outages, .. Occupied(station)]) })],
            Targets = targets,
            Pinned = [.. mission.Pinned.Where(pin => IsKept(pin.Target) && !(pin.Start < start) && !WasFlown(pin))],
            Forbidden = [.. mission.Forbidden.Where(rule => IsKept(rule.Target) && !(rule.End <= start))],
            Failed = [.. mission.Failed.Where(failed => IsKept(failed.Target) && failed.Start >= start)],
        };
        return state.With(moved, mission.Stations.SelectMany(station =>
            Occupied(station).Select(outage => new PastEdit(OutageLog.Fixed, Subject.Station, station.Id, outage))));

        bool IsKept(string? target) => target is null || kept.Contains(target);

        bool WasFlown(ActivityRule pin) =>
            flown.Any(done => done.Station == pin.Station && done.Satellite == pin.Satellite && done.Start == pin.Start);

        List<Outage> Current(IEnumerable<Outage> outages) => [.. outages.Where(outage => !(outage.End <= start))];

        // An antenna stays taken until the contact that it has begun, and its setup, are over.
        IEnumerable<Outage> Occupied(Station station) => flown
            .Where(contact => contact.Station == station.Id)
            .Select(contact => new Outage(start, contact.End.AddSeconds(station.SetupSeconds), contact.Antenna))
            .Where(outage => outage.End > start);
    }

    /// <summary>
    /// Flies the schedule against its own revision, with any later telemetry, and idles on if the new start lies beyond it.
    /// </summary>
    private static FleetFlight Replay(Mission mission, DateTimeOffset start, PlanInForce? inForce)
    {
        var planned = inForce?.Mission ?? mission;
        var reports = mission.Satellites.ToDictionary(satellite => satellite.Id, satellite => satellite.Reports);
        return FleetFlight.Replay(
            planned with
            {
                Horizon = planned.Horizon with { End = start > planned.Horizon.End ? start : planned.Horizon.End },
                Satellites = [.. planned.Satellites.Select(satellite =>
                    satellite with { Reports = [.. satellite.Reports.Union(reports[satellite.Id])] })],
            },
            inForce?.Schedule.Activities ?? []);
    }

    /// <summary>The edits that can still overrule a late event, or that its outages rest on.</summary>
    private static IEnumerable<PastEdit> Recent(MissionState state, DateTimeOffset start) =>
        state.History.GroupBy(edit => (edit.Subject, edit.Id)).SelectMany(edits => edits.Key switch
        {
            (Subject.Station, var id) =>
                new OutageLog(state.Mission.Stations.Single(each => each.Id == id).Antennas, start).Compact([.. edits]),
            (Subject.Satellite, _) => new OutageLog(antennas: 1, start).Compact([.. edits]),
            _ => edits.OrderBy(edit => edit.Time).TakeLast(1).Where(edit => edit.Time >= start || edit.Subject == Subject.Orbit),
        });
}
