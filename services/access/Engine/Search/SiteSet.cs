using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Access;

/// <summary>A mission's targets or its stations, or some of them, indexed when first searched.</summary>
internal sealed class SiteSet(IReadOnlyList<Site> sites, Sky sky, IEnumerable<int>? only = null)
{
    private readonly Lazy<SiteBand[]> bands = new(() => SiteBand.Group((only ?? Enumerable.Range(0, sites.Count))
        .Where(index => IsPoint(sites[index])).Select(index => new SiteView(sites[index], index))));

    private readonly int[] areasAndRelays = [.. (only ?? Enumerable.Range(0, sites.Count)).Where(index => !IsPoint(sites[index]))];

    private readonly ConditionalWeakTable<IReadOnlyList<Site>, SiteChange> changes = [];

    /// <summary>
    /// Ordered by site, then by start. Each arc is searched by itself, so no site's windows depend on which others there are.
    /// </summary>
    public AccessWindow[] FindWindows(Viewer viewer, SampledTrack track, Arc[] arcs)
    {
        var (near, times) = (new List<SiteView>(), new Stretches());
        using var windows = new WindowList(sites.Count);
        foreach (var arc in arcs)
        {
            near.Clear();
            foreach (var band in bands.Value)
            {
                band.CollectNear(arc, viewer.Cone, near);
            }

            foreach (var site in near)
            {
                if (site.SuitsEverySatellite || viewer.MayUse(site.Site))
                {
                    site.FindTimes(arc, viewer, sky, times);
                    windows.Add(site.Index, times.All);
                }
            }
        }

        var areas = new AreaSearch(viewer.Satellite, track, sky.Horizon);
        foreach (var index in areasAndRelays.Where(index => viewer.MayUse(sites[index])))
        {
            if (sites[index] is Target area)
            {
                areas.AddWindows(windows, index, ModeView.InMode(area, viewer.Mode));
            }
            else
            {
                RelaySearch.AddWindows(windows, index, (Station)sites[index], track, sky);
            }
        }

        return Seams.CloseBefore(windows.InOrder(), arcs);
    }

    /// <summary>Worked out once for all satellites.</summary>
    public SiteChange ChangeFrom(IReadOnlyList<Site> earlier) => changes.GetValue(earlier, _ => new(earlier, sites, sky));

    private static bool IsPoint(Site site) => site is Target { Area: null } or Station { IsRelay: false };
}
