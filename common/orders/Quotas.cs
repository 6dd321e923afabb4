using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>How many images each customer with a quota may still have on each UTC day, given some that are taken.</summary>
internal sealed class Quotas
{
    private readonly Dictionary<string, int> limits;
    private readonly Dictionary<string, string> customersByOrder;
    private readonly Dictionary<(string Customer, DateOnly Day), int> used;

    /// <param name="mission">With its customers, and what they used before the horizon.</param>
    /// <param name="taken">Activities in the horizon.</param>
    public Quotas(Mission mission, IEnumerable<Activity> taken)
    {
        limits = (mission.Customers ?? []).Where(each => each.MaxImagesPerDay is not null)
            .ToDictionary(each => each.Id, each => each.MaxImagesPerDay!.Value);
        customersByOrder = (IsEmpty ? [] : mission.Targets).Where(Binds).ToDictionary(order => order.Id, order => order.Customer!);
        used = (mission.QuotaUsed ?? []).CountBy(image => (image.Customer, image.Start.UtcDay())).ToDictionary();
        foreach (var activity in IsEmpty ? [] : taken)
        {
            TryTake(activity);
        }
    }

    public bool IsEmpty => limits.Count == 0;

    public bool Binds(Target order) => order.Customer is { } customer && limits.ContainsKey(customer);

    public int LimitOf(string customer) => limits[customer];

    public int Left(string customer, DateOnly day) => Math.Max(0, limits[customer] - used.GetValueOrDefault((customer, day)));

    /// <summary>Counts an activity. False if it is an image for which its customer's quota had no room.</summary>
    public bool TryTake(Activity activity)
    {
        if (!customersByOrder.TryGetValue(activity.Target ?? "", out var customer))
        {
            return true;
        }

        var key = (customer, activity.Start.UtcDay());
        return (used[key] = used.GetValueOrDefault(key) + 1) <= limits[customer];
    }
}
