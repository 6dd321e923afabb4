using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A satellite or station as an event's entry gives it.</summary>
/// <param name="Value">The entry, over the mission's defaults or else over what the mission already had.</param>
/// <param name="Fields">The fields that the entry itself gives.</param>
/// <param name="IsComplete">Whether the entry and the defaults alone make a whole one.</param>
public sealed record Definition<T>(T Value, IReadOnlyList<string> Fields, bool IsComplete);

/// <summary>
/// Reads the satellites and stations that events add or change. Both methods throw <see cref="InputException"/> with all the
/// problems that they found, and refuse <c>file</c> entries.
/// </summary>
public static class FleetReader
{
    public static IReadOnlyList<Definition<Satellite>> ReadSatellites(JsonElement list, Mission into, string source)
    {
        var known = into.Satellites.ToDictionary(satellite => satellite.Id);
        return Read(list, source, "satellite", into.NewSatelliteDefaults, known, satellite => satellite.Id, (reading, entries, beneath) =>
        {
            var fleet = new SatelliteList(reading, into.Horizon);
            fleet.Read(entries, beneath);
            return fleet.Satellites;
        });
    }

    public static IReadOnlyList<Definition<Station>> ReadStations(JsonElement list, Mission into, string source)
    {
        var known = into.Stations.ToDictionary(station => station.Id);
        var satellites = Names.Of(into.Satellites);
        return Read(list, source, "station", into.NewStationDefaults, known, station => station.Id, (reading, entries, beneath) =>
            [.. SiteList.Read(reading, SiteKind.Station, entries, beneath, satellites).Cast<Station>()]);
    }

    private static List<Definition<T>> Read<T>(
        JsonElement list,
        string source,
        string kind,
        object? defaults,
        Dictionary<string, T> known,
        Func<T, string> idOf,
        Func<Reading, Node, Node?, List<T>> readEntries)
        where T : class
    {
        var reading = new Reading(limits: null);
        return reading.Finish(() =>
        {
            var (ids, definitions) = (new Names(kind), new List<Definition<T>>());
            var entries = JsonTree.From(list, source, reading.Limits, Tally.OfList($"{kind}s", reading.Limits, source));
            foreach (var entry in reading.Items(entries))
            {
                var old = entry["id"]?.Text?.Trim() is { } id ? known.GetValueOrDefault(id) : null;
                var isComplete = old is null || IsSound(trial => readEntries(trial, Alone(entry), Tree(defaults)));
                string[] given = [.. entry.Children.Select(field => field.Name).OfType<string>()];
                foreach (var value in readEntries(reading, Alone(entry), Tree(isComplete ? defaults : old)))
                {
                    ids.Claim(reading, idOf(value), entry);
                    definitions.Add(new(value, given, isComplete));
                }
            }

            return definitions;
        });

        Node? Tree(object? value) =>
            value is null ? null : JsonTree.From(JsonSerializer.SerializeToElement(value, OrbitflowJson.Compact), source, new());
    }

    private static bool IsSound(Action<Reading> read)
    {
        var trial = new Reading(limits: null);
        trial.Attempt(() => read(trial));
        return !trial.HasProblems;
    }

    /// <summary>A list of this one entry, whose problems are still reported at its place in the event.</summary>
    private static Node Alone(Node entry)
    {
        var list = Node.List(entry.Place);
        list.Add(null, entry.Copy()).StandingFor(entry);
        return list;
    }
}
