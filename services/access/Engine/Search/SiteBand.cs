namespace Orbitflow.Access;

/// <summary>
/// Sites with a similar minimum elevation, indexed together so that one wide-open site does not widen the search for all.
/// </summary>
internal sealed class SiteBand(IReadOnlyList<SiteView> sites)
{
    private const double WidthDeg = 15;

    /// <summary>The most that the geodetic vertical leans from the radial.</summary>
    private const double LeanDeg = 0.2;

    private readonly SiteTree tree = new(sites);
    private readonly double leastRadiusKm = sites.Min(site => site.RadiusKm);
    private readonly (double Sin, double Cos) lowest =
        Math.SinCos(double.DegreesToRadians(Math.Max(-90, sites.Min(site => site.Site.MinElevationDeg) - LeanDeg)));

    public static SiteBand[] Group(IEnumerable<SiteView> sites) =>
        [.. sites.GroupBy(site => (int)Math.Floor(site.Site.MinElevationDeg / WidthDeg)).Select(band => new SiteBand([.. band]))];

    /// <summary>Adds every site that may see the satellite at some moment of the arc, and few others.</summary>
    public void CollectNear(Arc arc, OffNadirCone? cone, List<SiteView> found)
    {
        var (start, end) = arc.Time;
        var travel = arc.MostSpeed * (end - start) / 2 / arc.LeastRadius;
        tree.Collect(arc.PositionAt((start + end) / 2).Unit(), Reach(arc, cone) + travel, found);
    }

    /// <summary>The greatest angle at the Earth's centre between the satellite and a site that it can use.</summary>
    private double Reach(Arc arc, OffNadirCone? cone)
    {
        var height = arc.MostRadius / leastRadiusKm;
        if (height <= 1)
        {
            return Math.PI;
        }

        // By the law of sines, cos(elevation) = height × sin(off nadir). The cone meets the Earth again on its far side,
        // at minus that elevation, so it narrows the search only if no site looks so far down.
        var (sinElevation, cosElevation) = lowest;
        if (cone is { Cos: > 0, Sin: var sin } && height * sin < cosElevation)
        {
            cosElevation = height * sin;
            sinElevation = Math.Sqrt(1 - (cosElevation * cosElevation));
        }

        return Math.Acos(cosElevation / height) - Math.Asin(sinElevation);
    }
}
