using NetTopologySuite.Algorithm;
using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input;

/// <summary>
/// Where a ring meets itself, found by the sweep of Shamos and Hoey (1976) in n log n steps. NetTopologySuite's own test compares
/// all edges whose boxes overlap, which takes n² steps on a jagged ring, so it is kept for rings that touch themselves.
/// </summary>
/// <param name="Crossing">A place where two edges cross away from their ends, if there is one.</param>
/// <param name="Touches">Whether a corner lies on another corner or edge.</param>
internal readonly record struct SelfContact(Corner? Crossing, bool Touches)
{
    /// <param name="ring">Closed, with no corner given twice in a row.</param>
    public static SelfContact Of(Corner[] ring)
    {
        var count = ring.Length - 1;
        var order = Enumerable.Range(0, count).ToArray();
        Array.Sort(order, (one, other) => ring[one].CompareTo(ring[other]));
        var sweep = new Sweep(ring);
        for (var (first, end) = (0, 0); first < count && sweep.Crossing is null; first = end)
        {
            while (end < count && ring[order[end]].Equals2D(ring[order[first]]))
            {
                end++;
            }

            sweep.Pass(order.AsSpan(first..end));
        }

        return new(sweep.Crossing, sweep.Touches);
    }

    /// <summary>Holds the edges that a meridian cuts, from south to north. Edge n joins corners n and n + 1.</summary>
    private sealed class Sweep : IComparer<int>
    {
        private const int Southmost = -1, Northmost = -2;

        private readonly Corner[] ring;
        private readonly SortedSet<int> open;
        private readonly RobustLineIntersector intersector = new();

        public Sweep(Corner[] ring)
        {
            this.ring = ring;
            open = new(this) { Southmost, Northmost };
        }

        public Corner? Crossing { get; private set; }
        public bool Touches { get; private set; }

        private int EdgeCount => ring.Length - 1;

        /// <summary>Moves the meridian past the corners that lie at one place.</summary>
        public void Pass(ReadOnlySpan<int> corners)
        {
            Touches |= corners.Length > 1;
            var place = ring[corners[0]];
            List<int> edges = [];
            foreach (var corner in corners)
            {
                edges.AddRange(corner, (corner + EdgeCount - 1) % EdgeCount);
            }

            foreach (var ending in edges.Where(edge => EndsOf(edge).East.Equals2D(place)))
            {
                open.Remove(ending);
                var (south, north) = NeighboursOf(ending);
                Test(south, north);
            }

            foreach (var starting in edges.Where(edge => EndsOf(edge).West.Equals2D(place)))
            {
                var (south, north) = NeighboursOf(starting);
                open.Add(starting);
                Test(south, starting);
                Test(starting, north);
            }
        }

        public int Compare(int x, int y)
        {
            if (x == y || x < 0 || y < 0)
            {
                return x == y ? 0 : x == Southmost || y == Northmost ? -1 : 1;
            }

            var (one, other) = (EndsOf(x), EndsOf(y));
            var side = one.West.CompareTo(other.West) >= 0 ? SideOf(one, other) : -SideOf(other, one);
            return side != 0 ? side : x.CompareTo(y);
        }

        private static int SideOf((Corner West, Corner East) later, (Corner West, Corner East) earlier) =>
            Orientation.Index(earlier.West, earlier.East, later.West) is not OrientationIndex.Collinear and var side
                ? (int)side
                : (int)Orientation.Index(earlier.West, earlier.East, later.East);

        private (Corner West, Corner East) EndsOf(int edge) =>
            ring[edge].CompareTo(ring[edge + 1]) < 0 ? (ring[edge], ring[edge + 1]) : (ring[edge + 1], ring[edge]);

        private (int South, int North) NeighboursOf(int absent) =>
            (open.GetViewBetween(Southmost, absent).Max, open.GetViewBetween(absent, Northmost).Min);

        private void Test(int one, int other)
        {
            if (one < 0 || other < 0)
            {
                return;
            }

            intersector.ComputeIntersection(ring[one], ring[one + 1], ring[other], ring[other + 1]);
            var sharedCorners = Math.Abs(one - other) == 1 || Math.Abs(one - other) == EdgeCount - 1 ? 1 : 0;
            Touches |= intersector.IntersectionNum > sharedCorners;
            Crossing ??= intersector.IsProper ? intersector.GetIntersection(0).Copy() : null;
        }
    }
}
