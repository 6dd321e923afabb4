using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>
/// A k-d tree over directions from the Earth's centre. In three dimensions, the poles and the date line are nothing special.
/// </summary>
internal sealed class SiteTree
{
    private const int LeafSize = 16;

    private readonly Entry[] entries;

    /// <summary>A ball around each node's directions. The children of node n are 2n and 2n + 1, and each has half of its entries.</summary>
    private readonly (Vec3 Centre, double Radius)[] balls;

    public SiteTree(IEnumerable<SiteView> sites)
    {
        entries = [.. sites.Select(site => new Entry(site.PositionKm.Unit(), site))];
        balls = new (Vec3, double)[(4 * entries.Length / LeafSize) + 4];
        Build(1, entries, new double[entries.Length]);
    }

    /// <summary>Adds the sites whose directions lie within that angle of a unit vector.</summary>
    public void Collect(Vec3 direction, double radians, List<SiteView> found) =>
        Collect(1, entries, direction, radians >= Math.PI ? 3 : 2 * Math.Sin(radians / 2), found);

    private void Collect(int node, ReadOnlySpan<Entry> part, in Vec3 direction, double chord, List<SiteView> found)
    {
        if (!Within(balls[node].Centre, direction, chord + balls[node].Radius))
        {
            return;
        }

        if (part.Length > LeafSize)
        {
            Collect(2 * node, part[..(part.Length / 2)], direction, chord, found);
            Collect((2 * node) + 1, part[(part.Length / 2)..], direction, chord, found);
            return;
        }

        foreach (ref readonly var entry in part)
        {
            if (Within(entry.Direction, direction, chord))
            {
                found.Add(entry.Site);
            }
        }
    }

    private void Build(int node, Span<Entry> part, double[] keys)
    {
        Vec3 low = new(1, 1, 1), high = -low;
        foreach (var ((x, y, z), _) in part)
        {
            low = new(Math.Min(low.X, x), Math.Min(low.Y, y), Math.Min(low.Z, z));
            high = new(Math.Max(high.X, x), Math.Max(high.Y, y), Math.Max(high.Z, z));
        }

        var size = high - low;
        balls[node] = ((low + high) * 0.5, size.Length / 2);
        if (part.Length <= LeafSize)
        {
            return;
        }

        var longest = Math.Max(size.X, Math.Max(size.Y, size.Z));
        var axis = size.X == longest ? new Vec3(1, 0, 0) : size.Y == longest ? new Vec3(0, 1, 0) : new Vec3(0, 0, 1);
        for (var i = 0; i < part.Length; i++)
        {
            keys[i] = part[i].Direction.Dot(axis);
        }

        keys.AsSpan(0, part.Length).Sort(part);
        Build(2 * node, part[..(part.Length / 2)], keys);
        Build((2 * node) + 1, part[(part.Length / 2)..], keys);
    }

    private static bool Within(Vec3 one, Vec3 other, double distance) => (one - other).Dot(one - other) <= distance * distance;

    private readonly record struct Entry(Vec3 Direction, SiteView Site);
}
