namespace Orbitflow.Artifacts;

/// <summary>The passes that orders have after the horizon, within the mission's lookahead.</summary>
/// <param name="Seconds">
/// By order id, when its first few passes begin, counted from the horizon's end. An order that ends within the horizon is left out.
/// </param>
internal sealed record LaterChances(IReadOnlyDictionary<string, double[]> Seconds)
{
    /// <summary>An order with so many is as good as sure to be served later, so no more are counted.</summary>
    public const int MostCounted = 12;
}
