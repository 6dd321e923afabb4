using System.Text.Json.Nodes;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>What a customer may ask for by itself. What its orders are worth is the operator's to say.</summary>
internal static class CustomerTerms
{
    /// <summary>The fields that say what an order is worth, or how hard it is tried for.</summary>
    private static readonly string[] OperatorsFields = ["score", "guaranteed", "halfLifeSeconds", "maxAttempts"];

    /// <param name="entry">An order as it was asked for. It is made the customer's.</param>
    /// <param name="customer">Null for the operator, who may ask for anything.</param>
    /// <param name="mission">With the customer's entry, if it has one.</param>
    public static JsonObject Apply(JsonObject entry, string? customer, Mission mission)
    {
        if (customer is null)
        {
            return entry;
        }

        var tiers = mission.Customers?.FirstOrDefault(each => each.Id == customer)?.Tiers ?? [];
        var refusal = Array.Find(OperatorsFields, field => entry[field] is not null) is { } reserved
            ? $"a customer sets no '{reserved}'; it comes with the tier"
            : entry["customer"] is { } named && $"{named}" != customer ? $"this key orders only for the customer '{customer}'"
            : entry["tier"] is { } tier && !tiers.Contains($"{tier}")
                ? $"the tier '{tier}' is not open to this customer, who has {(tiers.Count == 0 ? "none" : string.Join(", ", tiers))}"
            : null;
        if (refusal is not null)
        {
            throw new StapiException("order_parameters", refusal);
        }

        Array.ForEach(OperatorsFields, field => entry.Remove(field));
        entry["customer"] = customer;
        KeepOperatorsModeShares(entry, mission);
        return entry;
    }

    /// <summary>A customer may choose among the modes of its tier, and each earns the share that the tier gives it.</summary>
    private static void KeepOperatorsModeShares(JsonObject entry, Mission mission)
    {
        var tier = mission.NewTargetTiers?.GetValueOrDefault($"{entry["tier"] ?? mission.NewTargetDefaults?.Tier}");
        if ((tier?.Modes ?? mission.NewTargetDefaults?.Modes) is not { } shares || !entry.Remove("modes", out var asked) || asked is null)
        {
            return;
        }

        var names = asked switch
        {
            JsonObject byName => byName.Select(mode => mode.Key),
            JsonArray list => list.Select(name => $"{name}"),
            _ => [$"{asked}"],
        };
        entry["modes"] = new JsonObject(names.Distinct().Select(name => KeyValuePair.Create<string, JsonNode?>(
            name,
            shares.TryGetValue(name, out var share) ? share
                : throw new StapiException("order_parameters", $"the mode '{name}' is not one of {string.Join(", ", shares.Keys)}"))));
    }
}
