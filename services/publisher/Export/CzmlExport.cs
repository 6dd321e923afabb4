using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>
/// A schedule as CZML, which Cesium plays back. Packets are numbered, since references give meaning to some characters of
/// an id, and have no description, which Cesium would show as HTML.
/// </summary>
public static class CzmlExport
{
    private const double LeastShownSeconds = 10;

    private static readonly object Blue = Colour(86, 180, 233);
    private static readonly object FaintBlue = Colour(86, 180, 233, 110);
    private static readonly object Green = Colour(0, 190, 140);
    private static readonly object Orange = Colour(230, 159, 0);
    private static readonly object White = Colour(255, 255, 255);

    public static void Write(Stream stream, FleetFlight fleet) => Write(stream, fleet, Array.Empty<FlownActivity>().ToLookup(_ => ""));

    internal static void Write(Stream stream, FleetFlight fleet, ILookup<string, FlownActivity> underWay) =>
        JsonSerializer.Serialize(stream, Packets(fleet, underWay), OrbitflowJson.Compact);

    private static IEnumerable<object> Packets(FleetFlight fleet, ILookup<string, FlownActivity> underWay)
    {
        var (mission, horizon) = (fleet.Mission, fleet.Mission.Horizon);
        var clock = new { Interval = Interval(horizon, 0, horizon.DurationSeconds), CurrentTime = horizon.Start, Multiplier = 60 };
        yield return new { Id = "document", Name = mission.Id, Version = "1.0", Clock = clock };

        var imaged = fleet.Activities.Select(flown => flown.Site).OfType<Target>().Select(PlaceOf).ToHashSet();
        var siteIds = new Dictionary<Place, string>();

        // What has been flown may have been for a site that has since moved.
        var sites = mission.Stations.Concat<Site>(mission.Targets)
            .Concat(fleet.Activities.Concat(underWay.SelectMany(own => own)).Select(flown => flown.Site));
        foreach (var site in sites.Where(site => site is not TaskSite).DistinctBy(PlaceOf))
        {
            var id = siteIds[PlaceOf(site)] = $"site-{siteIds.Count}";
            var colour = site is Station ? Green : imaged.Contains(PlaceOf(site)) ? Blue : Orange;
            var (lat, lon) = site is Target { Area: { } area } ? Footprints.MarkOf(area) : (site.Lat, site.Lon);
            yield return site is Station { IsRelay: true } relay
                && FixedTrack.Of(Propagators.ForRelay(relay, horizon.Start), horizon) is [_, ..] track
                ? Satellite(id, relay.Label(), horizon, track, Green)
                : new
                {
                    Id = id,
                    Name = site.Label(),
                    Position = new { CartographicDegrees = new[] { Math.IEEERemainder(lon, 360), lat, site.AltitudeMeters } },
                    Point = new { PixelSize = site is Station ? 10 : 4, Color = colour },
                    Label = site is Station ? Label(site.Label()) : null,
                };
            foreach (var (number, ring) in ((site as Target)?.Area?.Coordinates ?? []).SelectMany(rings => rings).Index())
            {
                yield return Border($"{id}-ring-{number}", site.Label(), ring, colour);
            }
        }

        var zoneRings = (mission.Zones ?? [])
            .SelectMany(zone => zone.Area.Coordinates.SelectMany(rings => rings), (zone, ring) => (zone, ring));
        foreach (var (number, (zone, ring)) in zoneRings.Index())
        {
            yield return Border($"zone-ring-{number}", $"Zone {zone.Id}", ring, White);
        }

        foreach (var (index, flight) in fleet.Satellites.Index())
        {
            var (id, track) = ($"satellite-{index}", FixedTrack.Of(flight.Orbit, horizon));
            if (track.Count > 0)
            {
                yield return Satellite(id, flight.Satellite.Label(), horizon, track, White);
            }

            foreach (var (number, flown) in flight.WithUnderWay(underWay).Index())
            {
                yield return new
                {
                    Id = $"{id}-activity-{number}",
                    Name = flown.Activity.Describe(),
                    Availability =
                        Interval(horizon, flown.StartSeconds, Math.Max(flown.EndSeconds, flown.StartSeconds + LeastShownSeconds)),
                    Position = flown.Site is TaskSite ? new { Reference = $"{id}#position" } : null,
                    Point = flown.Site is TaskSite ? new { PixelSize = 12, Color = Orange } : null,
                    Polyline = flown.Site is TaskSite ? null : new
                    {
                        Positions = new { References = new[] { $"{id}#position", $"{siteIds[PlaceOf(flown.Site)]}#position" } },
                        ArcType = "NONE",
                        Width = 2,
                        Material = Solid(flown.Site is Target ? Blue : Green),
                    },
                };
                if (flown.IsSweep && new Swath(flown, horizon).Outline() is [_, ..] outline)
                {
                    yield return Footprint($"{id}-footprint-{number}", flown, outline, horizon);
                }
            }
        }
    }

