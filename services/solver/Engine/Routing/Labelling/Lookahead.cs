using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>Whether a partial route can still be finished: with the charge that its anchors need, and its deadlines met.</summary>
internal sealed class Lookahead(NodeValues values, Extension extension, int[] anchors)
{
    private readonly Network network = values.Network;
    private readonly (int First, int Last)[] freeStretches = new (int, int)[values.Network.ContactWindows.Length];

    private int[] FreeOpenings => field ??= [.. values.Openings];

    /// <summary>
    /// The table knows which slews fit, but not the battery, nor the setup time after a route's own contact. That is looked at only
    /// where deadlines keep labels in their contacts; elsewhere a dead end is left to a wider search.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanKeepAnchors(double wattHours, int exit, int nextAnchor) =>
        (nextAnchor == anchors.Length || !network.Requests.HasDeadlines || !network.IsStillSettingUp(exit, anchors[nextAnchor]))
        && (extension.Battery is null || HasCharge(wattHours, exit, nextAnchor));

    /// <summary>Of the frozen images that have deadlines, those that free contacts can deliver, earliest first.</summary>
    public List<OwedImage> Deliverable()
    {
        List<OwedImage> owed = [];
        foreach (var image in network.Past.Owed)
        {
            owed.AddRange(CanDeliver(extension.Start([.. owed, image]), 0, 0) ? [image] : []);
        }

        return owed;
    }

    /// <summary>
    /// Whether a label can meet its deadlines by going straight to each next free contact, and staying until all is sent.
    /// </summary>
    /// <param name="state">The label's resources.</param>
    /// <param name="exit">The label's node: the start, an image or an open node.</param>
    /// <param name="nextAnchor">The place of the first anchor after that.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool CanDeliver(Resources state, int exit, int nextAnchor)
    {
        if (extension.Link is { } link)
        {
            return link.CanDeliver(state, extension.MemorySecondsAfter(exit));
        }

        if (network.Nodes[exit].IsContact && !TrySend(ref state, ref exit, nextAnchor))
        {
            return false;
        }

        while (state.Memory.Owed is { } first)
        {
            var stop = NextStop(exit, nextAnchor, first.DueSeconds);
            if (stop == Node.None || !TryPower(ref state.ChargeWattHours, exit, stop))
            {
                return false;
            }

            exit = stop;
            nextAnchor += nextAnchor < anchors.Length && stop == anchors[nextAnchor] ? 1 : 0;
            var isMade = network.Nodes[stop].Activity switch
            {
                ActivityKind.Image => TryTake(ref state.Memory, stop),
                ActivityKind.Contact => TrySend(ref state, ref exit, nextAnchor),
            };
            if (!isMade)
            {
                return false;
            }
        }

        return extension.Battery is null || HasCharge(state.ChargeWattHours, exit, nextAnchor);
    }

    private bool TryTake(ref Recorder memory, int image)
    {
        memory.HeldMegabytes += network.Nodes[image].Megabytes;
        return memory.TryOwe(network, network.Nodes[image]);
    }

    /// <summary>Takes an opening arc, whose charge is paid, and moves the node on to where the contact ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySend(ref Resources state, ref int node, int nextAnchor)
    {
        var (window, startSeconds) = (network.WindowOf(node), network.StartSecondsOf(node));
        var (rate, first) = (window.Rate, network.Nodes[node].Next);
        node = window.StartsPerChain == int.MaxValue ? LastHoldFrom(first, nextAnchor) : LastHoldInOwnChain(node, nextAnchor);
        if (extension.Battery is not null)
        {
            node = HoldAfter(rate.EndOfSending(startSeconds, Deadline.MegabytesOf(state.Memory.Owed)), first, node);
            if (!extension.TryHold(ref state.ChargeWattHours, first, node))
            {
                return false;
            }
        }

        var carried = rate.MegabytesBetween(startSeconds, network.Nodes[node].EndSeconds);
        return state.Memory.TrySend(Math.Min(state.Memory.HeldMegabytes, carried), rate, startSeconds);
    }

    /// <summary>The first hold node between two that is not before a moment, or else the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HoldAfter(double seconds, int hold, int last)
    {
        while (hold != last && network.Nodes[hold].EndSeconds < seconds)
        {
            hold = network.Nodes[hold].Next;
        }

        return hold;
    }

    /// <summary>How far a contact can go on. Labels ask this of one stretch many times over, so each window's latest is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LastHoldFrom(int first, int nextAnchor)
    {
        ref var known = ref freeStretches[network.Nodes[first].Detail];
        var hold = first;
        for (; CanGoOn(hold, nextAnchor); hold = network.Nodes[hold].Next)
        {
            if (known.First <= hold && hold < known.Last)
            {
                known.First = Math.Min(known.First, first);
                return known.Last;
            }
        }

        known = hold == first ? known : (first, hold);
        return hold;
    }

    /// <summary>How far a contact can go on in a window that has several chains of hold nodes.</summary>
    private int LastHoldInOwnChain(int open, int nextAnchor)
    {
        var hold = network.Nodes[open].Next;
        while (CanGoOn(hold, nextAnchor) && network.StepsOf(new(open, network.Nodes[hold].Next)) <= network.WindowOf(open).MostSteps)
        {
            hold = network.Nodes[hold].Next;
        }

        return hold;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanGoOn(int hold, int nextAnchor) =>
        values.Values[hold] != Levels.Impossible && LeadsTo(network.Nodes[hold].Next, nextAnchor);

    /// <summary>The first contact that fits in before the next anchor, or else that anchor. None if neither begins by a deadline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NextStop(int exit, int nextAnchor, double dueSeconds)
    {
        var anchor = nextAnchor < anchors.Length ? anchors[nextAnchor] : Node.None;
        foreach (var open in FreeOpenings.AsSpan(FreeOpenings.CountUpTo(exit)))
        {
            if (network.StartSecondsOf(open) >= dueSeconds || (anchor != Node.None && open >= anchor))
            {
                break;
            }

            if (network.WindowOf(open).Rate.PeakMegabytesPerSecond > 0 && CanFollow(exit, open)
                && LeadsTo(network.Nodes[open].Next, nextAnchor))
            {
                return open;
            }
        }

        return anchor != Node.None && network.StartSecondsOf(anchor) < dueSeconds ? anchor : Node.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LeadsTo(int exit, int nextAnchor) =>
        nextAnchor == anchors.Length || (exit < anchors[nextAnchor] && CanFollow(exit, anchors[nextAnchor]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanFollow(int exit, int entry) => !network.IsStillSettingUp(exit, entry)
        && (network.Nodes[entry].Step >= network.Nodes[exit].BackboneStep
            || (network.IsWithinReach(exit, entry) && network.CanSlew(exit, entry)));

    /// <summary>Takes from the charge what the slew to an entry node, and the shortest stay there, would draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPower(ref double wattHours, int exit, int entry) => extension.Battery is null || extension.TryPower(
        ref wattHours, exit, new(entry, network.EarliestExit(entry)), Agility.AngleDeg(network.Nodes[exit].Out, network.Nodes[entry].In));

    private bool HasCharge(double wattHours, int exit, int nextAnchor)
    {
        foreach (var anchor in anchors.AsSpan(nextAnchor))
        {
            if (!TryPower(ref wattHours, exit, anchor))
            {
                return false;
            }

            exit = network.EarliestExit(anchor);
        }

        return extension.HasChargeToFinish(wattHours, exit, network.Nodes[exit].EndSeconds);
    }
}
