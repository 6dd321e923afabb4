using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;
using Orbitflow.Orders;
using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input;

/// <summary>One ring of a file, and the ground inside it.</summary>
/// <param name="Ground">Between -180° and 180°. It is empty if the ring has collapsed to a point or a line.</param>
/// <param name="IsAnticlockwise">As the file draws it.</param>
/// <param name="IsUnwrapped">Whether some edge was taken the short way, across the antimeridian.</param>
internal sealed record Ring(Geometry Ground, bool IsAnticlockwise, bool IsUnwrapped)
{
    /// <summary>Files often stop just short of 180°, so an edge this near to 360° long counts as a whole turn.</summary>
    private const double WholeTurnSlackDeg = 0.01;

    public double SquareDegrees { get; } = Ground.Area;

    /// <summary>Closes the ring if it is open, and refuses it if it crosses itself.</summary>
    public static Ring Of(Corner[] given, Place place)
    {
        var drawn = CoordinateArrays.RemoveRepeatedPoints([.. given.Concat(given.Take(1)).Select(each => new Corner(each.X, each.Y))]);
        if (drawn.Length < 4)
        {
            return new(Polygon.Empty, false, false);
        }

        var path = AreaShapes.Continuous(drawn, keepsEdge: _ => false);
        if (drawn.Zip(drawn.Skip(1)).Any(edge => IsWholeTurn(edge.Second.X - edge.First.X)) && AsOnAFlatMap(drawn, path) is { } flat)
        {
            path = flat;
        }

        if (Math.Abs(path[^1].X - path[0].X) > 361 || CoordinateArrays.Envelope(path).Width > 720)
        {
            throw place.Refusal("has a ring that goes round the world more than once");
        }

        var closed = CoordinateArrays.RemoveRepeatedPoints(AreaShapes.ClosedOverNearerPole(path));
        var (ground, crossing) = GroundIn(closed);
        return crossing is null
            ? new(WithinTheMap(ground), Area.OfRingSigned(closed) < 0, !path.SequenceEqual(drawn))
            : throw Outline.Fault(place, "crosses itself", crossing);
    }

    private static bool IsWholeTurn(double spanDeg) => Math.Abs(Math.Abs(spanDeg) - 360) <= WholeTurnSlackDeg;

    /// <summary>
    /// An edge from 180° to -180° may be a step on the spot, as in Fiji, or run across the whole map, as along the foot of Antarctica.
    /// This gives the second reading if the ring must mean it, and otherwise null.
    /// </summary>
    private static Corner[]? AsOnAFlatMap(Corner[] drawn, Corner[] shortWay)
    {
        var flat = AreaShapes.Continuous(drawn, IsWholeTurn);
        var isMeant = Closes(flat) && HasGround(flat) && (Closes(shortWay) ? !HasGround(shortWay) : FramesItsWholeTurns(drawn));
        return isMeant ? flat : null;

        static bool Closes(Corner[] path) => path[0].Equals2D(path[^1]);
        static bool HasGround(Corner[] path) => GroundIn(CoordinateArrays.RemoveRepeatedPoints(path)) is ({ IsEmpty: false }, null);
    }

    /// <summary>Whether the ring comes down one side of the map to each edge of a whole turn, and goes back up the other.</summary>
    private static bool FramesItsWholeTurns(Corner[] ring)
    {
        var count = ring.Length - 1;
        return Enumerable.Range(0, count).Where(edge => IsWholeTurn(ring[edge + 1].X - ring[edge].X)).All(edge =>
        {
            var (before, from, to, after) = (ring[(edge + count - 1) % count], ring[edge], ring[edge + 1], ring[(edge + 2) % count]);
            return Math.Abs(before.X - from.X) <= WholeTurnSlackDeg && Math.Abs(after.X - to.X) <= WholeTurnSlackDeg
                && (from.Y - before.Y) * (after.Y - to.Y) < 0;
        });
    }

    private static (Geometry Ground, Corner? Crossing) GroundIn(Corner[] closed)
    {
        if (closed.Length < 4)
        {
            return (Polygon.Empty, null);
        }

        var polygon = new Polygon(new LinearRing(closed));
        var contact = SelfContact.Of(closed);
        if (contact.Crossing is not null || !contact.Touches)
        {
            return (polygon, contact.Crossing);
        }

        // A shapefile may draw a hole that touches the outline as part of the outline.
        if (new IsValidOp(polygon) { SelfTouchingRingFormingHoleValid = true }.ValidationError is not { } error)
        {
            return (polygon, null);
        }

        // A spike or a pinch can be mended without changing the ground. A ring that crosses itself at a corner cannot.
        var mended = GeometryFixer.Fix(polygon);
        var slack = 1e-9 * polygon.EnvelopeInternal.Area;
        return mended.Area <= slack
            ? (Polygon.Empty, null)
            : (mended, Math.Abs(mended.Area - polygon.Area) <= slack ? null : error.Coordinate);
    }

    private static Geometry WithinTheMap(Geometry ground) => ground.IsEmpty || ground.EnvelopeInternal is { MinX: >= -180, MaxX: <= 180 }
        ? ground
        : ground.Factory.BuildGeometry([.. AreaShapes.PolygonsIn(ground).SelectMany(Antimeridian.Cut)]);
}
