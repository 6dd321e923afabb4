using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Access;

/// <summary>How a list of sites differs from an earlier one: where the unchanged sites went, and which must be searched.</summary>
internal sealed class SiteChange
{
    private readonly int?[] movedTo;
    private readonly SiteSet fresh;

    public SiteChange(IReadOnlyList<Site> earlier, IReadOnlyList<Site> current, Sky sky)
    {
        var earlierIndex = earlier.Index().ToDictionary(each => each.Item.Id, each => each.Index);
        var toSearch = new List<int>();
        movedTo = new int?[earlier.Count];
        foreach (var (index, site) in current.Index())
        {
            if (earlierIndex.TryGetValue(site.Id, out var was) && Fingerprints.GiveSameWindows(earlier[was], site))
            {
                movedTo[was] = index;
            }
            else
            {
                toSearch.Add(index);
            }
        }

        fresh = new(current, sky, toSearch);
    }

    public AccessWindow[] Apply(Viewer viewer, SampledTrack track, Arc[] arcs, AccessWindow[] earlierWindows)
    {
        var windows = new List<AccessWindow>(fresh.FindWindows(viewer, track, arcs));
        foreach (var window in earlierWindows)
        {
            if (movedTo[window.Site] is { } site)
            {
                windows.Add(window with { Site = site });
            }
        }

        return WindowList.BySite(windows);
    }
}
