using System.Text;
using Fastenshtein;
using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>The ids of one kind of thing: kept distinct, and looked up with a suggestion for a near miss.</summary>
internal sealed class Names(string kind)
{
    private const int LongestId = 200;

    /// <summary>Suggestions cost a pass over all ids, so only the first few misses get one.</summary>
    private const int MostSuggestions = 20;

    private readonly Dictionary<string, Node?> ids = [];
    private readonly Dictionary<string, int> repeats = [];
    private int misses;

    /// <summary>Set when some of the things could not be read, so that a name's absence proves nothing.</summary>
    public bool Incomplete { get; set; }

    public static Names Of(IEnumerable<Satellite> satellites) => Of("satellite", satellites.Select(satellite => satellite.Id));

    public static Names Of(string kind, IEnumerable<string> ids)
    {
        var names = new Names(kind);
        foreach (var id in ids)
        {
            names.ids.TryAdd(id, null);
        }

        return names;
    }

    /// <summary>The candidate that a mistyped or shortened name most likely means.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        var typed = name[..Math.Min(name.Length, LongestId)].ToUpperInvariant();
        var measure = new Levenshtein(typed);
        return candidates
            .Select(candidate => (Name: candidate, Upper: candidate.ToUpperInvariant()))
            .Select(candidate => (candidate.Name, Edits: measure.DistanceFrom(candidate.Upper), Overlaps: Overlap(typed, candidate.Upper)))
            .Where(candidate => candidate.Overlaps || candidate.Edits <= Math.Max(typed.Length > 3 ? 2 : 1, typed.Length / 3))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();

        static bool Overlap(string one, string other) =>
            Math.Min(one.Length, other.Length) >= 3
                && (one.StartsWith(other, StringComparison.Ordinal) || other.Contains(one, StringComparison.Ordinal));
    }

    public static bool IsUsable(string id) => id.Length is > 0 and <= LongestId && !id.Any(char.IsControl);

    public bool Contains(string id) => ids.ContainsKey(id);

    /// <summary>Takes an id that the user stated, which must be new.</summary>
    public void Claim(Reading reading, string id, Node where)
    {
        if (!IsUsable(id))
        {
            reading.Report(where, $"an id must have 1 to {LongestId} characters, none of them a control character");
        }
        else if (!ids.TryAdd(id, where))
        {
            var first = ids[id]!.Place;
            reading.Report(where.Place.Problem($"another {kind} has this id, at {first.File}, {first.Problem("").Place}", id));
        }
    }

    /// <summary>Makes an id from a name, numbering it if the name is taken.</summary>
    public string Coin(string name)
    {
        var stem = string.Concat(
            name.EnumerateRunes().Take(LongestId / 3).Select(letter => Rune.IsControl(letter) ? " " : letter.ToString()));
        var id = stem;
        while (!ids.TryAdd(id, null))
        {
            id = FormattableString.Invariant($"{stem}-{repeats[stem] = repeats.GetValueOrDefault(stem, 1) + 1}");
        }

        return id;
    }

    /// <summary>Reads a reference to one of the things.</summary>
    public string? Resolve(Reading reading, Node? reference)
    {
        var id = reference is null ? null : reading.Text(reference);
        if (id is not null && !Incomplete && !ids.ContainsKey(id))
        {
            var near = ++misses <= MostSuggestions ? Nearest(id, ids.Keys) : null;
            reading.Report(reference!, $"the mission has no {kind} with this id{(near is null ? "" : $"; did you mean \"{near}\"?")}");
        }

        return id;
    }
}
