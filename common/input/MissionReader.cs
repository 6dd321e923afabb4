using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A resolved mission, and what its author should know about how it was read.</summary>
public sealed record MissionRead(Mission Mission, IReadOnlyList<string> Warnings);

/// <summary>
/// Reads missions, and the parts of one that events carry. Every method throws <see cref="InputException"/> with all the problems
/// that it found. Only <see cref="ReadFile"/> opens files; the others refuse <c>file</c> entries and name their data <c>source</c>.
/// </summary>
public static class MissionReader
{
    /// <summary>Reads a JSON or YAML mission, and the files that it names.</summary>
    public static MissionRead ReadFile(string path, InputLimits? limits = null)
    {
        var reading = new Reading(limits, Path.GetDirectoryName(path) ?? "");
        var lists = Tally.OfMission(reading.Limits, path);
        var mission = reading.Finish(() => MissionEntry.Read(reading, Document.Parse(InputFile.Open(path, reading), lists)));
        return new(mission, reading.Warnings);
    }

    public static MissionRead ReadInline(JsonElement data, string source, InputLimits? limits = null)
    {
        var reading = new Reading(limits);
        var lists = Tally.OfMission(reading.Limits, source);
        var mission = reading.Finish(() => MissionEntry.Read(reading, JsonTree.From(data, source, reading.Limits, lists)));
        return new(mission, reading.Warnings);
    }

    /// <summary>The targets in the list, with the mission's defaults applied. They are not added to the mission.</summary>
    public static IReadOnlyList<Target> ReadTargets(JsonElement list, Mission into, string source, InputLimits? limits = null) =>
        ReadTargets(list, into, source, warnings: [], limits);

    /// <summary>The same, adding to <paramref name="warnings"/> what their sender should know.</summary>
    public static IReadOnlyList<Target> ReadTargets(
        JsonElement list, Mission into, string source, ICollection<string> warnings, InputLimits? limits)
    {
        var reading = new Reading(limits);
        var targets =
            ReadTargets(reading, () => JsonTree.From(list, source, reading.Limits, Tally.OfList("targets", reading.Limits, source)), into);
        reading.Warnings.ForEach(warnings.Add);
        return targets;
    }

    /// <summary>A forecast as missions hold it, or as Open-Meteo gives it.</summary>
    public static CloudForecast ReadClouds(JsonElement data, string source, InputLimits? limits = null)
    {
        var reading = new Reading(limits);
        return reading.Finish(() => ForecastEntry.Read(reading, JsonTree.From(data, source, reading.Limits)));
    }

    /// <summary>
    /// The satellite with the orbit that <paramref name="data"/> gives in place of its own. The field <c>satellite</c> is ignored.
    /// </summary>
    public static Satellite ReadOrbit(JsonElement data, Satellite into, string source, InputLimits? limits = null)
    {
        var reading = new Reading(limits);
        return reading.Finish(() =>
            Fields.Of(reading, JsonTree.From(data, source, reading.Limits), ["satellite", .. OrbitEntry.Kinds]) is { } fields
                ? OrbitEntry.Read(fields, into)
                : null);
    }

    /// <summary>One entry of <c>pinned</c> or of <c>forbidden</c>, checked against the mission.</summary>
    public static ActivityRule ReadRule(JsonElement data, Mission mission, bool pinned, string source, InputLimits? limits = null)
    {
        var reading = new Reading(limits);
        return reading.Finish(() => new RuleEntry(reading, mission).Read(JsonTree.From(data, source, reading.Limits), pinned));
    }

    /// <summary>Refuses a mission that an event, such as a longer horizon, has taken past a limit.</summary>
    public static void CheckLimits(Mission mission, string source, InputLimits? limits = null) =>
        MissionEntry.RequireFit(new(limits), new(source), mission);

    internal static List<Target> ReadTargets(Reading reading, Func<Node> list, Mission into) => reading.Finish(() =>
    {
        var entries = list();
        var defaults =
            JsonTree.From(JsonSerializer.SerializeToElement(into.NewTargetDefaults ?? new(), OrbitflowJson.Compact), into.Id, new());
        var (satellites, tiers) = (Names.Of(into.Satellites), TiersOf(into, reading));
        var targets = SiteList.Read(reading, SiteKind.Target, entries, defaults, satellites, ids: null, new(into.Satellites), tiers)
            .Cast<Target>().ToList();
        if (!reading.HasProblems)
        {
            MissionEntry.RequireFit(
                reading, entries.Place, into with { Targets = [.. targets.UnionBy(into.Targets, target => target.Id)] });
        }

        return targets;
    });

    /// <summary>The zones in the list. They are not added to the mission.</summary>
    internal static IReadOnlyList<ExclusionZone> ReadZones(JsonElement list, Mission into, string source, List<string> warnings)
    {
        var reading = new Reading(limits: null);
        var zones =
            reading.Finish(() => ZoneEntry.ReadAll(reading, JsonTree.From(list, source, reading.Limits), Names.Of(into.Satellites)));
        warnings.AddRange(reading.Warnings);
        return zones;
    }

    /// <summary>The tasks in the list. They are not added to the mission.</summary>
    internal static IReadOnlyList<SatelliteTask> ReadTasks(JsonElement list, Mission into, string source)
    {
        var reading = new Reading(limits: null);
        return reading.Finish(() => TaskEntry.ReadAll(reading, JsonTree.From(list, source, reading.Limits), Names.Of(into.Satellites)));
    }

    /// <summary>The customers in the list. They are not added to the mission.</summary>
    internal static IReadOnlyList<Customer> ReadCustomers(JsonElement list, Mission into, string source)
    {
        var reading = new Reading(limits: null);
        return reading.Finish(() => CustomerEntry.ReadAll(reading, JsonTree.From(list, source, reading.Limits), TiersOf(into, reading)));
    }

    /// <summary>Each order that the list names, with the fields that its entry gives in place of its own. No default applies.</summary>
    internal static IReadOnlyList<Definition<Target>> ReadChanges(JsonElement list, Mission into, string source)
    {
        var reading = new Reading(limits: null);
        return reading.Finish(() =>
        {
            var entries = JsonTree.From(list, source, reading.Limits, Tally.OfList("targets", reading.Limits, source));
            var changes = OrderChanges.Read(reading, entries, into, TiersOf(into, reading));
            if (!reading.HasProblems)
            {
                var changed = changes.Select(change => change.Value).UnionBy(into.Targets, order => order.Id);
                MissionEntry.RequireFit(reading, entries.Place, into with { Targets = [.. changed] });
            }

            return changes;
        });
    }

    private static Tiers TiersOf(Mission mission, Reading reading) => new(
        reading,
        mission.NewTargetTiers is { } tiers
            ? JsonTree.From(JsonSerializer.SerializeToElement(tiers, OrbitflowJson.Compact), mission.Id, new())
            : null);
}
