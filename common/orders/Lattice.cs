using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>A point of the lattice, by its row north of the equator and its column east of 180°.</summary>
public readonly record struct LatticeCell(int Row, int Column);

/// <summary>The points on which one area's coverage is counted. The lattice is the same for every area of one spacing.</summary>
public sealed class Lattice
{
    public const double KmPerDegree = 111.195;

    internal const double MeanEarthRadiusKm = 6371;

    /// <summary>A point on an edge belongs to the area that lies north-east of it.</summary>
    private const double EdgeNudgeDeg = 1e-10;

    private static readonly ConditionalWeakTable<AreaShape, Lattice> Known = [];

    private Lattice(AreaShape area, double sampleKm)
    {
        SampleKm = sampleKm;
        var found = new HashSet<LatticeCell>();
        foreach (var polygon in area.ToPolygons())
        {
            found.UnionWith(CellsIn(polygon, sampleKm));
        }

        Cells = [.. found.OrderBy(cell => ((long)cell.Row << 32) + cell.Column)];
        Ups = [.. Cells.Select(cell => PlaceOf(cell, sampleKm)).Select(place => Earth.FixedUp(place.LatDeg, place.LonDeg))];
        PositionsKm = Array.ConvertAll(Ups, up => Earth.FixedPositionKm(up, altitudeMeters: 0));
        Patches = LatticePatch.Of(PositionsKm);
    }

    public double SampleKm { get; }

    public int Count => Cells.Length;

    /// <summary>By row, then by column.</summary>
    public LatticeCell[] Cells { get; }

    /// <summary>Each point's geodetic vertical.</summary>
    public Vec3[] Ups { get; }

    /// <summary>Earth-fixed, on the ellipsoid.</summary>
    public Vec3[] PositionsKm { get; }

    public IReadOnlyList<LatticePatch> Patches { get; }

    public static Lattice Of(Target area) => Of(area.Area!, area.SampleKm ?? ChooseSampleKm(area.Area!));

    public static Lattice Of(AreaShape area, double sampleKm)
    {
        if (!Known.TryGetValue(area, out var lattice) || lattice.SampleKm != sampleKm)
        {
            lattice = new(area, sampleKm);
            Known.AddOrUpdate(area, lattice);
        }

        return lattice;
    }

    /// <summary>
    /// A round spacing that gives a small area some hundreds of points, and is fine beside a swath for all but the largest.
    /// </summary>
    public static double ChooseSampleKm(AreaShape area)
    {
        const double FewestPoints = 400, MostPoints = 50_000, SwathResolvingKm = 4;
        var squareKm = area.SquareKm();
        var wantedKm = Math.Max(Math.Min(Math.Sqrt(squareKm / FewestPoints), SwathResolvingKm), Math.Sqrt(squareKm / MostPoints));
        var sampleKm = RoundedUp(Math.Max(wantedKm, FinestSampleKm));
        while (sampleKm > FinestSampleKm && Of(area, sampleKm).Count == 0)
        {
            sampleKm = RoundedUp(Math.Max(sampleKm / 3, FinestSampleKm));
        }

        return sampleKm;
    }

    /// <summary>Any finer, and a row's columns could not be numbered.</summary>
    public static double FinestSampleKm => 0.0001;

    /// <summary>To one figure.</summary>
    public static double RoundedUp(double km)
    {
        var digits = -(int)Math.Floor(Math.Log10(km));
        return Math.Round(Math.Ceiling((km * Math.Pow(10, digits)) - 1e-9) / Math.Pow(10, digits), Math.Max(0, digits));
    }

    public static (double LatDeg, double LonDeg) PlaceOf(LatticeCell cell, double sampleKm) =>
        (LatitudeOf(cell.Row, sampleKm), ((cell.Column + 0.5) * ColumnWidthDeg(cell.Row, sampleKm)) - 180);

