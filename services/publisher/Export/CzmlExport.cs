using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>
/// A schedule as CZML, which Cesium plays back. Packets are numbered, since references give meaning to some characters of
/// an id, and have no description, which Cesium would show as HTML.
/// </summary>
public static class CzmlExport
{
    private const double LeastShownSeconds = 10;

    private static readonly object Blue = Colour(86, 180, 233);
    private static readonly object Green = Colour(0, 190, 140);
    private static readonly object Orange = Colour(230, 159, 0);
    private static readonly object White = Colour(255, 255, 255);

    public static void Write(Stream stream, FleetFlight fleet) => JsonSerializer.Serialize(stream, Packets(fleet), OrbitflowJson.Compact);

    private static IEnumerable<object> Packets(FleetFlight fleet)
    {
        var (mission, horizon) = (fleet.Mission, fleet.Mission.Horizon);
        var clock = new { Interval = Interval(horizon, 0, horizon.DurationSeconds), CurrentTime = horizon.Start, Multiplier = 60 };
        yield return new { Id = "document", Name = mission.Id, Version = "1.0", Clock = clock };

        var imaged = fleet.Activities.Select(flown => flown.Site).OfType<Target>().Select(PlaceOf).ToHashSet();
        var siteIds = new Dictionary<Place, string>();

        // What has been flown may have been for a site that has since moved.
        var sites = mission.Stations.Concat<Site>(mission.Targets).Concat(fleet.Activities.Select(flown => flown.Site));
        foreach (var site in sites.DistinctBy(PlaceOf))
        {
            yield return new
            {
                Id = siteIds[PlaceOf(site)] = $"site-{siteIds.Count}",
                Name = site.Label(),
                Position = new { CartographicDegrees = new[] { Math.IEEERemainder(site.Lon, 360), site.Lat, site.AltitudeMeters } },
                Point = site is Station
                    ? new { PixelSize = 10, Color = Green }
                    : new { PixelSize = 4, Color = imaged.Contains(PlaceOf(site)) ? Blue : Orange },
                Label = site is Station ? Label(site.Label()) : null,
            };
        }

        foreach (var (index, flight) in fleet.Satellites.Index())
        {
            var (id, track) = ($"satellite-{index}", FixedTrack.Of(flight));
            if (track.Count > 0)
            {
                yield return Satellite(id, flight, track);
            }

            foreach (var (number, flown) in flight.Activities.Index())
            {
                yield return new
                {
                    Id = $"{id}-activity-{number}",
                    Name = flown.Activity.Describe(),
                    Availability =
                        Interval(horizon, flown.StartSeconds, Math.Max(flown.EndSeconds, flown.StartSeconds + LeastShownSeconds)),
                    Polyline = new
                    {
                        Positions = new { References = new[] { $"{id}#position", $"{siteIds[PlaceOf(flown.Site)]}#position" } },
                        ArcType = "NONE",
                        Width = 2,
                        Material = new { SolidColor = new { Color = flown.Site is Target ? Blue : Green } },
                    },
                };
            }
        }
    }

    /// <summary>A track in several pieces takes a list of intervals, so that nothing is drawn across a hole.</summary>
    private static object Satellite(string id, SatelliteFlight flight, List<TrackPiece> track)
    {
        var horizon = flight.Mission.Horizon;
        var intervals = track.ConvertAll(piece => Interval(horizon, piece.Points[0].Seconds, piece.Points[^1].Seconds));
        return new
        {
            Id = id,
            Name = flight.Satellite.Label(),
            Availability = intervals is [var only] ? only : (object)intervals,
            Position = track is [var whole]
                ? Position(horizon, whole, interval: null)
                : track.Zip(intervals, (piece, interval) => Position(horizon, piece, interval)),
            Point = new { PixelSize = 6, Color = White },
            Label = Label(flight.Satellite.Label()),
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

    private static object Colour(int red, int green, int blue) => new { Rgba = new[] { red, green, blue, 255 } };

    private static double Meters(double kilometers) => Math.Round(kilometers * 1000);

    private static string Interval(Horizon horizon, double startSeconds, double endSeconds) =>
        $"{OrbitflowJson.FormatTime(horizon.At(startSeconds))}/{OrbitflowJson.FormatTime(horizon.At(endSeconds))}";

    private static Place PlaceOf(Site site) => new(site is Station, site.Id, site.Lat, site.Lon);

    private sealed record Place(bool IsStation, string Id, double Lat, double Lon);
}
