using Orbitflow.Contracts.Messages;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

/// <summary>A way to hurt the system while it answers events. It starts with the mission idle, and leaves everything running.</summary>
internal sealed record Fault(string Name, Func<Task> InjectAsync);

/// <summary>What can befall the services and their messages, on any store.</summary>
internal sealed class ServiceFaults(Cluster cluster, Ledger ledger, Random random)
{
    private static readonly (string Service, Stage Stage)[] Workers =
        [("Access", Stage.Access), ("Graph", Stage.Graph), ("Solver", Stage.Solve), ("Publisher", Stage.Check)];

    public IEnumerable<Fault> All =>
    [
        new("kill Tasking at work", KillTaskingAtWorkAsync),
        .. Workers.Select(worker => new Fault($"kill {worker.Service} at work", () => KillAtWorkAsync(worker.Service, worker.Stage))),
        new("kill Tasking before its send", () => KillBeforeSendAsync("Tasking", (_, _) => true)),
        .. Workers.Select(worker => new Fault(
            $"kill {worker.Service} before its send",
            () => KillBeforeSendAsync(worker.Service, (_, run) => run.Step(worker.Stage).Finished))),
        new(
            "kill Publisher before it announces",
            () => KillBeforeSendAsync("Publisher", (mission, run) => mission.Published.Run == run.Number)),
        new("repeat and reorder messages", RepeatAndReorderAsync),
    ];

    private static string Envelope(object message) =>
        Tiny.Json(new { messageType = new[] { $"urn:message:{message.GetType().Namespace}:{message.GetType().Name}" }, message });

    private async Task<int> NextRunAsync() => (await ledger.AnsweredAsync()).LastRun + 1;

    private async Task RestartAsync(string service)
    {
        cluster.Nodes[service].Kill();
        await ledger.PublishAsync();
        await cluster.Nodes[service].StartAsync();
    }

    /// <summary>It is stopped first, so that it dies with an event that the broker has delivered and it has not acknowledged.</summary>
    private async Task KillTaskingAtWorkAsync()
    {
        await ledger.PublishAsync();
        await Task.Delay(random.Next(30));
        cluster.Nodes["Tasking"].Process.Signal("STOP");
        await ledger.PublishAsync();
        await RestartAsync("Tasking");
    }

    /// <summary>The worker is stopped while its lease is looked at, so it cannot finish before the kill. A miss tries again.</summary>
    private async Task KillAtWorkAsync(string service, Stage stage)
    {
        var worker = cluster.Nodes[service].Process;
        for (var attempt = 0; attempt < 100; attempt++)
        {
            var number = await NextRunAsync();
            var sending = ledger.PublishAsync();
            await Wait.UntilAsync(async () => (await StepAsync(number))?.Attempts > 0, "the step is taken", everyMilliseconds: 1);
            worker.Signal("STOP");
            var caught = (await StepAsync(number)).Lease is not null;
            if (!caught)
            {
                worker.Signal("CONT");
            }

            await sending;
            if (caught)
            {
                await RestartAsync(service);
                return;
            }
        }

        throw new InvalidOperationException($"{service} was never caught at work.");

        async Task<RunStep> StepAsync(int run) => (await cluster.Store.GetRunAsync("tiny", run))?.Step(stage);
    }

    private async Task KillBeforeSendAsync(string service, Func<MissionRecord, RunRecord, bool> written)
    {
        var number = await NextRunAsync();
        var wires = cluster.Nodes[service].BrokerWires;
        wires.ForEach(wire => wire.Muted = true);
        await ledger.PostAsync();

        // The broker drops a service that stays mute, which then gets no work, so one that has not written by then is heard again.
        var longestSilence = BusAddress.Heartbeat * 3;
        using var unmute = new Timer(_ => wires.ForEach(wire => wire.Muted = false), null, longestSilence, Timeout.InfiniteTimeSpan);
        await Wait.UntilAsync(
            async () =>
                await cluster.Store.GetRunAsync("tiny", number) is { } run && written(await cluster.Store.GetMissionAsync("tiny"), run),
            $"{service} has written");
        await RestartAsync(service);
    }

    private async Task RepeatAndReorderAsync()
    {
        var nextRun = await NextRunAsync();
        CloudEvent[] fresh = [ledger.NewEvent(), ledger.NewEvent(), ledger.NewEvent()];
        CloudEvent[] events = [.. fresh, .. fresh, .. random.GetItems(ledger.Sent.ToArray(), 5), ledger.Sent[0]];
        var strays = Enumerable.Range(nextRun - 2, 4).SelectMany(run => new (string Service, object Message)[]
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
            await ledger.PublishAsync(exchange, body);
        }
    }
}
