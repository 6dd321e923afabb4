using Polly;

namespace Orbitflow.Storage;

/// <summary>
/// Retries calls through a short outage. A write whose answer was lost then looks like a conflict,
/// so every caller reads again and must recognise its own change.
/// </summary>
internal sealed class RetryingDocuments(IDocumentStore inner) : IDocumentStore
{
    private readonly ResiliencePipeline retries = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<StoreUnavailableException>(),
            MaxRetryAttempts = 3,
            Delay = TimeSpan.FromMilliseconds(100),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
        })
        .Build();

    public async Task PrepareAsync() => await retries.ExecuteAsync(async _ => await inner.PrepareAsync());

    public Task<Document?> GetAsync(Shelf shelf, string key) => RetryAsync(() => inner.GetAsync(shelf, key));

    public Task<bool> TryWriteAsync(Shelf shelf, Document document) => RetryAsync(() => inner.TryWriteAsync(shelf, document));

    public Task<bool> TryDeleteAsync(Shelf shelf, string key, long version) => RetryAsync(() => inner.TryDeleteAsync(shelf, key, version));

    public Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range) => RetryAsync(() => inner.ListAsync(shelf, range));

    public void Dispose() => inner.Dispose();

    private async Task<T> RetryAsync<T>(Func<Task<T>> call) => await retries.ExecuteAsync(async _ => await call());
}
