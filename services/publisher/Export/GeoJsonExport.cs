using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>Stations, targets with their outcomes, and ground tracks, as GeoJSON (RFC 7946).</summary>
public static class GeoJsonExport
{
    private const double PolarToEquatorialSquared = 0.99330562;

    public static void Write(Stream stream, FleetFlight fleet, Schedule schedule)
    {
        var images = schedule.Activities.ToLookup(activity => activity.Target);
        var reasons = schedule.Unscheduled.ToLookup(target => target.Target);
        var stations = fleet.Mission.Stations.Select(station =>
            Feature(Point(station), new { Kind = "station", station.Id, station.Name, station.Antennas }));
        var targets = fleet.Mission.Targets.Select(target =>
            Feature(Point(target), Outcome(target, images[target.Id].FirstOrDefault(), reasons[target.Id].FirstOrDefault())));
        var tracks = fleet.Satellites.Select(flight => Feature(
            new { Type = "MultiLineString", Coordinates = GroundTrack(flight) },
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

    /// <summary>Cut where it crosses the date line, as the standard asks.</summary>
    private static List<List<double[]>> GroundTrack(SatelliteFlight flight)
    {
        List<List<double[]>> lines = [[]];
        foreach (var place in FixedTrack.Of(flight).Select(point => Below(point.FixedPositionKm)))
        {
            if (lines[^1] is [.., var last] && Math.Abs(place[0] - last[0]) > 180)
            {
                var edge = Math.CopySign(180, last[0]);
                var eastward = place[0] + (2 * edge) - last[0];
                var lat = Math.Round(double.Lerp(last[1], place[1], eastward == 0 ? 0 : (edge - last[0]) / eastward), 3);
                lines[^1].Add([edge, lat]);
                lines.Add([[-edge, lat]]);
            }

            lines[^1].Add(place);
        }

        return lines.FindAll(line => line.Count > 1);
    }

    /// <summary>Longitude and geodetic latitude of the point where the geocentric nadir meets the ellipsoid.</summary>
    private static double[] Below(Vec3 fixedKm) =>
    [
        Math.Round(double.RadiansToDegrees(Math.Atan2(fixedKm.Y, fixedKm.X)), 3),
        Math.Round(double.RadiansToDegrees(Math.Atan2(fixedKm.Z, double.Hypot(fixedKm.X, fixedKm.Y) * PolarToEquatorialSquared)), 3),
    ];
}
