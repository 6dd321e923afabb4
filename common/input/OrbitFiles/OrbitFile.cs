using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>One orbit in a file. It is checked in full, and given to a satellite, only if the filter picks it.</summary>
internal sealed record OrbitRecord(string Id, string? Name, string? Designator, Func<Satellite, Satellite> GiveOrbit);

/// <summary>Reads any file of orbits, telling its kind by its content.</summary>
internal static partial class OrbitFile
{
    private const int MostChoicesListed = 10;

    /// <summary>One satellite for each object that the filter picks, with the hardware of <paramref name="shared"/>.</summary>
    public static List<Satellite> Read(InputFile file, Node? filter, Satellite shared, Horizon horizon)
    {
        var reading = file.Reading;
        if (filter is null && !Workbook.Recognises(file))
        {
            RefuseTooManyBeforeParsing(file);
        }

        var reportsBefore = reading.ReportCount;
        var (records, ids) = (new List<OrbitRecord>(), new HashSet<string>());
        foreach (var record in ReadRecords(file))
        {
            records.Add(record);
            if (filter is null && ids.Add(record.Id))
            {
                reading.Limits.RequireSatellites(file.Place, ids.Count);
            }
        }

        if (records.Count == 0 && reading.ReportCount == reportsBefore)
        {
            throw file.Place.Refusal(
                "holds no orbits that can be read: expected two-line sets, OMM (JSON, CSV, XML or KVN) or OEM (KVN or XML)");
        }

        var objects = (filter is null ? records : Pick(file, records, filter)).GroupBy(record => record.Id).ToList();
        reading.Limits.RequireSatellites(file.Place, objects.Count);
        var (satellites, choices) = (new List<Satellite>(), new List<string>());
        foreach (var versions in objects)
        {
            var read = versions
                .Select(record => record.GiveOrbit(shared with { Id = record.Id, Name = record.Name ?? shared.Name }))
                .ToList();
            satellites.Add(read.Count == 1 || reading.ReportCount > reportsBefore ? read[0] : Nearest(read, horizon, choices));
        }

        foreach (var choice in choices.Take(MostChoicesListed))
        {
            reading.Warn(file.Place, choice);
        }

        if (choices.Count > MostChoicesListed)
        {
            reading.Warn(file.Place, $"{choices.Count - MostChoicesListed} more satellites have several epochs; each took the nearest");
        }

        return satellites;
    }

    /// <summary>OMM as JSON, XML or KVN is parsed whole before its first record, which takes seconds for a huge file.</summary>
    private static void RefuseTooManyBeforeParsing(InputFile file)
    {
        var numbers = new HashSet<string>();
        for (var match = NamedCatalogueNumber().Match(file.Text); match.Success; match = match.NextMatch())
        {
            numbers.Add(match.Groups[1].Value);
            file.Reading.Limits.RequireSatellites(file.Place, numbers.Count);
        }
    }

    [GeneratedRegex("""NORAD_CAT_ID[ ">:=]{1,40}0*([0-9]{1,9})""")]
    private static partial Regex NamedCatalogueNumber();

    private static IEnumerable<OrbitRecord> ReadRecords(InputFile file)
    {
        if (Workbook.Recognises(file))
        {
            return OmmFile.FromTable(file) ?? [];
        }

        return file.FirstMark switch
        {
            _ when file.IsJson => OmmFile.FromJson(file),
            '<' => FromKeywords(file, CcsdsKeywords.FromXml(file)),
            _ when CcsdsKeywords.IsKvn(file) => FromKeywords(file, CcsdsKeywords.FromKvn(file)),
            _ => OmmFile.FromTable(file) ?? TleFile.Read(file),
        };
    }

    private static List<OrbitRecord> FromKeywords(InputFile file, IEnumerable<Keyword> keywords) =>
        keywords.FirstOrDefault(keyword => keyword.StartsMessage) switch
        {
            { Name: "CCSDS_OEM_VERS" } => OemFile.Read(file.Reading, keywords),
            { Name: null or "CCSDS_OMM_VERS" } => OmmFile.FromKeywords(file.Reading, keywords),
            var other =>
                throw other.Place.Refusal("this kind of CCSDS message gives no orbit to plan with; use an OMM or an OEM", other.Name),
        };

    /// <summary>A pattern is a catalogue number, or a name or designator in any case, with * and ? as wildcards.</summary>
    private static IEnumerable<OrbitRecord> Pick(InputFile file, List<OrbitRecord> records, Node filter)
    {
        var (reading, picked) = (file.Reading, new HashSet<string>());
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
            var ids = records.Where(record => record.Id == number || Fits(record.Name) || Fits(record.Designator))
                .Select(record => record.Id).ToList();
            picked.UnionWith(ids);
            if (ids.Count == 0)
            {
                var near = Names.Nearest(pattern, records.Select(record => record.Name).OfType<string>());
                reading.Report(
                    item,
                    $"matches no satellite in {file.Place.File}{(near is null ? "" : $"; did you mean \"{Place.Printable(near)}\"?")}");
            }
        }

        return records.Where(record => picked.Contains(record.Id));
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
