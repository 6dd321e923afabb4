using System.Text.RegularExpressions;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>A record, and the satellite that it gives.</summary>
internal sealed record OrbitVersion(OrbitRecord Record, Satellite Satellite);

/// <summary>
/// Parts the records that share an id into satellites. They may be one satellite's history, through a change of name,
/// or several satellites that have no number of their own yet.
/// </summary>
internal static partial class Namesakes
{
    /// <summary>No satellite is renamed more often than this.</summary>
    private const int MostNames = 20;

    /// <summary>The catalogue leaves these numbers to analysts and operators.</summary>
    private const int FirstBorrowedNumber = 80_000, LastBorrowedNumber = 99_999;

    /// <summary>Launch providers number their predictions from here, and so do some catalogues their own objects.</summary>
    private const int FirstLaunchNumber = 70_000;

    /// <summary>Well above what drag or a burn can add to the distance between two fits of one orbit.</summary>
    private const double DriftKmPerDay = 1000;

    /// <summary>Two fits of one orbit, less than a revolution apart, agree within this.</summary>
    private const double SameObjectKm = 10;
    private static readonly TimeSpan ShortestRevolution = TimeSpan.FromMinutes(80);

    public static bool IsPlaceholder(string id) => Placeholder().IsMatch(id);

    public static List<(string Id, List<OrbitVersion> Versions)> Part(List<OrbitVersion> versions)
    {
        var id = versions[0].Record.Id;
        var isPlaceholder = IsPlaceholder(id);
        var named = versions
            .GroupBy(version => (NameOf(version), isPlaceholder && NameOf(version) is null ? version.Record.Designator : null))
            .SelectMany(group => isPlaceholder && group.Key.Item1 is null ? PartUnnamed([.. group]) : [[.. group]])
            .ToList();
        var objects = isPlaceholder || named.Count > MostNames ? named : JoinRenamed(named);
        if (objects.Count == 1)
        {
            return [(id, versions)];
        }

        var names = objects.CountBy(each => each[^1].Record.Name ?? "").ToDictionary();
        return [.. objects.Select((each, index) =>
            (each[^1].Record.Name is { } name && names[name] == 1 ? name : $"{id}-{index + 1}", each))];
    }

    /// <summary>Null for no name, or one that the catalogue gives until an object is identified.</summary>
    private static string? NameOf(OrbitVersion version) =>
        version.Record.Name is { } name && !NoName().IsMatch(name) ? Synonyms.Key(name) : null;

    /// <summary>With nothing else to go by, sets that differ and were made for the same hour are of different satellites.</summary>
    private static List<List<OrbitVersion>> PartUnnamed(List<OrbitVersion> versions)
    {
        var epochs = versions.Select(version => ElementSet.Of(version.Satellite)).Distinct().Select(set => set?.Epoch).Order().ToList();
        return epochs.Zip(epochs.Skip(1)).Any(pair => pair.Second - pair.First < ShortestRevolution)
            ? [.. versions.GroupBy(version => ElementSet.Of(version.Satellite)).Select(same => same.ToList())]
            : [.. versions.GroupBy(version => version.Record.Name).Select(same => same.ToList())];
    }

    private static List<List<OrbitVersion>> JoinRenamed(List<List<OrbitVersion>> named)
    {
        var objects = new List<List<OrbitVersion>>();
        foreach (var versions in named)
        {
            if (objects.Find(other => !AreTwo(other[^1], versions[0])) is { } same)
            {
                same.AddRange(versions);
            }
            else
            {
                objects.Add(versions);
            }
        }

        return objects;
    }

    private static bool AreTwo(OrbitVersion one, OrbitVersion other)
    {
        if (one.Satellite.Ephemeris is { } first && other.Satellite.Ephemeris is { } second)
        {
            return Overlap(first, second);
        }

        if (ElementSet.Of(one.Satellite) is not { } set || ElementSet.Of(other.Satellite) is not { } otherSet || set == otherSet
            || NameOf(one) is null || NameOf(other) is null)
        {
            return false;
        }

        var number = int.TryParse(one.Record.Id, out var parsed) ? parsed : 0;
        var gap = (set.Epoch - otherSet.Epoch).Duration();
        var allowedKm = gap < ShortestRevolution ? SameObjectKm
            : number is >= FirstLaunchNumber and < FirstBorrowedNumber ? SameObjectKm + (DriftKmPerDay * gap.TotalDays)
            : double.PositiveInfinity;
        return number is >= FirstBorrowedNumber and <= LastBorrowedNumber || KmApart(one, other, set.Epoch) > allowedKm;
    }

    /// <summary>By more than the padding that one satellite's segments may share.</summary>
    private static bool Overlap(Ephemeris one, Ephemeris other)
    {
        var origin = one.Segments[0].Epoch;
        double SecondsOf(EphemerisSegment segment, Index row) => (segment.Epoch - origin).TotalSeconds + segment.States[row][0];
        double Start(Ephemeris ephemeris) => ephemeris.Segments.Min(segment => SecondsOf(segment, 0));
        double End(Ephemeris ephemeris) => ephemeris.Segments.Max(segment => SecondsOf(segment, ^1));
        var shared = Math.Min(End(one), End(other)) - Math.Max(Start(one), Start(other));
        return shared > Math.Min(End(one) - Start(one), End(other) - Start(other)) / 10;
    }

    private static double KmApart(OrbitVersion one, OrbitVersion other, DateTimeOffset moment) =>
        Propagators.For(one.Satellite, moment).TryStateAt(0, out var here)
        && Propagators.For(other.Satellite, moment).TryStateAt(0, out var there)
            ? (here.PositionKm - there.PositionKm).Length
            : 0;

    [GeneratedRegex("^(0|99[0-9]{3}|9999[0-9]+|[0-9]{4}-(999|000)-?[A-Z]*|TB[AD]|N/?A|NONE|UNKNOWN)$", RegexOptions.IgnoreCase)]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^(TB[AD]\b.*|UNKNOWN|(.* )?OBJECT [A-Z]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex NoName();
}
