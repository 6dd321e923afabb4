using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>Expands a mission's <c>targets</c> or <c>stations</c>: each entry is one site or a file of them.</summary>
internal static class SiteList
{
    public static List<Site> Read(
        Reading reading, SiteKind kind, Node? list, Node? defaults, Names satellites, Names? ids = null, FleetModes? modes = null,
        Tiers? tiers = null)
    {
        ids ??= new(kind.Name);
        var (entries, records) = (reading.Items(list), new List<(Node Record, Node? FileEntry)>());
        foreach (var entry in entries.Where(entry => Fields.Of(reading, entry, kind.EntryFields) is not null))
        {
            if (entry["file"] is not { } file)
            {
                records.Add((entry, null));
                continue;
            }

            var reportsBefore = reading.ReportCount;
            foreach (var field in entry.Children.Where(
                field => field.Name is "id" or "lat" or "lon" or "area" or "tle" or "omm" or "kepler"))
            {
                reading.Report(field, $"cannot stand beside \"file\", as each {kind.Name} in it needs its own");
            }

            reading.Attempt(() => records.AddRange(
                SiteFile.Read(FileEntry.Open(reading, file), kind, countSoFar: records.Count).Select(record => (record, (Node?)entry))));
            ids.Incomplete |= reading.ReportCount > reportsBefore;
        }

        kind.RequireCount(reading.Limits, list?.Place ?? default, records.Count);
        var (reader, sites, unnamed) = (new SiteEntry(satellites, modes), new List<Site>(records.Count), new List<int>());
        foreach (var (record, fileEntry) in records)
        {
            var fields = new Fields(reading, record, fileEntry, defaults);
            fields = tiers?.DefaultsOf(fields) is { } tier ? new(reading, record, fileEntry, tier, defaults) : fields;
            var id = fileEntry is null ? fields.Require("id") : record["id"];
            var site = reader.Read(fields, kind, id is null ? "" : reading.Text(id) ?? "", isFromFile: fileEntry is not null);
            if (id is null)
            {
                unnamed.Add(sites.Count);
            }
            else if (id.Text is not null)
            {
                ids.Claim(reading, site.Id, id);
            }

            sites.Add(site);
        }

        // Ids are made up only once all the stated ones are known, so that none of those is displaced.
        foreach (var index in unnamed)
        {
            sites[index] =
                sites[index] with { Id = ids.Coin(sites[index].Name is { Length: > 0 } name ? name : $"{kind.Name}-{index + 1}") };
        }

        return sites;
    }
}
