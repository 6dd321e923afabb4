using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

internal static class OutageEdits
{
    public static MissionState SwitchStation(MissionState state, JsonElement data, DateTimeOffset time, bool up)
    {
        var fields = new Fields(data, MissionEditor.DataName, "station", "antenna", "start", "end");
        var station = fields.Known("station", state.Mission.Stations, each => each.Id);
        var antenna = fields.Number("antenna", 1, station.Antennas);
        if (antenna % 1 > 0)
        {
            throw fields.Fault("antenna", "must be a whole number");
        }

        var edit = new PastEdit(time, Subject.Station, station.Id, ReadSpan(fields, time) with { Antenna = (int?)antenna }, up);
        var (outages, edits) = new OutageLog(station.Antennas, state.Mission.Horizon.Start).Add(station.Outages, edit, state.History);
        var stations = state.Mission.Stations.Replace(station, station with { Outages = outages });
        return state.With(state.Mission with { Stations = stations }, edits);
    }

    public static MissionState SwitchSatellite(MissionState state, JsonElement data, DateTimeOffset time, bool up)
    {
        var fields = new Fields(data, MissionEditor.DataName, "satellite", "start", "end");
        var satellite = fields.Known("satellite", state.Mission.Satellites, each => each.Id);
        var edit = new PastEdit(time, Subject.Satellite, satellite.Id, ReadSpan(fields, time), up);
        var (outages, edits) = new OutageLog(antennas: 1, state.Mission.Horizon.Start).Add(satellite.Outages, edit, state.History);
        var satellites = state.Mission.Satellites.Replace(satellite, satellite with { Outages = outages });
        return state.With(state.Mission with { Satellites = satellites }, edits);
    }

    private static Outage ReadSpan(Fields fields, DateTimeOffset time)
    {
        var span = new Outage(fields.Time("start") ?? time, fields.Time("end"));
        return span.End <= span.Start
            ? throw fields.Fault("end", $"must be after the start, {OrbitflowJson.FormatTime(span.Start)}")
            : span;
    }
}
