namespace Orbitflow.Tasking;

/// <summary>An event is malformed, or names something that the mission lacks. It changes nothing.</summary>
public sealed class EventRejectedException(string reason) : Exception(reason);
