using System.Globalization;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>Expands a mission's <c>satellites</c>: each entry is one satellite, a Walker pattern or a file.</summary>
internal sealed class SatelliteList(Reading reading, Horizon horizon)
{
    private static readonly string[] Known = ["id", "name", "file", "filter", .. SatelliteEntry.SharedFields];

    public List<Satellite> Satellites { get; } = [];
    public Names Ids { get; } = new("satellite");

    public void Read(Node? list, Node? defaults)
    {
        var entries = reading.Items(list);
        if (list is { Kind: NodeKind.List, Children: [] })
        {
            reading.Report(list, "must hold at least one satellite");
        }

        var reportsBefore = reading.ReportCount;
        foreach (var entry in entries.Where(entry => Fields.Of(reading, entry, Known) is not null))
        {
            reading.Attempt(() => ReadEntry(new(reading, entry, defaults)));
        }

        Ids.Incomplete = Satellites.Count == 0 || reading.ReportCount > reportsBefore;
    }

    private void ReadEntry(Fields fields)
    {
        var satellite = SatelliteEntry.Read(fields);
        if (fields["file"] is { } file)
        {
            AddFile(fields, file, satellite);
            return;
        }

        if (fields["filter"] is not null)
        {
            fields.Report("filter", "picks satellites from a file, and this entry names no \"file\"");
        }

        satellite = OrbitEntry.Read(fields, satellite with { Id = fields.RequiredText("id") });
        if (fields.Object("walker", ["satellites", "planes", "phasing"]) is { } walker)
        {
            AddWalker(walker, satellite, fields);
        }
        else if (fields["id"] is { Text: not null } id)
        {
            Add([satellite], id);
        }
    }

    private void AddFile(Fields fields, Node name, Satellite shared)
    {
        foreach (var clash in fields.Own.Children.Where(field => field.Name == "walker" || OrbitEntry.Kinds.Contains(field.Name)))
        {
            reading.Report(clash, "cannot stand beside \"file\", which gives the orbits");
        }

        var found = OrbitFile.Read(FileEntry.Open(reading, name), fields["filter"], shared, horizon);
        if (fields.Text("id") is { } id)
        {
            // An ephemeris has no catalogue number, so its entry may name it.
            if (found is [{ Ephemeris: not null } only])
            {
                Add([only with { Id = id }], fields["id"]!);
                return;
            }

            reading.Warn(fields["id"]!.Place, "is not used: satellites from this file take their ids from it");
        }

        Add(found.ConvertAll(ApartFromEarlierFiles), name);
    }

    /// <summary>Before launch, each satellite's own file may carry the same placeholder.</summary>
    private Satellite ApartFromEarlierFiles(Satellite satellite)
    {
        var isTaken = Namesakes.IsPlaceholder(satellite.Id) && Ids.Contains(satellite.Id);
        return isTaken && satellite.Name is { } name && Satellites.Find(other => other.Id == satellite.Id)?.Name != name
            ? satellite with { Id = name }
            : satellite;
    }

    private void AddWalker(Fields walker, Satellite seed, Fields entry)
    {
        var (total, planes) = ((int)walker.RequiredNumber("satellites", Bounds.Count), (int)walker.RequiredNumber("planes", Bounds.Count));
        var phasing = (int)walker.RequiredNumber("phasing", walker.Sound ? Bounds.WholeBetween(0, total - 1) : Bounds.AnyWhole);
        if (walker.Sound && total % planes != 0)
        {
            walker.Report("planes", string.Create(CultureInfo.InvariantCulture, $"must divide the {total} satellites evenly"));
        }

        if (seed.Kepler is null && entry.Sound)
        {
            entry.Report("walker", "needs \"kepler\" elements for its first satellite");
        }

        if (!walker.Sound || seed.Kepler is not { } first || entry["id"] is not { } id)
        {
            return;
        }

        reading.Limits.RequireSatellites(walker.Own.Place, (long)Satellites.Count + total);
        Add([.. WalkerPattern.Delta(first, total, planes, phasing).Select(member => seed with
        {
            Id = $"{seed.Id}-{member.Plane}-{member.Slot}",
            Name = seed.Name is null ? null : $"{seed.Name} {member.Plane}-{member.Slot}",
            Kepler = member.Elements,
        })], id);
    }

    private void Add(List<Satellite> satellites, Node where)
    {
        reading.Limits.RequireSatellites(where.Place, Satellites.Count + satellites.Count);
        foreach (var satellite in satellites)
        {
            Ids.Claim(reading, satellite.Id, where);
            Satellites.Add(satellite);
        }
    }
}
