using Microsoft.Extensions.Logging;
using Orbitflow.Artifacts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>What the services of one process share.</summary>
public sealed class ServiceContext
{
    internal ServiceContext(
        PipelineOptions options, PlanningStore store, ILoggerFactory loggers, RunWatcher watcher, CancellationToken wrapUp)
    {
        (Options, Store, Watcher, WrapUp) = (options, store, watcher, wrapUp);
        Log = loggers.CreateLogger(PipelineOptions.Section);
        Bus = new(options, loggers, Log);
        Runs = new(this);
        Cores = new(options.Threads > 0 ? options.Threads : Environment.ProcessorCount);
    }

    public PipelineOptions Options { get; }

    public PlanningStore Store { get; }

    public MessageBus Bus { get; }

    public RunKeeper Runs { get; }

    public RunWatcher Watcher { get; }

    public ILogger Log { get; }

    public TimeProvider Clock { get; } = TimeProvider.System;

    /// <summary>Asks solves to hand in their best plan now.</summary>
    public CancellationToken WrapUp { get; }

    /// <summary>Taken for one satellite at a time, so that the runs of several missions take turns.</summary>
    internal SemaphoreSlim Cores { get; }
}

/// <summary>Lets a command follow the runs of its own process without polling the store.</summary>
public class RunWatcher
{
    public virtual void RunChanged(RunRecord run)
    {
    }

    public virtual void SolverProgressed(SolverProgress progress)
    {
    }

    /// <summary>A message could not be handled, nor its failure recorded.</summary>
    public virtual void Faulted(Exception fault)
    {
    }
}
