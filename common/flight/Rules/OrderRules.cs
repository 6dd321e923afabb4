using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>A period has at most one image, across the fleet. The past may have served another order under the same id.</summary>
internal sealed class OnceRule() : Rule("once")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var firsts = new Dictionary<(string Target, long Period), Activity>();
        foreach (var order in fleet.Mission.Targets)
        {
            foreach (var earlier in order.Imaged ?? [])
            {
                firsts.TryAdd((order.Id, order.PeriodAt(earlier.Image.Start)), earlier.Image);
            }
        }

        var images = fleet.Activities.Where(
            image => fleet.ServesPresentOrder(image) && fleet.PeriodOf(image) is null && image.Command?.Unpaid is null);
        foreach (var image in images.OrderByDescending(image => image.IsSettled))
        {
            var period = (image.Site.Id, ((Target)fleet.Sites.Of(image.Activity)!).PeriodAt(image.Activity.Start));
            if (!firsts.TryAdd(period, image.Activity) && !image.IsSettled)
            {
                yield return Broken(image.Activity, $"it repeats {firsts[period].Describe()}");
            }
        }
    }
}

internal sealed class PeriodRule() : ActivityCheck("period")
{
    protected override string? Fault(Mission mission, FlownActivity activity) =>
        activity.Site is Target order && order.EndOfWindow(order.PeriodAt(activity.Activity.Start)) is { } closes
        && activity.EndSeconds > mission.Horizon.SecondsTo(closes) + Slack.Seconds
            ? $"it ends after its period's window closes, at {OrbitflowJson.FormatTime(closes)}"
            : null;
}

/// <summary>All the views of a set or none.</summary>
internal sealed class StereoRule() : Rule("stereo")
{
    public static IEnumerable<string> Warnings(FleetFlight fleet) =>
        from period in fleet.Orders.OfType<StereoPeriod>()
        from view in period.Images.Except(period.Paid)
        where view.IsFrozen && view.Command?.Unpaid is null
        select $"{view.Activity.Describe()} earns nothing: the rest of its stereo set cannot be taken.";

    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from period in fleet.Orders.OfType<StereoPeriod>()
        where period.Fault is not null
        select Broken(period.Images.First(view => !view.IsFrozen).Activity, period.Fault!);
}

/// <summary>An area is imaged by sweeps, and only an area is.</summary>
internal sealed class SweepRule() : ActivityCheck("sweep")
{
    protected override string? Fault(Mission mission, FlownActivity activity) => (activity.IsSweep, activity.Activity.RollDeg) switch
    {
        (false, not null) => "it has a rollDeg, and only a sweep of an area does",
        (true, null) => "it is of an area, and has no rollDeg",
        (true, _) when SweepLimits.Of(activity.Satellite, mission.Planning) is null =>
            "the satellite's camera states no fieldOfViewDeg or no megabytesPerSecond",
        _ => null,
    };
}

internal sealed class SweepCountRule() : Rule("max-images")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from period in fleet.Orders.OfType<AreaPeriod>()
        let count = period.Earlier.Count() + period.Images.Count(sweep => !sweep.Command.CallsForRetake())
        where count > period.Order.MaxImages && period.Images.Any(sweep => !sweep.IsSettled)
        select Broken(period.Images[^1].Activity, $"its period has {count} sweeps, and the limit is {period.Order.MaxImages}");
}

/// <summary>An image is on the ground by its deadline. One that is frozen, and can no longer be, only warns.</summary>
internal sealed class DeadlineRule() : Rule("deadline")
{
    public static IEnumerable<string> Warnings(SatelliteFlight flight)
    {
        var carried = flight.Satellite.OnBoard?.Any(stored => stored.DueAt is not null) == true;
        var late = carried || flight.Activities.Any(image => image.IsLate) ? flight.Deliveries.Late : [];
        return late.Except(flight.Activities.Where(image => !image.IsFrozen).Select(image => image.Activity))
            .Select(image => $"{image.Describe()} (id {image.Id}) can no longer meet its deadline, and earns nothing.");
    }

    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from flight in fleet.Satellites
        from image in flight.Activities
        where image is { IsLate: true, IsFrozen: false }
        let fate = flight.Deliveries.DeliveredSeconds.TryGetValue(image.Activity.Id, out var seconds)
            ? $"its last byte is sent at {fleet.Mission.Horizon.TimeText(seconds)}"
            : "it stays on board"
        select Broken(image.Activity, $"it is due on the ground by {OrbitflowJson.FormatTime(image.DueAt!.Value)}, but {fate}");
}

/// <summary>No stretch holds more imaging than the sensor can bear.</summary>
internal sealed class DutyRule() : Rule("duty")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        foreach (var flight in fleet.Satellites.Where(flight => flight.Satellite.Duty is not null))
        {
            var (duty, imaging) = (flight.Satellite.Duty!, flight.Imaging());
            foreach (var image in flight.Activities.Where(image => image is { Site: Target, IsSettled: false }))
            {
                var seconds = imaging.Sum(each => each.SecondsWithin(image.EndSeconds - duty.PerSeconds, image.EndSeconds));
                if (seconds > duty.Seconds + Slack.Seconds)
                {
                    yield return Broken(
                        image.Activity, $"it makes {seconds:0.##} s of imaging in {duty.PerSeconds} s, and the limit is {duty.Seconds}");
                }
            }
        }
    }
}
