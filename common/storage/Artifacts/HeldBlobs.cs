namespace Orbitflow.Storage;

/// <summary>Blobs named by their content, gathered until they fill a call. Those that the store has are not written again.</summary>
internal sealed class HeldBlobs(BlobStore blobs)
{
    private readonly List<(ArtifactRef Artifact, byte[] Content)> held = [];
    private long bytes;

    public async Task AddAsync((ArtifactRef Artifact, byte[] Content) blob)
    {
        if (Batching.IsFull(held.Count, bytes + blob.Content.Length))
        {
            await FlushAsync();
        }

        held.Add(blob);
        bytes += blob.Content.Length;
    }

    public async Task FlushAsync()
    {
        var found = await blobs.FindAsync(held.ConvertAll(blob => blob.Artifact.Key));
        await blobs.WriteAsync([.. held.Where((_, index) => found[index] is null).DistinctBy(blob => blob.Artifact)]);
        held.Clear();
        bytes = 0;
    }
}
