using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>Joins, splits and compares the file lists of contacts.</summary>
internal static class FileLists
{
    /// <summary>Two parts of one image that follow each other with no pause are one file.</summary>
    public static void AddOrExtend(this List<DownlinkFile> files, DownlinkFile next)
    {
        if (files is [.., var last] && last.Image == next.Image && next.NotBefore is null)
        {
            files[^1] = last with { Megabytes = Math.Round(last.Megabytes + next.Megabytes, 6) };
        }
        else
        {
            files.Add(next);
        }
    }

    public static List<DownlinkFile> FollowedBy(this IEnumerable<DownlinkFile> files, IEnumerable<DownlinkFile> later)
    {
        List<DownlinkFile> joined = [.. files];
        foreach (var file in later)
        {
            joined.AddOrExtend(file);
        }

        return joined;
    }

    /// <summary>The list without its last entries, of which the first may be only the end of one of its own.</summary>
    public static List<DownlinkFile> Before(this IReadOnlyList<DownlinkFile> files, IReadOnlyList<DownlinkFile> rest)
    {
        List<DownlinkFile> before = [.. files.SkipLast(rest.Count)];
        if (rest is [var first, ..] && files[^rest.Count] is var split && split.Megabytes > first.Megabytes)
        {
            before.Add(split with { Megabytes = Math.Round(split.Megabytes - first.Megabytes, 6) });
        }

        return before;
    }

    /// <summary>Within the checker's slack. A sliver that only one of them has is rounding.</summary>
    public static bool AreAlike(IEnumerable<DownlinkFile> one, IEnumerable<DownlinkFile> other)
    {
        static List<DownlinkFile> Plain(IEnumerable<DownlinkFile> files) =>
            FollowedBy([], files.Where(file => file.Megabytes > Slack.Megabytes).Select(file => file with { NotBefore = null }));
        var (first, second) = (Plain(one), Plain(other));
        return first.Count == second.Count && first.Zip(second).All(pair =>
            pair.First.Image == pair.Second.Image && Math.Abs(pair.First.Megabytes - pair.Second.Megabytes) <= 2 * Slack.Megabytes);
    }
}
