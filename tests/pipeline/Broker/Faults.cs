using Microsoft.Data.Sqlite;
using Orbitflow.Contracts.Messages;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

/// <summary>Ways to hurt a cluster while it answers an event. Each starts with the mission idle, and returns when it struck.</summary>
internal sealed class Faults(Cluster cluster, RabbitBroker broker, Random random)
{
    private static readonly (string Service, Stage Stage)[] Workers =
        [("Access", Stage.Access), ("Graph", Stage.Graph), ("Solver", Stage.Solve), ("Publisher", Stage.Check)];

    /// <summary>The events that tasking or the broker confirmed.</summary>
    public List<CloudEvent> Sent { get; } = [];

    public List<(string Name, Func<Task<DateTime>> Inject)> All =>
    [
        ("kill Tasking at work", KillTaskingAtWorkAsync),
        .. Workers.Select(
            worker => ($"kill {worker.Service} at work", (Func<Task<DateTime>>)(() => KillAtWorkAsync(worker.Service, worker.Stage)))),
        ("kill Tasking before its send", () => KillBeforeSendAsync("Tasking", (_, _) => true)),
        .. Workers.Select(worker => ($"kill {worker.Service} before its send",
            (Func<Task<DateTime>>)(() => KillBeforeSendAsync(worker.Service, (_, run) => run.Step(worker.Stage).Finished)))),
        ("kill Publisher before it announces",
            () => KillBeforeSendAsync("Publisher", (mission, run) => mission.Published.Run == run.Number)),
        ("kill the broker", KillBrokerAsync),
        ("lock the store", LockStoreAsync),
        ("repeat and reorder messages", RepeatAndReorderAsync),
    ];

    public async Task SubmitAsync()
    {
        Sent.Add(Tiny.Submit(Tiny.Mission()));
        await cluster.PostAsync(Sent[0]);
        await AnsweredAsync();
    }

    public Task AnsweredAsync() => Wait.UntilAsync(
        async () => await cluster.Store.GetMissionAsync("tiny") is { Busy: false } mission && mission.Current.Number >= Sent.Count,
        "every event is answered");

    private static string Envelope(object message) =>
        Tiny.Json(new { messageType = new[] { $"urn:message:{message.GetType().Namespace}:{message.GetType().Name}" }, message });

    /// <summary>A new target, which gives every stage something to compute.</summary>
    private CloudEvent NewEvent()
    {
        Sent.Add(Tiny.Add(Tiny.Target($"new{Sent.Count}", new(Sent.Count)), Sent.Count * 0.1));
        return Sent[^1];
    }

    private Task PublishNewAsync() => cluster.PublishAsync(RabbitTopology.Events, Tiny.Json(NewEvent()));

    private async Task<DateTime> RestartAsync(string service, SqliteConnection storeLock = null)
    {
        cluster.Nodes[service].Kill();
        var killedAt = DateTime.UtcNow;
        storeLock?.Dispose();
        await PublishNewAsync();
        await cluster.Nodes[service].StartAsync();
        return killedAt;
    }

    /// <summary>Until it is disposed, every write to the store waits, and then fails.</summary>
    private SqliteConnection LockStore()
    {
        var connection = new SqliteConnection($"Data Source={cluster.StoreFile};Pooling=false");
        connection.Open();
        connection.BeginTransaction(deferred: false);
        return connection;
    }

    private async Task<DateTime> KillTaskingAtWorkAsync()
    {
        using var storeLock = LockStore();
        await PublishNewAsync();
        await Task.Delay(300);
        return await RestartAsync("Tasking", storeLock);
    }

    /// <summary>
    /// The store is locked while the lease is looked at again, so the step cannot finish before the kill. A miss tries again.
    /// </summary>
    private async Task<DateTime> KillAtWorkAsync(string service, Stage stage)
    {
        for (var attempt = 0; attempt < 50; attempt++)
        {
            var number = (await cluster.Store.GetMissionAsync("tiny")).LastRun + 1;
            var sending = PublishNewAsync();
            await Wait.UntilAsync(
                async () => (await cluster.Store.GetRunAsync("tiny", number))?.Step(stage).Attempts > 0, "the step is taken", 1);
            using (var storeLock = LockStore())
            {
                await sending;
                if ((await cluster.Store.GetRunAsync("tiny", number)).Step(stage).Lease is not null)
                {
                    return await RestartAsync(service, storeLock);
                }
            }

            await AnsweredAsync();
        }

        throw new InvalidOperationException($"{service} was never caught at work.");
    }

    private async Task<DateTime> KillBeforeSendAsync(string service, Func<MissionRecord, RunRecord, bool> written)
    {
        var number = (await cluster.Store.GetMissionAsync("tiny")).LastRun + 1;
        cluster.Nodes[service].Wire.Muted = true;
        await cluster.PostAsync(NewEvent());
        await Wait.UntilAsync(
            async () =>
                await cluster.Store.GetRunAsync("tiny", number) is { } run && written(await cluster.Store.GetMissionAsync("tiny"), run),
            $"{service} has written");
        return await RestartAsync(service);
    }

    private async Task<DateTime> KillBrokerAsync()
    {
        await PublishNewAsync();
        await Task.Delay(random.Next(100));
        broker.Kill();
        var killedAt = DateTime.UtcNow;
        await cluster.PostAsync(NewEvent());
        await broker.StartAsync();
        await PublishNewAsync();
        return killedAt;
    }

    private async Task<DateTime> LockStoreAsync()
    {
        await cluster.PostAsync(NewEvent());
        await Task.Delay(random.Next(60));
        using var storeLock = LockStore();
        var lockedAt = DateTime.UtcNow;
        var logged = cluster.Nodes["Tasking"].Process.Output.Length;
        await PublishNewAsync();
        await Wait.UntilAsync(
            () => Task.FromResult(
                cluster.Nodes["Tasking"].Process.Output[logged..].Contains("the store is unavailable", StringComparison.Ordinal)),
            "the outage has outlasted the store's own retries",
            everyMilliseconds: 200);
        return lockedAt;
    }

    private async Task<DateTime> RepeatAndReorderAsync()
    {
        var (startedAt, lastRun) = (DateTime.UtcNow, (await cluster.Store.GetMissionAsync("tiny")).LastRun);
        CloudEvent[] events = [NewEvent(), NewEvent(), NewEvent(), .. Sent[^3..], .. random.GetItems(Sent.ToArray(), 5), Sent[0]];
        var strays = Enumerable.Range(lastRun - 1, 4).SelectMany(run => new (string Service, object Message)[]
        {
            ("access", new FindWindows("tiny", run, 0)), ("graph", new BuildGraphs("tiny", run, 0)), ("solver", new SolvePlan("tiny", run)),
            ("publisher", new CheckPlan("tiny", run)), ("publisher", new AnnounceRun("tiny", run)), ("tasking", new RunEnded("tiny", run)),
        });
        (string Exchange, string Body)[] messages =
        [
            .. events.Select(each => (RabbitTopology.Events, Tiny.Json(each))),
            .. strays.Select(stray => (RabbitTopology.QueueOf(stray.Service), Envelope(stray.Message))),
        ];
        random.Shuffle(messages);
        foreach (var (exchange, body) in messages)
        {
            await cluster.PublishAsync(exchange, body);
        }

        return startedAt;
    }
}
