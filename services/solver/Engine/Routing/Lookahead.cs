using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>Whether a partial route can still be finished: with the charge that its anchors need, and its deadlines met.</summary>
internal sealed class Lookahead(NodeValues values, Extension extension, int[] anchors)
{
    private readonly Network network = values.Network;

    private int[] FreeOpenings => field ??= [.. values.Openings];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanFinish(in Resources state, int exit, int nextAnchor) =>
        (extension.Battery is null || HasCharge(state.ChargeWattHours, exit, nextAnchor))
        && (state.Memory.Owed is null || CanDeliver(state, exit));

    /// <summary>Of the frozen images that have deadlines, those that free contacts can deliver, earliest first.</summary>
    public List<OwedImage> Deliverable()
    {
        List<OwedImage> owed = [];
        foreach (var image in network.Past.Owed)
        {
            owed.AddRange(CanDeliver(extension.Start([.. owed, image]), 0) ? [image] : []);
        }

        return owed;
    }

    /// <summary>By going straight to the next free contact, each time, and staying until it ends or all is sent.</summary>
    public bool CanDeliver(Resources state, int exit)
    {
        if (extension.Link is { } link)
        {
            return link.CanDeliver(state, extension.MemorySecondsAfter(exit));
        }

        while (state.Memory.Owed is { } first)
        {
            var start = CanGoOn(exit) ? exit : NextOpening(exit, first.DueSeconds);
            if (start == Node.None)
            {
                return false;
            }

            var (rate, startSeconds) = (network.RunOf(start).MegabytesPerSecond, network.StartSecondsOf(start));
            var enoughSeconds = startSeconds + (Deadline.MegabytesOf(first) / rate);
            for (exit = start; CanGoOn(exit) && (exit == start || network.Nodes[exit].EndSeconds <= enoughSeconds);)
            {
                exit = network.Nodes[exit].Next;
            }

            var carried = rate * (network.Nodes[exit].EndSeconds - startSeconds);
            if (!state.Memory.TrySend(Math.Min(state.Memory.HeldMegabytes, carried), rate, startSeconds))
            {
                return false;
            }
        }

        return true;
    }

    private bool CanGoOn(int node) => network.Nodes[node].IsContact && values.Values[node] != Levels.Impossible;

    private int NextOpening(int exit, double dueSeconds)
    {
        foreach (var open in FreeOpenings.AsSpan(FreeOpenings.CountUpTo(exit)))
        {
            if (network.StartSecondsOf(open) >= dueSeconds)
            {
                break;
            }

            if (network.CanSlew(exit, open) && !network.IsStillSettingUp(exit, open))
            {
                return open;
            }
        }

        return Node.None;
    }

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
