using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A mission's <c>tiers</c>: by name, defaults for the orders of that tier. With none defined, a tier is only a label.</summary>
internal sealed class Tiers
{
    private static readonly string[] Known = [.. SiteKind.Target.SharedFields.Except(["tier"])];

    private readonly Dictionary<string, Fields> byName = [];

    /// <param name="reading">Takes the problems.</param>
    /// <param name="tiers">Null if there are none.</param>
    public Tiers(Reading reading, Node? tiers)
    {
        foreach (var tier in tiers is null ? [] : Fields.Of(reading, tiers)?.Own.Children ?? [])
        {
            if (Fields.Of(reading, tier, Known) is { } fields)
            {
                byName[tier.Name!] = fields;
            }
        }
    }

    /// <summary>The defaults of an order's tier. Null if it has none.</summary>
    public Node? DefaultsOf(Fields order) =>
        order["tier"] is { } tier && byName.Count > 0 ? byName.GetValueOrDefault(NameIn(order.Reading, tier))?.Own : null;

    public string NameIn(Reading reading, Node tier)
    {
        var name = reading.Text(tier);
        if (name is not null && byName.Count > 0 && !byName.ContainsKey(name))
        {
            reading.Report(tier, $"is not one of the mission's tiers, which are {Place.Printable(string.Join(", ", byName.Keys))}");
        }

        return name ?? "";
    }

    public Dictionary<string, TargetDefaults>? Resolved(Names satellites) =>
        byName.Count == 0 ? null : byName.ToDictionary(tier => tier.Key, tier => new SiteEntry(satellites).ReadTargetDefaults(tier.Value));
}
