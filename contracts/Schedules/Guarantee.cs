namespace Orbitflow.Contracts;

/// <summary>Where a guaranteed order stands.</summary>
public enum GuaranteeState
{
    /// <summary>No chance in the horizon fits, and its window reaches past the horizon.</summary>
    Waiting,

    /// <summary>A published schedule held it. Every later plan keeps it before any score.</summary>
    Promised,

    /// <summary>It did not fit beside the earlier promises, and goes on as an ordinary order.</summary>
    Refused,

    /// <summary>It was promised, and no way is left to keep it. The promise returns if a way does.</summary>
    Broken,
}

/// <param name="Target">The order's id.</param>
/// <param name="State">Where it stands in this schedule.</param>
/// <param name="PeriodStart">Null for an order that does not repeat. Each period is promised by itself.</param>
public sealed record Guarantee(string Target, GuaranteeState State, DateTimeOffset? PeriodStart = null);
