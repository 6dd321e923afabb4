using Orbitflow.Contracts;

namespace Orbitflow.Artifacts;

/// <summary>
/// The mission cannot be planned as given, as with pins that clash. Trying again cannot help; the message names the cause.
/// </summary>
public sealed class MissionRefusedException(string message) : Exception(message)
{
    /// <summary>The pins that cannot hold, where those are the cause.</summary>
    public IReadOnlyList<ActivityRule> Pins { get; init; } = [];
}
