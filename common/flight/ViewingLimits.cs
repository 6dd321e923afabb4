using Orbitflow.Contracts;
using Orbitflow.Flight.Rules;

namespace Orbitflow.Flight;

/// <summary>Judges a single look by the limits that orders and sensors set, as the checker does.</summary>
public static class ViewingLimits
{
    private static readonly ViewCheck[] Checks =
    [
        new OffNadirRule(), new LookSideRule(), new SquintRule(), new PassRule(), new LocalTimeRule(), new ResolutionRule(),
        new SwathRule(),
    ];

    public static IEnumerable<Violation> BrokenBy(Satellite satellite, Target order, Look look, Horizon horizon) =>
        Checks.Select(check => (Rule: check.RuleName, Fault: check.Fault(satellite, order, look, horizon)))
            .Append((Rule: SunRule.Name, Fault: SunRule.Fault(satellite, look, horizon)))
            .Where(each => each.Fault is not null).Select(each => new Violation(each.Rule, each.Fault!));

    /// <summary>Whether it keeps those limits, and also the place's own on elevation, azimuth and light.</summary>
    public static bool Allow(Satellite satellite, Target order, Look look, SiteView view) =>
        look.ElevationDeg >= order.MinElevationDeg
        && look.ElevationDeg <= order.MaxElevationDeg
        && view.SunElevationDeg(look) is var sunDeg && sunDeg >= order.MinSunElevationDeg && sunDeg <= order.MaxSunElevationDeg
        && AzimuthRule.Fault(order, look) is null && SunRule.Fault(satellite, look, view.Horizon) is null
        && Array.TrueForAll(Checks, check => check.Fault(satellite, order, look, view.Horizon) is null);

    /// <summary>Whether a station, or a relay, has the satellite in view.</summary>
    internal static bool Allow(Station station, Look look) => station.IsRelay
        ? RelayRule.Fault(station, look) is null
        : look.ElevationDeg >= station.MinElevationDeg
            && look.ElevationDeg <= station.MaxElevationDeg
            && AzimuthRule.Fault(station, look) is null
            && !(station.HorizonMask is { Count: > 0 } mask && look.ElevationDeg < HorizonMaskRule.SkylineDeg(mask, look.AzimuthDeg));
}
