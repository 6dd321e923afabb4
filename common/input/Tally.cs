namespace Orbitflow.Input;

/// <summary>
/// Counts satellites or sites as a reader of any format meets them, before it builds them, and refuses the first one too many.
/// </summary>
/// <param name="require">Throws if a count is over the limit.</param>
internal sealed class Tally(Action<long> require)
{
    private readonly HashSet<string> ids = [];
    private long count;

    /// <summary>In a JSON document, the field whose values are counted in place of the items, as records may share one.</summary>
    public string? IdField { get; init; }

    /// <summary>For the lists that a mission holds inline, by their names.</summary>
    public static Dictionary<string, Tally> OfMission(InputLimits limits, string source) => new()
    {
        ["satellites"] = new(count => limits.RequireSatellites(new(source, Field: "satellites"), count)),
        ["stations"] = new(count => limits.RequireStations(new(source, Field: "stations"), count)),
        ["targets"] = new(count => limits.RequireTargets(new(source, Field: "targets"), count)),
    };

    /// <summary>For a document that is itself one of those lists, as an event gives it.</summary>
    public static Dictionary<string, Tally> OfList(string name, InputLimits limits, string source) =>
        new() { [JsonScout.RootList] = OfMission(limits, source)[name] };

    public void Add() => require(++count);

    /// <summary>Counts an id the first time that it comes.</summary>
    public void Add(string id)
    {
        if (ids.Add(id))
        {
            Add();
        }
    }
}
