using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Access;

/// <summary>A mission's targets or its stations, or some of them, indexed when first searched.</summary>
internal sealed class SiteSet(IReadOnlyList<Site> sites, Sky sky, IEnumerable<int>? only = null)
{
    private readonly Lazy<SiteBand[]> bands =
        new(() => SiteBand.Group((only ?? Enumerable.Range(0, sites.Count)).Select(index => new SiteView(sites[index], index))));

    private readonly ConditionalWeakTable<IReadOnlyList<Site>, SiteChange> changes = [];

    /// <summary>
    /// Ordered by site, then by start. Each arc is searched by itself, so no site's windows depend on which others there are.
    /// </summary>
    public AccessWindow[] FindWindows(Satellite satellite, Arc[] arcs)
    {
        var cone = sites is [Target, ..] ? OffNadirCone.Of(satellite) : null;
        var (near, times) = (new List<SiteView>(), new Stretches());
        using var windows = new WindowList(sites.Count);
        foreach (var arc in arcs)
        {
            near.Clear();
            foreach (var band in bands.Value)
            {
                band.CollectNear(arc, cone, near);
            }

            foreach (var site in near)
            {
                if (site.Site.Satellites?.Contains(satellite.Id) != false)
                {
                    site.FindTimes(arc, cone, sky, times);
                    windows.Add(site.Index, times.All);
                }
            }
        }

        return Seams.CloseBefore(windows.InOrder(), arcs);
    }

    /// <summary>Worked out once for all satellites.</summary>
    public SiteChange ChangeFrom(IReadOnlyList<Site> earlier) => changes.GetValue(earlier, _ => new(earlier, sites, sky));
}
