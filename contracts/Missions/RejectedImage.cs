namespace Orbitflow.Contracts;

/// <summary>An image that was taken and is no good. It earns nothing, and its order is wanted again.</summary>
/// <param name="Image">As it was flown.</param>
/// <param name="Order">Tells its order from a later one with the same id.</param>
/// <param name="RejectedAt">The time of the event.</param>
/// <param name="Reason">In the sender's words.</param>
public sealed record RejectedImage(Activity Image, OrderIdentity Order, DateTimeOffset RejectedAt, string? Reason = null);
