using System.Runtime.CompilerServices;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>A point of the lattice, by its row north of the equator and its column east of 180°.</summary>
public readonly record struct LatticeCell(int Row, int Column);

/// <summary>The points on which one area's coverage is counted. The lattice is the same for every area of one spacing.</summary>
public sealed class Lattice
{
    public const double KmPerDegree = 111.195;

    /// <summary>A box with more points than this is halved, so that its empty parts are not searched.</summary>
    private const int MostPointsTriedSingly = 256;

    /// <summary>A point on an edge belongs to the area that lies north-east of it.</summary>
    private const double EdgeNudgeDeg = 1e-10;

    private static readonly ConditionalWeakTable<AreaShape, Lattice> Known = [];

    private Lattice(AreaShape area, double sampleKm)
    {
        SampleKm = sampleKm;
        var found = new HashSet<LatticeCell>();
        foreach (var polygon in area.ToPolygons())
        {
            var box = polygon.EnvelopeInternal;
            var search = new Search(sampleKm, PreparedGeometryFactory.Prepare(polygon), new(polygon), found);
            search.Collect(RowAt(box.MinY, sampleKm), RowAt(box.MaxY, sampleKm), box.MinX, box.MaxX);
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

    private sealed class Search(double sampleKm, IPreparedGeometry outline, IndexedPointInAreaLocator locator, HashSet<LatticeCell> found)
    {
        public void Collect(int firstRow, int lastRow, double westDeg, double eastDeg)
        {
            var spacingDeg = sampleKm / KmPerDegree;
            var box = new Envelope(westDeg, eastDeg, firstRow * spacingDeg, (lastRow + 1) * spacingDeg);
            if (!outline.Intersects(outline.Geometry.Factory.ToGeometry(box)))
            {
                return;
            }

            var rows = lastRow - firstRow + 1;
            var columns = 1 + (box.Width / ColumnWidthDeg(Math.Clamp(0, firstRow, lastRow), sampleKm));
            if (rows * columns <= MostPointsTriedSingly)
            {
                TryEach(firstRow, lastRow, westDeg, eastDeg);
            }
            else if (rows > columns)
            {
                Collect(firstRow, firstRow + (rows / 2) - 1, westDeg, eastDeg);
                Collect(firstRow + (rows / 2), lastRow, westDeg, eastDeg);
            }
            else
            {
                Collect(firstRow, lastRow, westDeg, box.Centre.X);
                Collect(firstRow, lastRow, box.Centre.X, eastDeg);
            }
        }

        private void TryEach(int firstRow, int lastRow, double westDeg, double eastDeg)
        {
            for (var row = firstRow; row <= lastRow; row++)
            {
                var widthDeg = ColumnWidthDeg(row, sampleKm);
                for (var column = (int)((westDeg + 180) / widthDeg); column <= (eastDeg + 180) / widthDeg; column++)
                {
                    var (lat, lon) = PlaceOf(new(row, column), sampleKm);
                    var location = locator.Locate(new(lon, lat));
                    location = location == Location.Boundary ? locator.Locate(new(lon + EdgeNudgeDeg, lat + (EdgeNudgeDeg / 7))) : location;
                    if (location == Location.Interior)
                    {
                        found.Add(new(row, column));
                    }
                }
            }
        }
    }
}
