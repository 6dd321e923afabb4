using System.Text.Json.Nodes;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>What a customer may ask for by itself. What its orders are worth is the operator's to say.</summary>
internal static class CustomerTerms
{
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
        var refusal = entry["score"] is not null ? "a customer sets no 'score'; it comes with the tier"
            : entry["customer"] is { } named && $"{named}" != customer ? $"this key orders only for the customer '{customer}'"
            : entry["tier"] is { } tier && !tiers.Contains($"{tier}")
                ? $"the tier '{tier}' is not open to this customer, who has {(tiers.Count == 0 ? "none" : string.Join(", ", tiers))}"
            : null;
        entry.Remove("score");
        entry["customer"] = customer;
        return refusal is null ? entry : throw new StapiException("order_parameters", refusal);
    }
}