    /// <summary>The share of the score that earlier sweeps give each point, or NaN where none covers it.</summary>
    public double[] KeptBy(IEnumerable<SweptGround> sweeps)
    {
        var kept = new double[Count];
        Array.Fill(kept, double.NaN);
        foreach (var sameSpacing in sweeps.GroupBy(ground => ground.SampleKm))
        {
            var runsByRow = sameSpacing.SelectMany(ground => ground.Runs).ToLookup(run => (int)run[0]);
            for (var point = 0; point < Count; point++)
            {
                var cell = CellNearest(PlaceOf(Cells[point], SampleKm), sameSpacing.Key);
                foreach (var run in runsByRow[cell.Row].Where(run => cell.Column >= run[1] && cell.Column < run[1] + run[2]))
                {
                    kept[point] = double.MaxNumber(kept[point], run[3]);
                }
            }
        }

        return kept;
    }

    /// <summary>What a sweep covered, as it is stored.</summary>
    public SweptGround AsGround(IEnumerable<(int Point, double Kept)> covered)
    {
        List<double[]> runs = [];
        foreach (var (point, exact) in covered.OrderBy(each => each.Point))
        {
            var (row, column) = Cells[point];
            var kept = Math.Round(exact, 6);
            if (runs is [.., var last] && last[0] == row && last[1] + last[2] == column && last[3] == kept)
            {
                last[2]++;
            }
            else
            {
                runs.Add([row, column, 1, kept]);
            }
        }

        return new(SampleKm, runs);
    }

    private static LatticeCell CellNearest((double LatDeg, double LonDeg) place, double sampleKm)
    {
        var row = RowAt(place.LatDeg, sampleKm);
        return new(row, (int)Math.Floor((place.LonDeg + 180) / ColumnWidthDeg(row, sampleKm)));
    }

    private static int RowAt(double latDeg, double sampleKm) => (int)Math.Floor(latDeg / (sampleKm / KmPerDegree));

    private static double LatitudeOf(int row, double sampleKm) => (row + 0.5) * (sampleKm / KmPerDegree);

    private static double ColumnWidthDeg(int row, double sampleKm) =>
        360 / Math.Max(1, Math.Floor(360 * Math.Cos(double.DegreesToRadians(LatitudeOf(row, sampleKm))) / (sampleKm / KmPerDegree)));

    /// <summary>Goes north row by row, and takes the points between each pair of edges that the row crosses.</summary>
    private static IEnumerable<LatticeCell> CellsIn(Polygon polygon, double sampleKm)
    {
        var waiting = new Queue<(Coordinate South, Coordinate North)>(
            from ring in polygon.Holes.Prepend(polygon.Shell).Select(ring => ring.Coordinates)
            from edge in ring.Zip(ring.Skip(1), (one, other) => one.Y < other.Y ? (South: one, North: other) : (South: other, North: one))
            orderby edge.South.Y
            select edge);
        List<(Coordinate South, Coordinate North)> crossed = [];
        List<double> crossingsDeg = [];
        var box = polygon.EnvelopeInternal;
        for (var (row, lastRow) = (RowAt(box.MinY, sampleKm), RowAt(box.MaxY, sampleKm)); row <= lastRow; row++)
        {
            var latDeg = LatitudeOf(row, sampleKm) + (EdgeNudgeDeg / 7);
            while (waiting.TryPeek(out var next) && next.South.Y <= latDeg)
            {
                crossed.Add(waiting.Dequeue());
            }

            crossed.RemoveAll(edge => edge.North.Y <= latDeg);
            crossingsDeg.Clear();
            foreach (var (south, north) in crossed)
            {
                crossingsDeg.Add(double.Lerp(south.X, north.X, (latDeg - south.Y) / (north.Y - south.Y)));
            }

            crossingsDeg.Sort();
            var widthDeg = ColumnWidthDeg(row, sampleKm);
            int ColumnFrom(double lonDeg) => (int)Math.Ceiling(((lonDeg - EdgeNudgeDeg + 180) / widthDeg) - 0.5);
            for (var pair = 0; pair < crossingsDeg.Count; pair += 2)
            {
                for (var (column, end) = (ColumnFrom(crossingsDeg[pair]), ColumnFrom(crossingsDeg[pair + 1])); column < end; column++)
                {
                    yield return new(row, column);
                }
            }
        }
    }
}
