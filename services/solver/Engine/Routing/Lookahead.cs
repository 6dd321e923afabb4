using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>Whether a partial route can still be finished: with the charge that its anchors need, and its deadlines met.</summary>
internal sealed class Lookahead(NodeValues values, Extension extension, int[] anchors)
{
    private readonly Network network = values.Network;

    private int[] FreeOpenings => field ??= [.. values.Openings];

    /// <summary>The table knows which slews fit, but not the setup time after a route's own contact, nor the battery.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanKeepAnchors(double wattHours, int exit, int nextAnchor) =>
        (nextAnchor == anchors.Length || !network.IsStillSettingUp(exit, anchors[nextAnchor]))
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

    /// <summary>By going straight to the next free contact, each time, and staying until all is sent or it has to leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool CanDeliver(Resources state, int exit, int nextAnchor)
    {
        if (extension.Link is { } link)
        {
            return link.CanDeliver(state, extension.MemorySecondsAfter(exit));
        }

        while (state.Memory.Owed is { } first)
        {
            var start = CanGoOn(exit, nextAnchor) ? exit : NextStop(exit, nextAnchor, first.DueSeconds);
            if (start == Node.None || network.StartSecondsOf(start) >= first.DueSeconds)
            {
                return false;
            }

            nextAnchor += nextAnchor < anchors.Length && start == anchors[nextAnchor] ? 1 : 0;
            exit = start;
            if (!(network.Nodes[start].IsContact ? TrySend(ref state.Memory, ref exit, nextAnchor) : TryTake(ref state.Memory, start)))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryTake(ref Recorder memory, int image)
    {
        memory.HeldMegabytes += network.Nodes[image].Megabytes;
        return memory.TryOwe(network, network.Nodes[image]);
    }

    /// <summary>Takes a contact's arc, and more for as long as they are needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySend(ref Recorder memory, ref int node, int nextAnchor)
    {
        var (rate, startSeconds) = (network.RunOf(node).MegabytesPerSecond, network.StartSecondsOf(node));
        var enoughSeconds = startSeconds + (Deadline.MegabytesOf(memory.Owed) / rate);
        do
        {
            node = network.Nodes[node].Next;
        }
        while (network.Nodes[node].EndSeconds <= enoughSeconds && CanGoOn(node, nextAnchor));

        var carried = rate * (network.Nodes[node].EndSeconds - startSeconds);
        return memory.TrySend(Math.Min(memory.HeldMegabytes, carried), rate, startSeconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanGoOn(int node, int nextAnchor) =>
        network.Nodes[node].IsContact && values.Values[node] != Levels.Impossible && LeadsTo(network.Nodes[node].Next, nextAnchor);

    /// <summary>The first contact that fits in before the next anchor and the deadline, or else that anchor.</summary>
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

            if (CanFollow(exit, open) && LeadsTo(network.Nodes[open].Next, nextAnchor))
            {
                return open;
            }
        }

        return anchor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LeadsTo(int exit, int nextAnchor) =>
        nextAnchor == anchors.Length || (exit < anchors[nextAnchor] && CanFollow(exit, anchors[nextAnchor]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanFollow(int exit, int entry) => !network.IsStillSettingUp(exit, entry)
        && (network.Nodes[entry].Step >= network.Nodes[exit].BackboneStep
            ? network.MayFollow(exit, entry)
            : network.IsWithinReach(exit, entry) && network.CanSlew(exit, entry));

    private bool HasCharge(double wattHours, int exit, int nextAnchor)
    {
        foreach (var anchor in anchors.AsSpan(nextAnchor))
        {
            var visit = new Visit(anchor, network.EarliestExit(anchor));
            if (!extension.TryPower(ref wattHours, exit, visit, Agility.AngleDeg(network.Nodes[exit].Out, network.Nodes[anchor].In)))
            {
                return false;
            }

            exit = visit.Exit;
        }

        return extension.Battery!.LastsToTheEnd(wattHours, network.Nodes[exit].EndSeconds);
    }
}
