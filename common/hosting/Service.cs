using MassTransit;
using Microsoft.AspNetCore.Routing;

namespace Orbitflow.Hosting;

/// <summary>One of the five services: its queue's consumer, and what else it offers.</summary>
public abstract class Service
{
    public abstract string Name { get; }

    /// <summary>Enough for every batch of two runs, so that one mission does not wait in the queue behind another.</summary>
    public virtual int ConcurrentMessages => 2 * RunFlow.MaxBatches;

    public abstract void Consume(IReceiveEndpointConfigurator queue);

    public virtual void MapRoutes(IEndpointRouteBuilder routes)
    {
    }

    /// <summary>Background work, from the bus's start until <paramref name="stopping"/>.</summary>
    public virtual Task RunAsync(CancellationToken stopping) => Task.CompletedTask;
}
