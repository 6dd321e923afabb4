using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>Neighbouring points of a lattice inside one ball, so that a single test can rule them all out.</summary>
/// <param name="CentreKm">Earth-fixed.</param>
/// <param name="RadiusKm">Of the ball.</param>
/// <param name="Points">Indexes into the lattice.</param>
public sealed record LatticePatch(Vec3 CentreKm, double RadiusKm, int[] Points)
{
    private const double WidthKm = 150;

    internal static List<LatticePatch> Of(Vec3[] positionsKm) =>
    [
        .. Enumerable.Range(0, positionsKm.Length).GroupBy(point => CubeOf(positionsKm[point])).Select(points =>
        {
            var centre = points.Aggregate(default(Vec3), (sum, point) => sum + positionsKm[point]) * (1.0 / points.Count());
            return new LatticePatch(centre, points.Max(point => (positionsKm[point] - centre).Length), [.. points]);
        }),
    ];

    private static Vec3 CubeOf(Vec3 km) => new(Math.Floor(km.X / WidthKm), Math.Floor(km.Y / WidthKm), Math.Floor(km.Z / WidthKm));
}
