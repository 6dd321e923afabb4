using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>Finds when an order could be taken, past the horizon too, for as long as each orbit can be trusted.</summary>
internal static class OpportunitySearch
{
    /// <summary>By then drag has commonly moved a low satellite tens of seconds along its track.</summary>
    private static readonly TimeSpan LifeOfElements = TimeSpan.FromDays(14);

    /// <summary>An ephemeris ends where its maker's trust does. This only limits the work.</summary>
    private static readonly TimeSpan LongestEphemeris = TimeSpan.FromDays(31);

    /// <returns>In time order, from the mission's clock on.</returns>
    public static List<Opportunity> Find(Mission mission, Target order, int? threads = null, CancellationToken cancel = default)
    {
        var horizon = mission.Horizon;
        var from = Moments.Later(order.Start, mission.Clock ?? horizon.Start);
        var legs = mission.Satellites
            .Where(satellite => satellite.RemovedAt is null && order.Satellites?.Contains(satellite.Id) != false)
            .Select(satellite => (Satellite: satellite, Until: Moments.Earlier(order.End, TrustedUntil(mission, satellite))))
            .Where(each => each.Until > from)
            .SelectMany(each => ModeView.AllOf(each.Satellite, order), (each, way) =>
                new SearchLeg(mission, way.Satellite, way.Order, horizon.SecondsTo(from), horizon.SecondsTo(each.Until), way.Mode, cancel))
            .Where(leg => CameraNeeds.MissingField(leg.Satellite.Camera, leg.Order) is null)
            .AsParallel().WithCancellation(cancel);
        legs = threads is { } most ? legs.WithDegreeOfParallelism(most) : legs;
        var clouds = new CloudCover(order.MaxCloudPercent is null ? null : mission.Clouds);
        var found = order.Area is not null ? [.. legs.SelectMany(leg => AreaPasses.Find(leg, clouds))]
            : order.Stereo is { } stereo ? StereoPasses.Find([.. legs.SelectMany(leg => new PointPasses(leg, clouds).Find())], stereo)
            : legs.SelectMany(leg => new PointPasses(leg, clouds).Find()).Select(pass => pass.Summary).ToList();
        return [.. found.OrderBy(each => each.Start).ThenBy(each => each.Satellites[0], StringComparer.Ordinal)
            .ThenBy(each => each.Mode, StringComparer.Ordinal)];
    }

    /// <summary>Why a search must come back empty whatever the orbits are, if it must.</summary>
    public static string? WhyNoSatelliteCan(Mission mission, Target order)
    {
        var missing = mission.Satellites.Where(satellite => order.Satellites?.Contains(satellite.Id) != false)
            .SelectMany(satellite => ModeView.AllOf(satellite, order))
            .Select(way => CameraNeeds.MissingField(way.Satellite.Camera, way.Order)).Distinct().ToList();
        return missing is [] || missing.Contains(null)
            ? null
            : $"No satellite states the camera.{missing[0]} that this order's limits need.";
    }

    /// <summary>The last moment at which any satellite's orbit is trusted.</summary>
    public static DateTimeOffset TrustedUntil(Mission mission) =>
        mission.Satellites.Select(satellite => TrustedUntil(mission, satellite)).Append(mission.Horizon.End).Max();

    private static DateTimeOffset TrustedUntil(Mission mission, Satellite satellite)
    {
        var now = mission.Clock ?? mission.Horizon.Start;
        var until = satellite.Ephemeris is null
            ? Moments.Earlier(ElementSet.Of(satellite)?.Epoch, now) + LifeOfElements
            : mission.Horizon.At(Propagators.For(satellite, mission.Horizon.Start)
                .SpansWithin(mission.Horizon.SecondsTo(now + LongestEphemeris)).Select(span => span.EndSeconds).LastOrDefault());
        return Moments.Later(until, mission.Horizon.End);
    }
}
