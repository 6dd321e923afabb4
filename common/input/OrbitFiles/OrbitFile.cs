using System.IO.Enumeration;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>One orbit in a file. It is checked in full, and given to a satellite, only if the filter picks it.</summary>
internal sealed record OrbitRecord(string Id, string? Name, string? Designator, Func<Satellite, Satellite> GiveOrbit);

/// <summary>Makes satellites from any file of orbits.</summary>
internal static class OrbitFile
{
    private const int MostChoicesListed = 10;

    /// <summary>One satellite for each object that the filter picks, with the hardware of <paramref name="shared"/>.</summary>
    public static List<Satellite> Read(InputFile file, Node? filter, Satellite shared, Horizon horizon)
    {
        var reading = file.Reading;
        var reportsBefore = reading.ReportCount;

        // A filter may pick a few from a catalogue of any size.
        var tally = new Tally(count => reading.Limits.RequireSatellites(file.Place, filter is null ? count : 0))
        {
            IdField = OmmFile.NumberKeyword,
        };
        var records = OrbitFormats.Read(file, horizon, tally);
        var picked = new HashSet<OrbitRecord>(filter is null ? records : Pick(file, records, filter), ReferenceEqualityComparer.Instance);
        var numbers = records.GroupBy(record => record.Id).Where(sharing => sharing.Any(picked.Contains)).ToList();
        reading.Limits.RequireSatellites(file.Place, numbers.Count);
        var (satellites, choices) = (new List<Satellite>(), new List<string>());
        foreach (var sharing in numbers)
        {
            var versions = sharing
                .Select(record =>
                    new OrbitVersion(record, record.GiveOrbit(shared with { Id = record.Id, Name = record.Name ?? shared.Name })))
                .ToList();
            if (versions.Count == 1 || reading.ReportCount > reportsBefore)
            {
                satellites.Add(versions[0].Satellite);
                continue;
            }

            var objects = Namesakes.Part(versions);
            if (objects.Count > 1)
            {
                choices.Add($"{objects.Count} satellites share the id {Place.Printable(sharing.Key)}, so each takes its name or its place");
            }

            satellites.AddRange(
                from each in objects
                where each.Versions.Exists(version => picked.Contains(version.Record))
                select OneOf(each.Versions.ConvertAll(version => version.Satellite with { Id = each.Id }), horizon, choices));
        }

        foreach (var choice in choices.Take(MostChoicesListed))
        {
            reading.Warn(file.Place, choice);
        }

        if (choices.Count > MostChoicesListed)
        {
            reading.Warn(file.Place, $"{choices.Count - MostChoicesListed} more ids have several orbits, and were treated alike");
        }

        return satellites;
    }

    /// <summary>A pattern is a catalogue number, or a name or designator in any case, with * and ? as wildcards.</summary>
    private static List<OrbitRecord> Pick(InputFile file, List<OrbitRecord> records, Node filter)
    {
        var (reading, picked) = (file.Reading, new List<OrbitRecord>());
        if (filter is { Kind: NodeKind.List, Children: [] })
        {
            reading.Report(filter, "picks no satellite; leave it out to take them all");
        }

        foreach (var item in filter.Kind == NodeKind.List ? filter.Children : [filter])
        {
            if (reading.Text(item) is not { } pattern)
            {
                continue;
            }

            var number = CatalogueNumber.InDecimal(pattern);
            bool Fits(string? text) => text is not null && FileSystemName.MatchesSimpleExpression(pattern, text);
            var fitting = records.FindAll(record => record.Id == number || Fits(record.Name) || Fits(record.Designator));
            picked.AddRange(fitting);
            if (fitting.Count == 0)
            {
                var near = Names.Nearest(pattern, records.Select(record => record.Name).OfType<string>());
                reading.Report(
                    item,
                    $"matches no satellite in {file.Place.File}{(near is null ? "" : $"; did you mean \"{Place.Printable(near)}\"?")}");
            }
        }

        return picked;
    }

    private static Satellite OneOf(List<Satellite> versions, Horizon horizon, List<string> choices)
    {
        if (versions.Select(version => version.Name).OfType<string>().Distinct().Take(2).ToList() is [var one, var other])
        {
            choices.Add($"took \"{Place.Printable(one)}\" and \"{Place.Printable(other)}\" for one satellite, as they share an id");
        }

        if (versions.Exists(version => version.Ephemeris is not null))
        {
            return versions.FindLast(version => version.Ephemeris is not null)! with
            {
                Ephemeris = new([.. versions.SelectMany(version => version.Ephemeris?.Segments ?? [])]),
            };
        }

        return versions is [var only] ? only : Nearest(versions, horizon, choices);
    }

    private static Satellite Nearest(List<Satellite> versions, Horizon horizon, List<string> choices)
    {
        // Of two sets with one epoch, the later in the file is the correction.
        var middle = horizon.At(horizon.DurationSeconds / 2);
        var nearest = Enumerable.Reverse(versions).MinBy(version => (ElementSet.Of(version)!.Epoch - middle).Duration())!;
        var epoch = OrbitflowJson.FormatTime(ElementSet.Of(nearest)!.Epoch);
        choices.Add($"satellite {nearest.Id} has {versions.Count} element sets; took the epoch nearest the horizon, {epoch}");
        return nearest;
    }
}
