namespace Orbitflow.Artifacts;

/// <summary>The mission cannot be planned as given, as with pins that clash. Trying again cannot help; the message names the cause.</summary>
public sealed class MissionRefusedException(string message) : Exception(message);
