using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>What a replay of one satellite takes as given. A first plan has none of it.</summary>
/// <param name="Record">Its commands, and what came of them.</param>
/// <param name="Clock">The mission's.</param>
/// <param name="FrozenUntil">What starts before this moment stands as it is, file lists included.</param>
internal sealed record KnownPast(SatelliteRecord? Record = null, DateTimeOffset? Clock = null, DateTimeOffset? FrozenUntil = null)
{
    /// <summary>A deadline after this moment does not bind. Null means the horizon's end.</summary>
    public DateTimeOffset? JudgedUntil { get; init; }

    /// <summary>By id, the frozen contacts whose lists end early, each with the second from which the queue is to fill it.</summary>
    public IReadOnlyDictionary<string, double>? Relisted { get; init; }

    public double? RelistedFromSeconds(Activity contact) => Relisted?.TryGetValue(contact.Id, out var seconds) == true ? seconds : null;
}
