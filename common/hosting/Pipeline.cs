using Microsoft.Extensions.Logging;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>Some or all of the services, running in this process on one store and one bus.</summary>
public sealed class Pipeline : IAsyncDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly CancellationTokenSource wrapUp = new();
    private Task background = Task.CompletedTask;

    public Pipeline(
        PipelineOptions options,
        PlanningStore store,
        IEnumerable<Func<ServiceContext, Service>> services,
        ILoggerFactory loggers,
        RunWatcher? watcher = null)
    {
        // Engines keep every core's pool thread busy; leases and requests must not wait for the pool to grow.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, (Environment.ProcessorCount * (1 + options.ConcurrentSolves)) + 4), ports);
        Context = new(options, store, loggers, watcher ?? new(), wrapUp.Token);
        Services = [.. services.Select(create => create(Context))];
    }

    public ServiceContext Context { get; }

    public IReadOnlyList<Service> Services { get; }

    public async Task StartAsync()
    {
        await Context.Bus.StartAsync(Services, Context);
        var announcing = Services.Any(service => service.Name == "publisher") ? Context.Bus.Senders : [];
        background = Task.WhenAll(Services.Select(service => service.RunAsync(stopping.Token))
            .Concat(announcing.Select(sender => sender.SweepAsync(stopping.Token))));
    }

    /// <summary>In place of <see cref="StartAsync"/>, for a command that holds all five services and starts each run itself.</summary>
    internal void StartDirect() => Context.Bus.StartDirect(Services, Context.Watcher);

    /// <summary>Makes solves hand in their best plan.</summary>
    public void WrapUp() => wrapUp.Cancel();

    /// <summary>Takes no more messages, and waits for those in hand.</summary>
    public async ValueTask DisposeAsync()
    {
        wrapUp.CancelAfter(TimeSpan.FromSeconds(Context.Options.DrainSeconds));
        await stopping.CancelAsync();
        await background.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Context.Bus.StopAsync();
        stopping.Dispose();
        wrapUp.Dispose();
    }
}
