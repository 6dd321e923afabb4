using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>Says which of a mission's zones some ground lies in. It is safe to share between threads.</summary>
/// <param name="mission">With its zones.</param>
/// <param name="slackDeg">Ground this near to a zone's edge counts as outside.</param>
internal sealed class ZoneMap(Mission mission, double slackDeg = 0)
{
    /// <summary>The ground track is straight for this long to well within any slack.</summary>
    private const double SampleSeconds = 2;

    private readonly ILookup<ZoneBan, (ExclusionZone Zone, IPreparedGeometry Shape)> byBan = (mission.Zones ?? [])
        .SelectMany(zone => zone.Area.ToPolygons(), (zone, part) => (zone, PreparedGeometryFactory.Prepare(part)))
        .ToLookup(each => each.zone.Bans);

    public bool IsEmpty => byBan.Count == 0;

    /// <summary>The ground zones that hold a place.</summary>
    public ExclusionZone[] Around(double latDeg, double lonDeg) => Meeting(ZoneBan.Ground, [[(latDeg, lonDeg)]]);

    /// <summary>The overflight zones that a satellite is above at some time between two moments.</summary>
    public ExclusionZone[] Under(IPropagator orbit, double startSeconds, double endSeconds) =>
        Meeting(ZoneBan.Overflight, Cells(orbit, startSeconds, endSeconds, rollsDeg: [0]));

    /// <summary>The ground zones that a sweep's footprint meets between two moments.</summary>
    public ExclusionZone[] Swept(IPropagator orbit, double startSeconds, double endSeconds, double rollDeg, double fieldOfViewDeg) =>
        Meeting(ZoneBan.Ground, Cells(
            orbit, startSeconds, endSeconds, [rollDeg - (fieldOfViewDeg / 2), rollDeg, rollDeg + (fieldOfViewDeg / 2)]));

    /// <summary>The first zone that rules an image out. A sweep has a roll.</summary>
    public ExclusionZone? Banning(Satellite satellite, IPropagator orbit, Target order, Horizon image, double? rollDeg)
    {
        var (start, end) = (mission.Horizon.SecondsTo(image.Start), mission.Horizon.SecondsTo(image.End));
        var onGround = rollDeg is { } roll
            ? Swept(orbit, start, end, roll, satellite.Camera?.FieldOfViewDeg ?? 0)
            : Around(order.Lat, order.Lon);
        return onGround.Concat(Under(orbit, start, end)).FirstOrDefault(zone => HoldsFor(zone, satellite, image));
    }

    /// <summary>Whether a zone is in force for a satellite at some moment of an image, its last included.</summary>
    public static bool HoldsFor(ExclusionZone zone, Satellite satellite, Horizon image) =>
        zone.Satellites?.Contains(satellite.Id) != false && !(image.Start >= zone.End) && !(image.End < zone.Start);

    /// <summary>The least convex shape around some places, and its copy a turn away if it reaches past the antimeridian.</summary>
    private static IEnumerable<Geometry> HullsOf((double LatDeg, double LonDeg)[] places)
    {
        var firstDeg = Math.IEEERemainder(places[0].LonDeg, 360);
        var corners =
            Array.ConvertAll(places, place => new Coordinate(firstDeg + Math.IEEERemainder(place.LonDeg - firstDeg, 360), place.LatDeg));
        var hull = GeometryFactory.Default.CreateMultiPointFromCoords(corners).ConvexHull();
        yield return hull;
        if (hull.EnvelopeInternal is not { MinX: >= -180, MaxX: <= 180 })
        {
            yield return AffineTransformation.TranslationInstance(-360 * Math.Sign(firstDeg), 0).Transform(hull);
        }
    }

    private ExclusionZone[] Meeting(ZoneBan ban, IEnumerable<(double LatDeg, double LonDeg)[]> cells)
    {
        if (!byBan.Contains(ban))
        {
            return [];
        }

        var hulls = cells.SelectMany(HullsOf).ToList();
        return [.. byBan[ban].Where(each => hulls.Exists(hull => Meets(each.Shape, hull))).Select(each => each.Zone).Distinct()];
    }

    /// <summary>Only the part of the zone near the hull is shrunk by the slack, because shrinking a whole coastline is slow.</summary>
    private bool Meets(IPreparedGeometry zone, Geometry hull)
    {
        var meets = zone.Intersects(hull);
        if (!meets || slackDeg == 0)
        {
            return meets;
        }

        var around = hull.EnvelopeInternal;
        around.ExpandBy(2 * slackDeg);
        var nearby = hull.Factory.ToGeometry(around);
        return zone.ContainsProperly(nearby)
            || OverlayNGRobust.Overlay(zone.Geometry, nearby, SpatialFunction.Intersection).Buffer(-slackDeg).Intersects(hull);
    }

    /// <summary>The corners of each short stretch of the ground at some rolls. There are none where the orbit does not hold.</summary>
    private IEnumerable<(double LatDeg, double LonDeg)[]> Cells(
        IPropagator orbit, double startSeconds, double endSeconds, double[] rollsDeg)
    {
        (double, double)[] Across(double seconds)
        {
            if (!orbit.TryStateAt(seconds, out var state))
            {
                return [];
            }

            var axes = SatelliteAxes.OfTeme(state, Earth.GmstRadians(mission.Horizon.Start, seconds));
            return Array.ConvertAll(rollsDeg, rollDeg => Earth.PlaceOf(axes.GroundKm(rollDeg)));
        }

        var duration = Math.Clamp(endSeconds - startSeconds, 0, mission.Horizon.DurationSeconds);
        var parts = Math.Max(1, (int)Math.Ceiling(duration / SampleSeconds));
        var before = Across(startSeconds);
        for (var part = 1; part <= parts; part++)
        {
            var after = duration > 0 ? Across(startSeconds + (duration * part / parts)) : [];
            if (before.Length + after.Length > 0)
            {
                yield return [.. before, .. after];
            }

            before = after;
        }
    }
}
