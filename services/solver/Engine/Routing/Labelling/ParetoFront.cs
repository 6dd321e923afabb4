using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Orbitflow.Solver.Routing;

/// <summary>Of the items that it is offered, keeps those that promise more than any whose burden is no heavier.</summary>
internal sealed class ParetoFront<T>
    where T : struct
{
    private readonly List<Member> members = [];

    public ReadOnlySpan<Member> Members => CollectionsMarshal.AsSpan(members);

    public void Clear() => members.Clear();

    /// <summary>What an item with this burden must promise more than.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ThresholdFor(Vector3 burden)
    {
        var threshold = double.NegativeInfinity;
        foreach (ref readonly var member in Members)
        {
            threshold = BurdenScale.IsNoHeavier(member.Burden, burden) ? double.MaxNative(threshold, member.Promise) : threshold;
        }

        return threshold;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(in T item, double promise, Vector3 burden)
    {
        if (!(promise > ThresholdFor(burden)))
        {
            return;
        }

        for (var place = members.Count - 1; place >= 0; place--)
        {
            if (promise >= Members[place].Promise && BurdenScale.IsNoHeavier(burden, Members[place].Burden))
            {
                members.RemoveAt(place);
            }
        }

        members.Add(new(item, promise, burden));
    }

    internal readonly struct Member(in T item, double promise, Vector3 burden)
    {
        public readonly T Item = item;
        public readonly double Promise = promise;
        public readonly Vector3 Burden = burden;
    }
}
