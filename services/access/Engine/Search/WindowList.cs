using System.Buffers;
using Orbitflow.Artifacts;

namespace Orbitflow.Access;

/// <summary>Gathers stretches in time order, and joins those of one site that meet at the end of an arc.</summary>
internal sealed class WindowList : IDisposable
{
    private readonly List<AccessWindow> windows = [];

    /// <summary>For each site, the place of its latest window in the list, or -1.</summary>
    private readonly int[] latest;

    public WindowList(int siteCount)
    {
        latest = ArrayPool<int>.Shared.Rent(siteCount);
        latest.AsSpan(0, siteCount).Fill(-1);
    }

    /// <summary>Keeps the order of each site's windows.</summary>
    public static AccessWindow[] BySite(List<AccessWindow> windows)
    {
        var keys = new long[windows.Count];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = ((long)windows[i].Site << 32) + i;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => windows[(int)key]);
    }

    /// <summary>The times that are in a window of any of these lists, by site and then by start.</summary>
    public static AccessWindow[] Joined(IEnumerable<AccessWindow[]> lists)
    {
        List<AccessWindow> joined = [];
        foreach (var window in lists.SelectMany(list => list).OrderBy(window => (window.Site, window.StartSeconds)))
        {
            if (joined is [.., var last] && last.Site == window.Site && window.StartSeconds <= last.EndSeconds)
            {
                joined[^1] = last with { EndSeconds = Math.Max(last.EndSeconds, window.EndSeconds) };
            }
            else
            {
                joined.Add(window);
            }
        }

        return [.. joined];
    }

    public void Add(int site, ReadOnlySpan<Interval> stretches)
    {
        foreach (var (start, end) in stretches)
        {
            if (latest[site] is >= 0 and var last && windows[last].EndSeconds == start)
            {
                windows[last] = windows[last] with { EndSeconds = end };
            }
            else
            {
                latest[site] = windows.Count;
                windows.Add(new(site, start, end));
            }
        }
    }

    public AccessWindow[] InOrder() => BySite(windows);

    public void Dispose() => ArrayPool<int>.Shared.Return(latest);
}
