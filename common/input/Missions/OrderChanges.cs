using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>Entries that each change some fields of a known order.</summary>
internal static class OrderChanges
{
    private static readonly string[] Known = [.. SiteKind.Target.EntryFields.Except(["file", "imaged", "cancelledAt", "placedAs"])];

    public static List<Definition<Target>> Read(Reading reading, Node entries, Mission into, Tiers tiers)
    {
        var (orders, ids) = (into.Targets.ToDictionary(order => order.Id), new Names("target"));
        var reader = new SiteEntry(Names.Of(into.Satellites), new(into.Satellites));
        List<Definition<Target>> changes = [];
        foreach (var change in reading.Items(entries).Select(entry => Fields.Of(reading, entry, Known)).OfType<Fields>())
        {
            if (!orders.TryGetValue(change.RequiredText("id"), out var old))
            {
                reading.Report(change["id"] ?? change.Own, "must name an order that this mission has");
                continue;
            }

            ids.Claim(reading, old.Id, change["id"]!);
            _ = tiers.DefaultsOf(change);
            var before = JsonTree.From(JsonSerializer.SerializeToElement(old, OrbitflowJson.Compact), old.Id, new());
            var order = (Target)reader.Read(new(reading, change.Own, before), SiteKind.Target, old.Id);
            if ((order.Area is null) != (old.Area is null) && change.Sound)
            {
                change.Report("area", "cannot turn a point into an area, or an area into a point; place a new order");
            }
            else if (change["widthKm"] is not null && change["area"] is null)
            {
                change.Report("widthKm", "needs the line again, in \"area\", since the mission keeps only its corridor");
            }

            changes.Add(new(order, [.. change.Own.Children.Select(field => field.Name!)], IsComplete: false));
        }

        return changes;
    }
}
