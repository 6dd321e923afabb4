using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>Expands a list of zones: each entry is one zone, or a file of polygons.</summary>
internal static class ZoneEntry
{
    private static readonly string[] Known = ["id", "area", "bans", "satellites", "start", "end", "file"];

    public static List<ExclusionZone> ReadAll(Reading reading, Node list, Names satellites)
    {
        List<(Node Record, Node? FileEntry)> records = [];
        foreach (var entry in reading.Items(list).Where(entry => Fields.Of(reading, entry, Known) is not null))
        {
            reading.Attempt(() => records.AddRange(entry["file"] is { } file ? RecordsIn(reading, entry, file) : [(entry, null)]));
        }

        reading.Limits.RequireZones(list.Place, records.Count);
        var ids = new Names("zone");
        foreach (var (record, fileEntry) in records)
        {
            if ((fileEntry is null ? new Fields(reading, record).Require("id") : record["id"]) is { } id && reading.Text(id) is { } text)
            {
                ids.Claim(reading, text, id);
            }
        }

        // Ids are made up only once all the stated ones are known, so that none of those is displaced.
        return
        [
            .. records.Select((each, n) => Read(
                new Fields(reading, each.Record, each.FileEntry),
                each.Record["id"]?.Text ?? ids.Coin(each.Record["name"]?.Text is { Length: > 0 } name ? name : $"zone-{n + 1}"),
                satellites)),
        ];
    }

    private static IEnumerable<(Node, Node?)> RecordsIn(Reading reading, Node entry, Node file)
    {
        foreach (var field in entry.Children.Where(field => field.Name is "id" or "area"))
        {
            reading.Report(field, "cannot stand beside \"file\", as each zone in it needs its own");
        }

        var records = SiteFile.Read(FileEntry.Open(reading, file), SiteKind.Target, countSoFar: 0);
        return records.Find(record => record["area"] is null) is { } point
            ? throw point.Place.Refusal("is a point, and a zone must be a polygon")
            : records.Select(record => (record, (Node?)entry));
    }

    private static ExclusionZone Read(Fields fields, string id, Names satellites)
    {
        var (start, end) = fields.Period();
        return new()
        {
            Id = id,
            Area = (fields.Require("area") is { } area ? AreaEntry.Read(fields.Reading, area) : null) ?? new([]),
            Bans = fields.Choice<ZoneBan>("bans", required: true) ?? default,
            Satellites = fields["satellites"] is null ? null
                : [.. fields.Items("satellites").Select(satellite => satellites.Resolve(fields.Reading, satellite) ?? "")],
            Start = start,
            End = end,
        };
    }
}
