using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A mission's <c>customers</c>, and what they have used of their quotas.</summary>
internal static class CustomerEntry
{
    private static readonly Bounds Quota = Bounds.WholeBetween(0, 1_000_000_000);

    public static List<Customer> ReadAll(Reading reading, Node list, Tiers tiers)
    {
        var (ids, customers) = (new Names("customer"), new List<Customer>());
        foreach (var fields in reading.Items(list).Select(entry => Fields.Of(reading, entry, ["id", "name", "maxImagesPerDay", "tiers"]))
            .OfType<Fields>())
        {
            customers.Add(new()
            {
                Id = fields.RequiredText("id"),
                Name = fields.Text("name"),
                MaxImagesPerDay = (int?)fields.Number("maxImagesPerDay", Quota),
                Tiers = fields["tiers"] is null ? null : [.. fields.Items("tiers").Select(tier => tiers.NameIn(reading, tier))],
            });
            if (fields["id"] is { Text: not null } id)
            {
                ids.Claim(reading, customers[^1].Id, id);
            }
        }

        return customers;
    }

    public static IReadOnlyList<QuotaUse>? ReadUses(Fields mission) => mission["quotaUsed"] is null ? null : mission.Objects(
        "quotaUsed",
        ["customer", "activity", "start"],
        use => new QuotaUse(use.RequiredText("customer"), use.RequiredText("activity"), use.RequiredTime("start")));
}
