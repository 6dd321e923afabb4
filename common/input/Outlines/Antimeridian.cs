using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Noding;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>Cuts a polygon at 180°, in a time that is linear in its corners however jagged it is.</summary>
internal static class Antimeridian
{
    /// <param name="unwrapped">Known not to cross itself.</param>
    public static IEnumerable<Polygon> Cut(Polygon unwrapped) => unwrapped.EnvelopeInternal.Width < 360
        ? AreaShapes.PartsOnEachMap(
            unwrapped,
            map => new OverlayNG(unwrapped, map, SpatialFunction.Intersection) { Noder = new MapEdgeNoder(), Optimized = false }
                .GetResult())

        // The two ends of a ring round a pole meet again, and must be joined.
        : AreaShapes.PolygonsIn(AreaShapes.CutAtAntimeridian(unwrapped));

    /// <summary>
    /// Finds only where the rings meet the map's edge, which comes last. The usual noder also tests them against themselves.
    /// </summary>
    private sealed class MapEdgeNoder : INoder
    {
        private IList<ISegmentString> rings = [];

        public void ComputeNodes(IList<ISegmentString> segStrings)
        {
            rings = segStrings;
            new SimpleSegmentSetMutualIntersector([rings[^1]])
                .Process([.. rings.SkipLast(1)], new IntersectionAdder(new RobustLineIntersector()));
        }

        public IList<ISegmentString> GetNodedSubstrings() => NodedSegmentString.GetNodedSubstrings(rings);
    }
}
