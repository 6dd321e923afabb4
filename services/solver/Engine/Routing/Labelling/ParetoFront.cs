using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Orbitflow.Solver.Routing;

/// <summary>Of the items that it is offered, keeps those that promise more than any whose resource usage is no greater.</summary>
internal sealed class ParetoFront<T>
    where T : struct
{
    private readonly List<Member> members = [];

    public ReadOnlySpan<Member> Members => CollectionsMarshal.AsSpan(members);

    public ParetoFront<T> Cleared()
    {
        members.Clear();
        return this;
    }

    /// <summary>What an item with this usage must promise more than.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ThresholdFor(Vector3 usage)
    {
        var threshold = double.NegativeInfinity;
        foreach (ref readonly var member in Members)
        {
            threshold = ResourceScale.IsNoGreater(member.Usage, usage) ? double.MaxNative(threshold, member.Promise) : threshold;
        }

        return threshold;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(in T item, double promise, Vector3 usage)
    {
        if (!(promise > ThresholdFor(usage)))
        {
            return;
        }

        for (var place = members.Count - 1; place >= 0; place--)
        {
            if (promise >= Members[place].Promise && ResourceScale.IsNoGreater(usage, Members[place].Usage))
            {
                members.RemoveAt(place);
            }
        }

        members.Add(new(item, promise, usage));
    }

    internal readonly struct Member(in T item, double promise, Vector3 usage)
    {
        public readonly T Item = item;
        public readonly double Promise = promise;
        public readonly Vector3 Usage = usage;
    }
}
