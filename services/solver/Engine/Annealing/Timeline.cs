using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Annealing;

/// <summary>
/// A route that can be edited in place. An edit is flown only until the satellite's resources are again what they were, which is
/// seldom far. A steered antenna's contacts stay as they are, and are not among its legs.
/// </summary>
internal sealed class Timeline
{
    private const double Tolerance = 1e-9;

    private readonly Extension extension;
    private readonly Resources start;
    private readonly Visit[] steeredContacts;
    private readonly List<Leg> legs = [];
    private readonly List<Leg> trial = [];

    /// <summary>The edits that can be taken back, and the legs that they replaced.</summary>
    private readonly Stack<(int First, int Added, int Removed, double FinishValue)> edits = [];
    private readonly List<Leg> replaced = [];
    private double finishValue;

    public Timeline(Network network, Route route)
    {
        Network = network;
        steeredContacts = Array.FindAll(route.Visits, visit => network.Nodes[visit.Entry].LeavesBodyFree);
        extension = new(network, Link.Of(network, steeredContacts));
        start = extension.Start(route.Owed);
        TryReplace(0, 0, [.. route.Visits.Except(steeredContacts)], out _);
        Keep();
    }

    public Network Network { get; }

    public int Count => legs.Count;

    /// <summary>After an edit has failed, about where in the route it did.</summary>
    public int FailedAt { get; private set; }

    public Visit this[int place] => CollectionsMarshal.AsSpan(legs)[place].Visit;

    /// <summary>The node that the slew into a place leaves from.</summary>
    public int ExitBefore(int place) => place == 0 ? 0 : this[place - 1].Exit;

    /// <summary>The first place whose entry node is not before this one.</summary>
    public int PlaceOf(int node)
    {
        var all = CollectionsMarshal.AsSpan(legs);
        var (first, end) = (0, all.Length);
        while (first < end)
        {
            var middle = (first + end) >> 1;
            (first, end) = all[middle].Visit.Entry < node ? (middle + 1, end) : (first, middle);
        }

        return first;
    }

    public Route? ToRoute() => Route.Fly(Network, Visit.Merged(legs.Select(leg => leg.Visit), steeredContacts));

    /// <summary>Puts visits in place of those from one place up to another, or changes nothing if that breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryReplace(int first, int end, ReadOnlySpan<Visit> visits, out double gain)
    {
        var all = CollectionsMarshal.AsSpan(legs);
        var state = first == 0 ? start : all[first - 1].State;
        var exit = ExitBefore(first);
        trial.Clear();
        gain = 0;
        FailedAt = first;
        foreach (var visit in visits)
        {
            if (!TryLeg(ref state, ref exit, visit, slewDeg: null, ref gain))
            {
                return false;
            }
        }

        // The duty limit looks back, so the edit bears on all that follows within its stretch.
        var lastChanged = Math.Max(Network.Nodes[exit].EndSeconds, end > first ? Network.Nodes[all[end - 1].Visit.Exit].EndSeconds : 0);
        var quietSeconds = Network.Craft.Duty is { } duty ? lastChanged + duty.PerSeconds : double.NegativeInfinity;
        var isAsBefore = false;
        for (var next = end; end < all.Length && !isAsBefore; end++)
        {
            FailedAt = end;
            if (!TryLeg(ref state, ref exit, all[end].Visit, end > next ? all[end].SlewDeg : null, ref gain))
            {
                return false;
            }

            isAsBefore = AreAlike(state, all[end].State) && Network.Nodes[exit].EndSeconds >= quietSeconds;
        }

        var finish = isAsBefore ? finishValue : 0;
        if (!isAsBefore && !extension.TryFinish(ref state, exit, ref finish))
        {
            return false;
        }

        gain += finish - finishValue;
        edits.Push((first, trial.Count, end - first, finishValue));
        replaced.AddRange(all[first..end]);
        finishValue = finish;
        foreach (ref readonly var leg in all[first..end])
        {
            gain -= leg.Value;
        }

        Splice(first, end, CollectionsMarshal.AsSpan(trial));
        return true;
    }

    public void TakeBackLastEdit()
    {
        (var first, var added, var removed, finishValue) = edits.Pop();
        Splice(first, first + added, CollectionsMarshal.AsSpan(replaced)[^removed..]);
        CollectionsMarshal.SetCount(replaced, replaced.Count - removed);
    }

    /// <summary>Makes the edits so far final.</summary>
    public void Keep()
    {
        edits.Clear();
        replaced.Clear();
    }

    private static bool AreAlike(in Resources one, in Resources other) =>
        Math.Abs(one.Memory.HeldMegabytes - other.Memory.HeldMegabytes) < Tolerance
        && Math.Abs(one.ChargeWattHours - other.ChargeWattHours) < Tolerance
        && one.SentByPiece == other.SentByPiece
        && one.Memory.Owed == other.Memory.Owed;

    private bool TryLeg(ref Resources state, ref int exit, Visit visit, double? slewDeg, ref double gain)
    {
        var value = Network.Nodes[visit.Entry].StabilityBonus - Route.TieBreakOf(Network, visit);
        var degrees = slewDeg.GetValueOrDefault();
        if ((slewDeg is null && !Network.TrySlew(exit, visit.Entry, out degrees))
            || !extension.TryVisit(ref state, exit, visit, degrees, ref value))
        {
            return false;
        }

        trial.Add(new(visit, degrees, state, value));
        gain += value;
        exit = visit.Exit;
        return true;
    }

    private void Splice(int first, int end, ReadOnlySpan<Leg> others)
    {
        var (count, growth) = (legs.Count, others.Length - (end - first));
        CollectionsMarshal.SetCount(legs, count + Math.Max(0, growth));
        var all = CollectionsMarshal.AsSpan(legs);
        if (growth != 0)
        {
            all[end..count].CopyTo(all[(end + growth)..]);
        }

        others.CopyTo(all[first..]);
        CollectionsMarshal.SetCount(legs, count + growth);
    }

    /// <summary>A visit, what is left after it, and what it adds to the route's merit.</summary>
    private readonly record struct Leg(Visit Visit, double SlewDeg, Resources State, double Value);
}
