using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>No customer has more images in a UTC day than its quota. What is settled counts first, and breaks no rule.</summary>
internal sealed class QuotaRule() : Rule("quota")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var quotas = new Quotas(fleet.Mission, []);
        foreach (var image in (quotas.IsEmpty ? [] : fleet.Activities).OrderBy(each => (!each.IsSettled, !each.IsFrozen)))
        {
            if (!quotas.TryTake(image.Activity) && image is { IsSettled: false, Site: Target { Customer: { } customer } })
            {
                yield return Broken(image.Activity, $"customer {customer} may have only {quotas.LimitOf(customer)} images that day");
            }
        }
    }
}
