using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>Tells the format of a file of orbits by its content. A new format adds a line here.</summary>
internal static class OrbitFormats
{
    public static List<OrbitRecord> Read(InputFile file, Horizon horizon, Tally tally)
    {
        var members = Archive.Of(file) is { IsWorkbook: false } archive && archive.DataEntries() is { Count: > 0 } entries
            ? archive.Unpack(entries)
            : [file];
        return [.. members.SelectMany(member => ReadOne(member, horizon, tally))];
    }

    private static List<OrbitRecord> ReadOne(InputFile file, Horizon horizon, Tally tally)
    {
        var reportsBefore = file.Reading.ReportCount;
        List<OrbitRecord> records = file switch
        {
            _ when Workbook.Recognises(file) => OmmFile.FromTable(file, tally) ?? [],
            { IsJson: true } => OmmFile.FromJson(file, tally),
            { FirstMark: '<' } => FromKeywords(file, CcsdsKeywords.FromXml(file), tally),
            _ when CcsdsKeywords.IsKvn(file) => FromKeywords(file, CcsdsKeywords.FromKvn(file), tally),
            _ when Sp3File.Recognises(file) => Sp3File.Read(file, tally),
            _ when StkFile.Recognises(file) => [StkFile.Read(file, tally)],
            _ when StarlinkFile.Recognises(file) => [StarlinkFile.Read(file, tally)],
            _ when PlanetStatesFile.Recognises(file) => PlanetStatesFile.Read(file, horizon, tally),
            _ => OmmFile.FromTable(file, tally) ?? [.. TleFile.Read(file, tally)],
        };
        return records.Count > 0 || file.Reading.ReportCount > reportsBefore ? records : throw file.Place.Refusal(
            "holds no orbits that can be read: expected two-line sets, OMM, OEM, SP3, an STK or Starlink ephemeris, or Planet's states");
    }

    private static List<OrbitRecord> FromKeywords(InputFile file, IEnumerable<Keyword> keywords, Tally tally) =>
        keywords.FirstOrDefault(keyword => keyword.StartsMessage || keyword.Name == OmmFile.NumberKeyword) switch
        {
            { Name: "CCSDS_OEM_VERS" } => OemFile.Read(file.Reading, keywords, tally),
            { StartsMessage: false } or { Name: "CCSDS_OMM_VERS" } => OmmFile.FromKeywords(file.Reading, keywords, tally),
            var other =>
                throw other.Place.Refusal("this kind of CCSDS message gives no orbit to plan with; use an OMM or an OEM", other.Name),
        };
}
