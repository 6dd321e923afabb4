using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>Stations, targets with their outcomes, and ground tracks, as GeoJSON (RFC 7946).</summary>
public static class GeoJsonExport
{
    public static void Write(Stream stream, FleetFlight fleet, Schedule schedule)
    {
        var images = fleet.Activities.Where(fleet.ServesPresentOrder).ToLookup(image => image.Site.Id, image => image.Activity);
        var reasons = schedule.Unscheduled.ToLookup(target => target.Target);
        var stations = fleet.Mission.Stations.Select(station =>
            Feature(Point(station), new { Kind = "station", station.Id, station.Name, station.Antennas }));
        var targets = fleet.Mission.Targets.Select(target =>
            Feature(Point(target), Outcome(target, images[target.Id].FirstOrDefault(), reasons[target.Id].FirstOrDefault())));
        var tracks = fleet.Satellites.Select(flight => Feature(
            new { Type = "MultiLineString", Coordinates = GroundTrack.LinesOf(flight) },
            new { Kind = "track", flight.Satellite.Id, flight.Satellite.Name }));
        JsonSerializer.Serialize(
            stream, new { Type = "FeatureCollection", Features = stations.Concat(targets).Concat(tracks) }, OrbitflowJson.Compact);
    }

    private static object Feature(object geometry, object properties) =>
        new { Type = "Feature", Geometry = geometry, Properties = properties };

    private static object Point(Site site) => new { Type = "Point", Coordinates = new[] { Math.IEEERemainder(site.Lon, 360), site.Lat } };

    private static object Outcome(Target target, Activity? image, UnscheduledTarget? unscheduled) => new
    {
        Kind = "target",
        target.Id,
        target.Name,
        target.Score,
        Outcome = image is null ? unscheduled?.Reason ?? "unscheduled" : image.DeliveredAt is null ? "on-board" : "delivered",
        unscheduled?.Detail,
        image?.Satellite,
        image?.Start,
        image?.DeliveredAt,
    };
}
