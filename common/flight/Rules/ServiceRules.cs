using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>A schedule holds an image of every order that it calls promised.</summary>
internal sealed class GuaranteeRule() : Rule("guarantee")
{
    public static IEnumerable<string> Warnings(FleetFlight fleet) => fleet.Guarantees.Where(each => each.State == GuaranteeState.Broken)
        .Select(each => $"The promise of {Describe(each)} is broken: no way to keep it was found in this horizon. It returns if one is.");

    public static IEnumerable<Guarantee> Unkept(FleetFlight fleet)
    {
        var promised = fleet.Guarantees.Where(each => each.State == GuaranteeState.Promised).ToList();
        var served = from order in promised.Count == 0 ? [] : fleet.Mission.Targets
                     join image in fleet.Activities.Where(fleet.Fulfils) on order.Id equals image.Activity.Target into images
                     from start in images.Select(each => each.Activity).Concat((order.Imaged ?? []).Select(each => each.Image))
                         .Select(each => each.Start)
                     select new Guarantee(order.Id, GuaranteeState.Promised, order.PeriodLabel(order.PeriodAt(start)));
        return promised.Except(served);
    }

    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        Unkept(fleet).Select(each => Broken($"the schedule promises {Describe(each)}, and has no image of it"));

    private static string Describe(Guarantee guarantee) =>
        $"order {guarantee.Target}" + (guarantee.PeriodStart is { } start ? $" for the period from {OrbitflowJson.FormatTime(start)}" : "");
}

/// <summary>A period that has run out of attempts gets no new image.</summary>
internal sealed class AttemptsRule() : Rule("attempts")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var attempts = new Attempts(fleet.Mission.Rejected);
        return fleet.Activities
            .Where(image =>
                !image.IsFrozen && image.Site is Target order && attempts.AreUsedUp(order, order.PeriodAt(image.Activity.Start)))
            .Select(image => Broken(image.Activity, "its order has had as many images rejected as its maxAttempts allows"));
    }
}