    /// <summary>Cesium has no edges that are straight in longitude and latitude, so long ones are drawn in parts.</summary>
    private static object Border(string id, string name, double[][] ring, object colour)
    {
        static IEnumerable<double> Parts(double[] from, double[] to)
        {
            var parts = (int)Math.Ceiling(Math.Max(Math.Abs(to[0] - from[0]), Math.Abs(to[1] - from[1])));
            return Enumerable.Range(0, parts).Select(part => (double)part / parts)
                .SelectMany(share => new[] { double.Lerp(from[0], to[0], share), double.Lerp(from[1], to[1], share), 0 });
        }

        double[] degrees = [.. ring.Zip(ring.Skip(1), Parts).SelectMany(part => part), ring[0][0], ring[0][1], 0];
        var line = new { Positions = new { CartographicDegrees = degrees }, Width = 2, Material = Solid(colour) };
        return new { Id = id, Name = name, Polyline = line };
    }

    /// <summary>Its corners are Earth-fixed vectors, which know no antimeridian and no pole. It stays once it has been swept.</summary>
    private static object Footprint(string id, FlownActivity sweep, IEnumerable<(double LatDeg, double LonDeg)> outline, Horizon horizon)
    {
        var corners = outline.SkipLast(1).Select(corner => Earth.FixedPositionKm(Earth.FixedUp(corner.LatDeg, corner.LonDeg), 0));
        return new
        {
            Id = id,
            Name = sweep.Activity.Describe(),
            Availability = Interval(horizon, sweep.StartSeconds, horizon.DurationSeconds),
            Polygon = new
            {
                Positions = new { Cartesian = corners.SelectMany(km => new[] { Meters(km.X), Meters(km.Y), Meters(km.Z) }) },
                Material = Solid(FaintBlue),
            },
        };
    }

    private static object Solid(object colour) => new { SolidColor = new { Color = colour } };

    /// <summary>A track in several pieces takes a list of intervals, so that nothing is drawn across a hole.</summary>
    private static object Satellite(string id, string name, Horizon horizon, List<TrackPiece> track, object colour)
    {
        var intervals = track.ConvertAll(piece => Interval(horizon, piece.Points[0].Seconds, piece.Points[^1].Seconds));
        return new
        {
            Id = id,
            Name = name,
            Availability = intervals is [var only] ? only : (object)intervals,
            Position = track is [var whole]
                ? Position(horizon, whole, interval: null)
                : track.Zip(intervals, (piece, interval) => Position(horizon, piece, interval)),
            Point = new { PixelSize = 6, Color = colour },
            Label = Label(name),
            Path = new { LeadTime = 0, TrailTime = 600, Width = 1 },
        };
    }

    private static object Position(Horizon horizon, TrackPiece piece, string? interval) => new
    {
        Interval = interval,
        Epoch = horizon.Start,
        ReferenceFrame = "FIXED",
        InterpolationAlgorithm = "LAGRANGE",
        InterpolationDegree = Math.Min(5, piece.Points.Count - 1),
        Cartesian = piece.Points.SelectMany(point =>
            new[] { point.Seconds, Meters(point.FixedPositionKm.X), Meters(point.FixedPositionKm.Y), Meters(point.FixedPositionKm.Z) }),
    };

    private static object Label(string text) =>
        new { Text = text, Font = "12px sans-serif", HorizontalOrigin = "LEFT", PixelOffset = new { Cartesian2 = (int[])[10, 0] } };

    private static object Colour(int red, int green, int blue, int alpha = 255) => new { Rgba = new[] { red, green, blue, alpha } };

    private static double Meters(double kilometers) => Math.Round(kilometers * 1000);

    private static string Interval(Horizon horizon, double startSeconds, double endSeconds) =>
        $"{OrbitflowJson.FormatTime(horizon.At(startSeconds))}/{OrbitflowJson.FormatTime(horizon.At(endSeconds))}";

    private static Place PlaceOf(Site site) => new(site is Station, site.Id, site.Lat, site.Lon);

    private sealed record Place(bool IsStation, string Id, double Lat, double Lon);
}
