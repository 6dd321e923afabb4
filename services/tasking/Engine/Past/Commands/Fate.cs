using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>What comes of a command: it is flown, it is on board and comes to nothing, or the satellite does not have it.</summary>
internal abstract record Fate
{
    private Fate()
    {
    }

    /// <inheritdoc cref="CommandedActivity.BusyUntil"/>
    public DateTimeOffset? BusyUntil { get; init; }

    /// <summary>Null if it is flown.</summary>
    public LossReason? Loss => (this as Lost)?.Reason ?? (this as NotOnBoard)?.Reason;

    /// <summary>It has been flown, or will be if nothing changes.</summary>
    /// <param name="End">Earlier than commanded if a contact is cut.</param>
    /// <param name="Megabytes">What a contact sends, or what an image was reported to have stored.</param>
    internal sealed record Flown(DateTimeOffset End, double? Megabytes) : Fate
    {
        /// <summary>Why an image earns nothing, if it does not.</summary>
        public UnpaidReason? Unpaid { get; init; }
    }

    internal sealed record Lost(LossReason Reason) : Fate;

    internal sealed record NotOnBoard(LossReason Reason) : Fate;
}
