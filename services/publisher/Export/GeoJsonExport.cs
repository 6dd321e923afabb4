using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>Stations, targets with their outcomes, the footprints of sweeps, ground tracks and zones, as GeoJSON (RFC 7946).</summary>
public static class GeoJsonExport
{
    public static void Write(Stream stream, FleetFlight fleet, Schedule schedule)
    {
        var horizon = fleet.Mission.Horizon;
        var images = fleet.Activities.Where(fleet.ServesPresentOrder).ToLookup(image => image.Site.Id, image => image.Activity);
        var reasons = schedule.Unscheduled.ToLookup(target => target.Target);
        var coverage = AreaCoverages.Of(fleet).ToLookup(each => each.Target, each => (double?)each.Share);
        var stations = fleet.Mission.Stations.Select(station => Feature(
            station.IsRelay ? Track(Propagators.ForRelay(station, horizon.Start), horizon) : Point(station),
            new { Kind = station.IsRelay ? "relay" : "station", station.Id, station.Name, station.Antennas }));
        var targets = fleet.Mission.Targets.Select(target => Feature(
            target.Area is { } area ? Polygons(Footprints.Wound(area)) : Point(target),
            Outcome(target, [.. images[target.Id]], reasons[target.Id].FirstOrDefault(), coverage[target.Id].Average())));
        var underWay = FlownDays.UnderWay(fleet.Mission, schedule).SelectMany(own => own);
        var footprints = underWay.Concat(fleet.Activities).Where(flown => flown.IsSweep).Select(sweep => Feature(
            Polygons(Footprints.Of(sweep, horizon)),
            new
            {
                Kind = "footprint",
                sweep.Activity.Id,
                sweep.Activity.Target,
                sweep.Activity.Satellite,
                sweep.Activity.Start,
                sweep.Activity.End,
                sweep.Activity.RollDeg,
                sweep.Activity.DeliveredAt,
            }));
        var tracks = fleet.Satellites.Select(flight =>
            Feature(Track(flight.Orbit, horizon), new { Kind = "track", flight.Satellite.Id, flight.Satellite.Name }));
        var zones = (fleet.Mission.Zones ?? []).Select(zone => Feature(
            Polygons(Footprints.Wound(zone.Area)), new { Kind = "zone", zone.Id, zone.Bans, zone.Satellites, zone.Start, zone.End }));
        var features = stations.Concat(targets).Concat(footprints).Concat(tracks).Concat(zones);
        JsonSerializer.Serialize(stream, new { Type = "FeatureCollection", Features = features }, OrbitflowJson.Compact);
    }

    private static object Feature(object geometry, object properties) =>
        new { Type = "Feature", Geometry = geometry, Properties = properties };

    private static object Point(Site site) => new { Type = "Point", Coordinates = new[] { Math.IEEERemainder(site.Lon, 360), site.Lat } };

    private static object Polygons(double[][][][] coordinates) => new { Type = "MultiPolygon", Coordinates = coordinates };

    private static object Track(IPropagator orbit, Horizon horizon) =>
        new { Type = "MultiLineString", Coordinates = GroundTrack.LinesOf(orbit, horizon) };

    /// <summary>The satellite and the times are those of its first image.</summary>
    private static object Outcome(Target target, List<Activity> images, UnscheduledTarget? unscheduled, double? covered) => new
    {
        Kind = "target",
        target.Id,
        target.Name,
        target.Score,
        Outcome = unscheduled?.Reason
            ?? (images.Count == 0 ? "unscheduled" : images.Exists(image => image.DeliveredAt is null) ? "on-board" : "delivered"),
        unscheduled?.Detail,
        images.FirstOrDefault()?.Satellite,
        images.FirstOrDefault()?.Start,
        images.FirstOrDefault()?.DeliveredAt,
        Images = images.Count > 1 ? images.Count : (int?)null,
        CoveredShare = target.Area is null ? null : (double?)(covered ?? 0),
    };
}
