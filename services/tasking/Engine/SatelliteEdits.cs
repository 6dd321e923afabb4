using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

internal static class SatelliteEdits
{
    /// <summary>The new orbit holds for the whole horizon.</summary>
    public static MissionState UpdateOrbit(MissionState state, JsonElement data, DateTimeOffset time)
    {
        var fields = new Fields(data, MissionEditor.DataName, "satellite", "tle", "omm", "kepler", "ephemeris");
        var satellite = fields.Known("satellite", state.Mission.Satellites, each => each.Id);
        var updated = MissionReader.ReadOrbit(data, satellite, MissionEditor.DataName);
        return state.EditedAfter(time, Subject.Orbit).Contains(satellite.Id)
            ? state.Warn(MissionEditor.Overtaken($"the orbit of {satellite.Id}"))
            : state.With(Replace(state.Mission, satellite, updated), new PastEdit(time, Subject.Orbit, satellite.Id));
    }

    public static MissionState Report(MissionState state, JsonElement data, DateTimeOffset time)
    {
        var fields = new Fields(data, MissionEditor.DataName, "satellite", "memoryMegabytes", "batteryWattHours");
        var satellite = fields.Known("satellite", state.Mission.Satellites, each => each.Id);
        var memory = fields.Number("memoryMegabytes", 0, satellite.MemoryMegabytes);
        var battery = fields.Number("batteryWattHours", 0, satellite.Power?.CapacityWattHours ?? double.PositiveInfinity);
        if (memory is null && battery is null)
        {
            throw new EventRejectedException("data must give memoryMegabytes, batteryWattHours or both");
        }

        if (battery is not null && satellite.Power is null)
        {
            (state, battery) = (state.Warn($"{satellite.Id} has no power figures, so its battery reading is not used."), null);
        }

        if (time < state.Mission.Horizon.Start)
        {
            return state.Warn("The report is from before the horizon's start, so it is not used.");
        }

        var sameMoment = satellite.Reports.LastOrDefault(earlier => earlier.Time == time);
        var report = new TelemetryReport(time, memory ?? sameMoment?.MemoryMegabytes, battery ?? sameMoment?.BatteryWattHours);
        var reports = satellite.Reports.Where(other => other.Time != time).Append(report).OrderBy(each => each.Time);
        return (memory ?? battery) is null
            ? state
            : state.With(Replace(state.Mission, satellite, satellite with { Reports = [.. reports] }));
    }

    private static Mission Replace(Mission mission, Satellite old, Satellite replacement) =>
        mission with { Satellites = mission.Satellites.Replace(old, replacement) };
}
