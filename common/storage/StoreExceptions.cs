namespace Orbitflow.Storage;

/// <summary>The store cannot be used as it is, as with a wrong address or a format from a later version.</summary>
public class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The store did not answer. Trying again later may help.</summary>
public sealed class StoreUnavailableException(Exception cause) : StoreException($"the store is unavailable: {cause.Message}", cause);

/// <summary>An artifact is missing or does not match its checksum.</summary>
public sealed class ArtifactDamagedException(ArtifactRef artifact, string problem) : StoreException($"artifact {artifact.Key} {problem}")
{
    public ArtifactRef Artifact => artifact;
}
