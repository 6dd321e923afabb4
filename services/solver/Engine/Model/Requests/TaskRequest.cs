using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>One satellite's turn at a task.</summary>
internal sealed class TaskRequest(int index, TaskPeriod period, Horizon horizon) : Request(index)
{
    public TaskPeriod Period { get; } = period;

    /// <summary>Whether every plan must hold it, as it must a pin.</summary>
    public bool IsDue { get; } = period.IsDueIn(horizon);

    /// <summary>Whether it is required, with a window that reaches past the horizon. A plan does it unless that costs very much.</summary>
    public bool MayWait => Period.Task.Score is null && !IsDue;

    /// <summary>The part of its window that lies in the horizon.</summary>
    public double FirstSeconds { get; } = Math.Max(0, horizon.SecondsTo(period.Opens ?? horizon.Start));

    /// <inheritdoc cref="FirstSeconds"/>
    public double LastSeconds { get; } = Math.Min(horizon.DurationSeconds, horizon.SecondsTo(period.Closes ?? horizon.End));

    public override bool HasRoomToRecur => LastSeconds - FirstSeconds >= 2 * Period.Task.DurationSeconds;

    public override int UsualImages(double typicalScore) => IsDue ? 0 : 1;

    public override double? WorthOf(IReadOnlyList<Network> networks, ReadOnlySpan<NodeRef> images) => images.Length <= 1 ? 0 : null;
}
