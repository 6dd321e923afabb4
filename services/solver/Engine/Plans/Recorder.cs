using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>Data on board that has a deadline, as a list with the earliest first. Routes that branch share its tail.</summary>
/// <param name="DueSeconds">When it must be on the ground.</param>
/// <param name="Megabytes">What is still to be sent.</param>
/// <param name="Frozen">The frozen image that it is, which may be let go. Null for one that the search chose.</param>
/// <param name="Later">The rest of the list.</param>
internal sealed record Deadline(double DueSeconds, double Megabytes, OwedImage? Frozen, Deadline? Later)
{
    /// <summary>Whether each entry of this list is due no sooner, and has no more to send, than the same entry of another.</summary>
    public bool IsNoHarderThan(Deadline? other) => ReferenceEquals(this, other)
        || (other is not null && DueSeconds >= other.DueSeconds && Megabytes <= other.Megabytes
            && Later?.IsNoHarderThan(other.Later) != false);

    public static double MegabytesOf(Deadline? list) => list is null ? 0 : list.Megabytes + MegabytesOf(list.Later);

    public static Deadline? ListOf(IEnumerable<OwedImage> owed) =>
        owed.Aggregate((Deadline?)null, (list, image) => With(list, image.DueSeconds, image.Megabytes, image));

    public static Deadline With(Deadline? list, double dueSeconds, double megabytes, OwedImage? frozen = null) =>
        list is null || dueSeconds < list.DueSeconds
            ? new(dueSeconds, megabytes, frozen, list)
            : list with { Later = With(list.Later, dueSeconds, megabytes, frozen) };
}

/// <summary>What is on board. Contacts send the earliest deadline first.</summary>
internal struct Recorder
{
    public double HeldMegabytes;

    /// <summary>The data that has a deadline. After a send has failed, its first entry is the one that is late.</summary>
    public Deadline? Owed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsLateBy(double seconds) => Owed?.DueSeconds < seconds - PlanningGrid.ToleranceSeconds;

    /// <summary>Notes the deadline of an image that has just been taken. False if an earlier one is late by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryOwe(Network network, in Node image)
    {
        if (IsLateBy(image.EndSeconds))
        {
            return false;
        }

        Owe(network.DueSecondsOf(image), image.Megabytes);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Owe(double dueSeconds, double megabytes, OwedImage? frozen = null) =>
        Owed = dueSeconds < double.PositiveInfinity ? Deadline.With(Owed, dueSeconds, megabytes, frozen) : Owed;

    /// <summary>Sends so much, which must be on board, from a moment on. False if an image is then late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySend(double megabytes, LinkRate rate, double startSeconds)
    {
        HeldMegabytes -= megabytes;
        return Owed is null || TryDeliver(megabytes, rate, startSeconds);
    }

    private bool TryDeliver(double megabytes, LinkRate rate, double startSeconds)
    {
        for (var sent = 0.0; Owed is { } first; Owed = first.Later)
        {
            // Telemetry may have shown that an image is smaller than it was planned to be.
            var size = Math.Min(first.Megabytes, megabytes - sent + Math.Max(0, HeldMegabytes));
            if (sent + size > megabytes + Spacecraft.ToleranceMegabytes)
            {
                Owed = first with { Megabytes = size - (megabytes - sent) };
                return true;
            }

            sent += size;
            if (IsLateBy(rate.EndOfSending(startSeconds, sent)))
            {
                return false;
            }
        }

        return true;
    }
}
