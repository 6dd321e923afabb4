using Orbitflow.Contracts;

namespace Orbitflow.Storage;

/// <summary>An event that a mission has accepted.</summary>
/// <param name="Event">It, and the revision that it made.</param>
/// <param name="Digest">As in <see cref="RevisionRecord.Digest"/>.</param>
public sealed record AcceptedEvent(EventReference Event, string? Digest);

/// <summary>What is kept of every accepted event for good, so that a repeat is always recognised.</summary>
internal sealed record Receipt(string Source, string Id, string Type, int Revision, string? Digest = null)
{
    public static Receipt For(RevisionRecord revision) =>
        new(revision.Event.Source, revision.Event.Id, revision.Event.Type, revision.Number, revision.Digest);

    public AcceptedEvent Accepted() => new(new(Source, Id, Type, Revision), Digest);
}
