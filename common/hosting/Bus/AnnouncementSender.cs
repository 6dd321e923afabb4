using System.Collections.Concurrent;
using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>Where announcements go.</summary>
internal interface IAnnouncementReceiver
{
    bool Takes(string type);

    /// <summary>Returns once the announcement is no longer owed, and throws if it still is.</summary>
    Task DeliverAsync(byte[] body, DateTimeOffset owedSince, CancellationToken cancel);
}

/// <summary>How far the announcements are behind.</summary>
internal sealed record Backlog(int Owed, double OldestSeconds);

/// <summary>
/// Empties an outbox into the broker or a webhook, each line in its order. Any number of processes may do so at once: each sends an
/// announcement only when those before it are confirmed, so the worst that happens is a repeat.
/// </summary>
internal sealed class AnnouncementSender(ServiceContext context, Outbox outbox, IAnnouncementReceiver receiver) : IDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource closing = new();
    private readonly Dictionary<string, Task> draining = [];
    private readonly HashSet<string> wokenAgain = [];
    private readonly ConcurrentDictionary<string, string> problems = [];

    /// <summary>Why a line that this process is sending stands still, if one does.</summary>
    public string? Problem => problems.Values.FirstOrDefault();

    public bool Takes(string type) => receiver.Takes(type);

    /// <summary>Returns once it is stored.</summary>
    public async Task OweAsync(CloudEvent announcement)
    {
        var run = announcement.Data is { ValueKind: JsonValueKind.Object } data && data.TryGetProperty("run", out var number)
            ? number.GetInt32()
            : 0;
        var whole = JsonSerializer.SerializeToUtf8Bytes(announcement, OrbitflowJson.Compact);
        var body = Truncation.Fit(whole, context.Options.MaxAnnouncementKilobytes << 10);
        Wake((await outbox.AddAsync(run > 0 ? announcement.Subject : null, run, body, context.Clock.GetUtcNow())).Line);
    }

    public async Task<Backlog> MeasureAsync() => Measure(await outbox.ListAsync());

    /// <summary>Takes up what a stopped process left: at the start all of it, and later what has waited for a lease's length.</summary>
    public async Task SweepAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(SweepInterval, context.Clock);
        var leftBefore = DateTimeOffset.MaxValue;
        do
        {
            try
            {
                var owed = await outbox.ListAsync();
                var backlog = Measure(owed);
                KeyValuePair<string, object?>[] tags = outbox.Receiver is { } webhook ? [new("webhook", webhook)] : [];
                Telemetry.AnnouncementsOwed.Record(backlog.Owed, tags);
                Telemetry.OldestOwedSeconds.Record(backlog.OldestSeconds, tags);
                owed.Where(each => each.Since < leftBefore).Select(each => each.Line).Distinct().ToList().ForEach(Wake);
            }
            catch (StoreException fault)
            {
                context.Log.WillRetry("Listing the announcements owed", fault.Message);
            }

            leftBefore = context.Clock.GetUtcNow() - context.Options.Lease;
        }
        while (await timer.WaitForNextTickAsync(stopping));
    }

    /// <summary>Gives what is on its way a moment to arrive. The rest stays owed.</summary>
    public async Task StopAsync()
    {
        Task all;
        lock (draining)
        {
            all = Task.WhenAll(draining.Values);
        }

        var patience = problems.IsEmpty ? MessageBus.SendTimeout : TimeSpan.Zero;
        await all.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await closing.CancelAsync();
    }

    public void Dispose()
    {
        closing.Dispose();
        (receiver as IDisposable)?.Dispose();
    }

    private Backlog Measure(IReadOnlyList<OwedAnnouncement> owed) =>
        new(owed.Count, owed.Select(each => (context.Clock.GetUtcNow() - each.Since).TotalSeconds).Append(0).Max());

    private void Wake(string line)
    {
        lock (draining)
        {
            if (draining.ContainsKey(line))
            {
                wokenAgain.Add(line);
            }
            else if (!closing.IsCancellationRequested)
            {
                var closed = closing.Token;
                draining[line] = Task.Run(() => DrainAsync(line, closed), CancellationToken.None);
            }
        }
    }

    private async Task DrainAsync(string line, CancellationToken closed)
    {
        var pause = FirstPause;
        while (!closed.IsCancellationRequested)
        {
            try
            {
                var sent = await TrySendFirstAsync(line, closed);
                problems.TryRemove(line, out _);
                pause = FirstPause;
                if (!sent && TryRest(line))
                {
                    return;
                }
            }
            catch (Exception fault)
            {
                problems[line] = fault.Message;
                context.Log.WillRetry("An announcement", fault.Message);

                // Each attempt is one more copy for the subscribers whose queues do have room.
                await Task.Delay(pause, closed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                pause = TimeSpan.FromSeconds(Math.Min(2 * pause.TotalSeconds, context.Options.LeaseSeconds));
            }
        }
    }

    private async Task<bool> TrySendFirstAsync(string line, CancellationToken closed)
    {
        if (await outbox.FirstAsync(line) is not var (owed, body))
        {
            return false;
        }

        await receiver.DeliverAsync(body, owed.Since, closed);
        await outbox.RemoveAsync(owed);
        return true;
    }

    /// <summary>False if something may have been added since the line was found empty.</summary>
    private bool TryRest(string line)
    {
        lock (draining)
        {
            return !wokenAgain.Remove(line) && draining.Remove(line);
        }
    }
}
