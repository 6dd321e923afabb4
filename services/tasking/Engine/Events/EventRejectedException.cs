namespace Orbitflow.Tasking;

/// <summary>An event is malformed, or names something that the mission lacks. It changes nothing.</summary>
public sealed class EventRejectedException(string reason) : Exception(reason)
{
    /// <summary>Whether the cause is that an accepted event has the same source and id, and other content.</summary>
    public bool IsConflict { get; init; }
}
