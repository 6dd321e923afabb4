namespace Orbitflow.Publisher;

/// <summary>A reason, with its detail for an operator to read.</summary>
internal sealed record Finding(string Reason, string Detail)
{
    /// <summary>When the chance is that it tells of. Null if the order has none.</summary>
    public DateTimeOffset? ChanceAt { get; init; }
}
