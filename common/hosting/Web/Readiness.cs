using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <param name="Status">live, ready, or degraded: planning goes on, but announcements are behind.</param>
/// <param name="AnnouncementsOwed">How many the broker has not confirmed, of all missions.</param>
/// <param name="OldestOwedSeconds">How long the first of those has waited.</param>
/// <param name="Detail">Why, if this process knows.</param>
internal sealed record Health(string Status, int? AnnouncementsOwed = null, double? OldestOwedSeconds = null, string? Detail = null);

/// <summary>
/// Whether the store and the broker take writes. A backlog of announcements is reported but is no failure,
/// since a load balancer would then let one subscriber stop the events of all.
/// </summary>
internal sealed class Readiness(ServiceContext context)
{
    /// <summary>Inside the five seconds that the container's health check allows.</summary>
    private static readonly TimeSpan StoreTimeout = TimeSpan.FromSeconds(4);

    private readonly Lock gate = new();
    private Task<Backlog?>? storeCheck;

    public async Task<Results<Ok<Health>, ProblemHttpResult>> CheckAsync()
    {
        var busCheck = context.Bus.FindProblemAsync();
        var (backlog, storeProblem) = await CheckStoreAsync();
        var health = new Health(
            backlog?.OldestSeconds > context.Options.LeaseSeconds ? "degraded" : "ready",
            backlog?.Owed,
            backlog is { Owed: > 0 } ? Math.Round(backlog.OldestSeconds, 1) : null,
            context.Bus.Sender?.Problem);
        string?[] problems = [storeProblem, await busCheck];
        return problems is [null, null]
            ? TypedResults.Ok(health)
            : TypedResults.Problem(
                string.Join("; ", problems.OfType<string>()),
                statusCode: StatusCodes.Status503ServiceUnavailable,
                extensions: backlog is null ? [] : [new("announcementsOwed", backlog.Owed)]);
    }

    private async Task<(Backlog? Backlog, string? Problem)> CheckStoreAsync()
    {
        Task<Backlog?> check;

        // The route needs no key, so callers share one check, and cannot pile writes onto a store that is slow already.
        lock (gate)
        {
            storeCheck = check = storeCheck is { IsCompleted: false } ? storeCheck : Task.Run(WriteAndMeasureAsync);
        }

        try
        {
            return (await check.WaitAsync(StoreTimeout), null);
        }
        catch (StoreException fault)
        {
            return (null, fault.Message);
        }
        catch (TimeoutException)
        {
            return (null, $"the store is unavailable: it took no write within {StoreTimeout.TotalSeconds} s");
        }
    }

    private async Task<Backlog?> WriteAndMeasureAsync()
    {
        await context.Store.CheckWritableAsync();
        return context.Bus.Sender is { } sender ? await sender.MeasureAsync() : null;
    }
}
