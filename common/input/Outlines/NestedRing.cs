using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.RelateNG;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>A ring, with the rings that lie directly inside it. Order and winding play no part, because files disagree on both.</summary>
internal sealed class NestedRing(Ring ring)
{
    /// <summary>Far more than any map has. It keeps the comparing of rings linear in their number.</summary>
    private const int MostLargerNeighbours = 200;

    private readonly Lazy<RelateNG> prepared = new(() => RelateNG.Prepare(ring.Ground));
    private readonly List<NestedRing> inner = [];
    private bool touchesAnother;

    public Ring Ring => ring;

    /// <summary>The smallest ring that holds this one.</summary>
    public NestedRing? Outer { get; private set; }

    /// <summary>A larger ring that shares some ground with this one, but does not hold it.</summary>
    public NestedRing? Overlapped { get; private set; }

    public bool IsHole { get; private set; }

    /// <summary>In the order given.</summary>
    public static List<NestedRing> Nest(IEnumerable<Ring> rings, Place place)
    {
        List<NestedRing> all = [.. rings.Select(each => new NestedRing(each))];
        var bySize = all.OrderByDescending(each => each.Ring.SquareDegrees).ToList();
        var index = new STRtree<int>();
        foreach (var (rank, each) in bySize.Index())
        {
            index.Insert(each.Ring.Ground.EnvelopeInternal, rank);
        }

        foreach (var (rank, each) in bySize.Index())
        {
            var larger = index.Query(each.Ring.Ground.EnvelopeInternal).Where(other => other < rank).Order().ToList();
            if (larger.Count > MostLargerNeighbours)
            {
                throw Outline.Fault(place, $"has over {MostLargerNeighbours} rings on top of one another", each.Ring.Ground.Coordinate);
            }

            larger.ForEach(other => each.CompareWith(bySize[other]));
            each.IsHole = each.Outer is { IsHole: false };
        }

        all.ForEach(each => each.Outer?.inner.Add(each));
        return all;
    }

    /// <summary>The ground inside this outline, less its holes.</summary>
    public IEnumerable<Polygon> WithoutHoles()
    {
        if (inner.Count == 0)
        {
            return AreaShapes.PolygonsIn(ring.Ground);
        }

        if (inner.Prepend(this).All(each => each.Ring.Ground is Polygon { NumInteriorRings: 0 }))
        {
            var plain = new Polygon(((Polygon)ring.Ground).Shell, [.. inner.Select(hole => ((Polygon)hole.Ring.Ground).Shell)]);
            if (!inner.Exists(hole => hole.touchesAnother) || plain.IsValid)
            {
                return [plain];
            }
        }

        var holes = OverlayNGRobust.Union([.. inner.Select(hole => hole.Ring.Ground)]);
        return AreaShapes.PolygonsIn(ring.Ground.Difference(holes));
    }

    private void CompareWith(NestedRing larger)
    {
        var relation = larger.prepared.Value.Evaluate(ring.Ground);
        touchesAnother |= relation[Location.Boundary, Location.Boundary] != Dimension.False;
        if (relation.IsCovers() && !relation.IsCoveredBy())
        {
            Outer = larger;
        }
        else if (relation[Location.Interior, Location.Interior] != Dimension.False)
        {
            Overlapped = larger;
        }
    }
}
