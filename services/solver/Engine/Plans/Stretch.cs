using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>The same span of time in two routes of one satellite, and a member of a union-find set.</summary>
internal sealed class Stretch(Network network, Visit[] own, Visit[] other)
{
    private Stretch? parent;

    public Network Network { get; } = network;
    public Visit[] Own { get; } = own;
    public Visit[] Other { get; } = other;

    /// <summary>About what the other route's visits gain over the plan's own in this stretch.</summary>
    public double RoughGain { get; private init; }

    public bool IsAdopted { get; set; }

    public bool Differs => !Own.AsSpan().SequenceEqual(Other);

    public Stretch Leader
    {
        get
        {
            var member = this;
            for (; member.parent is { } above; member = above)
            {
                member.parent = above.parent ?? above;
            }

            return member;
        }
    }

    /// <summary>Cuts two routes wherever the satellite could turn from either to the other.</summary>
    /// <param name="network">The satellite's.</param>
    /// <param name="own">The route in hand.</param>
    /// <param name="other">The route that it may take stretches from.</param>
    /// <param name="mayCut">A further condition, given how many visits of each route lie before the cut.</param>
    public static List<Stretch> Cut(Network network, Route own, Route other, Func<int, int, bool>? mayCut = null)
    {
        var cut = new List<Stretch>();
        var (a, b) = (own.Visits, other.Visits);
        int EntryAt(Visit[] visits, int place) => place < visits.Length ? visits[place].Entry : int.MaxValue;
        for (int i = 0, j = 0, firstI = 0, firstJ = 0; i < a.Length || j < b.Length;)
        {
            var order = EntryAt(a, i).CompareTo(EntryAt(b, j));
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
            if ((i == a.Length && j == b.Length)
                || (mayCut?.Invoke(i, j) != false
                    && CanTurn(network, a.AsSpan(..i), b.AsSpan(j..)) && CanTurn(network, b.AsSpan(..j), a.AsSpan(i..))))
            {
                var gain = other.RoughValues[j] - other.RoughValues[firstJ] - (own.RoughValues[i] - own.RoughValues[firstI]);
                cut.Add(new(network, a[firstI..i], b[firstJ..j]) { RoughGain = gain });
                (firstI, firstJ) = (i, j);
            }
        }

        return cut;
    }

    /// <summary>Flies a whole route's stretches, each as it is adopted or not. Null if that breaks a rule.</summary>
    public static Route? Fly(Network network, List<Stretch> stretches)
    {
        var visits = new List<Visit>();
        foreach (var stretch in stretches)
        {
            visits.AddRange(stretch.IsAdopted ? stretch.Other : stretch.Own);
        }

        return Route.Fly(network, [.. visits]);
    }

    public void Join(Stretch stretch)
    {
        if (Leader is var leader && leader != stretch.Leader)
        {
            leader.parent = stretch.Leader;
        }
    }

    /// <summary>The body does not turn for a steered antenna's contacts, so those are skipped.</summary>
    private static bool CanTurn(Network network, ReadOnlySpan<Visit> before, ReadOnlySpan<Visit> after)
    {
        while (before is [.., var last] && network.Nodes[last.Entry].LeavesBodyFree)
        {
            before = before[..^1];
        }

        while (after is [var first, ..] && network.Nodes[first.Entry].LeavesBodyFree)
        {
            after = after[1..];
        }

        return after.IsEmpty || network.CanSlew(before.IsEmpty ? 0 : before[^1].Exit, after[0].Entry);
    }
}
