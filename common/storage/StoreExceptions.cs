namespace Orbitflow.Storage;

/// <summary>The store cannot be used as it is, as with a wrong address or a format from a later version.</summary>
public class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The store did not answer. Trying again later may help.</summary>
public sealed class StoreUnavailableException(Exception cause) : StoreException($"the store is unavailable: {cause.Message}", cause);

/// <summary>A login, a right or a certificate is wrong. Nothing that was asked is at fault, and an operator can mend it.</summary>
public sealed class StoreRefusedException(string message, Exception? cause = null) : StoreException(message, cause)
{
    internal static StoreRefusedException OpenedToRead() => new("the store was opened for reading only");
}

/// <summary>An artifact is missing or does not match its checksum.</summary>
public sealed class ArtifactDamagedException(ArtifactRef artifact, string problem) : StoreException($"artifact {artifact.Key} {problem}")
{
    public ArtifactRef Artifact => artifact;
}

public static class StoreOutages
{
    /// <summary>Whether the store would fail any call just now, so that the work in hand is not to blame and should wait.</summary>
    public static bool IsStoreOutage(this Exception fault) => fault is StoreUnavailableException or StoreRefusedException;
}
