using System.Diagnostics;
using Polly;

namespace Orbitflow.Storage;

/// <summary>
/// Retries calls through a short outage. A write whose answer was lost then looks like a conflict,
/// so every caller reads again and must recognise its own change.
/// </summary>
/// <param name="inner">The store.</param>
/// <param name="patience">For how long a server's calls are tried. Without it, as for a file, each is tried four times.</param>
internal sealed class RetryingDocuments(IDocumentStore inner, TimeSpan? patience = null) : IDocumentStore
{
    private const int FewRetries = 3;

    /// <summary>After one call has run out of patience, those that waited behind it fail at once, and do not each wait as long.</summary>
    private static readonly TimeSpan Respite = TimeSpan.FromMilliseconds(500);
    private static readonly ResiliencePropertyKey<Func<int, bool>> MayRetry = new(nameof(MayRetry));

    private readonly ResiliencePipeline retries = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = attempt => ValueTask.FromResult(
                attempt.Outcome.Exception is StoreUnavailableException
                && attempt.Context.Properties.GetValue(MayRetry, _ => false)(attempt.AttemptNumber)),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(100),
            MaxDelay = TimeSpan.FromSeconds(1),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
        })
        .Build();

    private Outage? lastOutage;

    /// <summary>A wrong address should be reported soon, so this is tried only a few times.</summary>
    public Task PrepareAsync() => RetryAsync(() => Done(inner.PrepareAsync()), retry => retry < FewRetries);

    public Task<Document?> GetAsync(Shelf shelf, string key) => RetryAsync(() => inner.GetAsync(shelf, key));

    public Task<IReadOnlyList<Document>> GetManyAsync(Shelf shelf, IReadOnlyList<string> keys) =>
        RetryAsync(() => inner.GetManyAsync(shelf, keys));

    public Task<bool> TryWriteAsync(Shelf shelf, Document document) => RetryAsync(() => inner.TryWriteAsync(shelf, document));

    public Task<bool> TryAddManyAsync(Shelf shelf, IReadOnlyList<Document> documents) =>
        RetryAsync(() => inner.TryAddManyAsync(shelf, documents));

    public Task<bool> TryDeleteAsync(Shelf shelf, string key, long version) => RetryAsync(() => inner.TryDeleteAsync(shelf, key, version));

    public Task DeleteManyAsync(Shelf shelf, IReadOnlyList<string> keys) => RetryAsync(() => Done(inner.DeleteManyAsync(shelf, keys)));

    public Task<IReadOnlyList<Document>> ListAsync(Shelf shelf, KeyRange range) => RetryAsync(() => inner.ListAsync(shelf, range));

    public Task<IReadOnlyList<string>> ListKeysAsync(Shelf shelf, KeyRange range) => RetryAsync(() => inner.ListKeysAsync(shelf, range));

    public Task<long?> FreeBytesAsync() => RetryAsync(inner.FreeBytesAsync);

    public Task<long> CompactAsync() => RetryAsync(inner.CompactAsync);

    public void Dispose() => inner.Dispose();

    private static async Task<bool> Done(Task call)
    {
        await call;
        return true;
    }

    private async Task<T> RetryAsync<T>(Func<Task<T>> call)
    {
        if (patience is null)
        {
            return await RetryAsync(call, retry => retry < FewRetries);
        }

        if (lastOutage is { } outage && Stopwatch.GetElapsedTime(outage.Timestamp) < Respite)
        {
            throw new StoreUnavailableException(outage.Cause);
        }

        try
        {
            var began = Stopwatch.GetTimestamp();
            return await RetryAsync(call, _ => Stopwatch.GetElapsedTime(began) < patience);
        }
        catch (StoreUnavailableException fault)
        {
            lastOutage = new(Stopwatch.GetTimestamp(), fault.InnerException!);
            throw;
        }
    }

    private async Task<T> RetryAsync<T>(Func<Task<T>> call, Func<int, bool> mayRetry)
    {
        var context = ResilienceContextPool.Shared.Get();
        try
        {
            context.Properties.Set(MayRetry, mayRetry);
            return await retries.ExecuteAsync(async _ => await call(), context);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    private sealed record Outage(long Timestamp, Exception Cause);
}
