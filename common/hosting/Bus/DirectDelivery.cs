using Orbitflow.Contracts.Messages;

namespace Orbitflow.Hosting;

/// <summary>
/// Hands each message straight to its service. A command that makes one run and exits has no use for queues, and starting
/// MassTransit would take a fifth of a small plan's time.
/// </summary>
internal sealed class DirectDelivery(IReadOnlyList<Service> services, RunWatcher watcher)
{
    private readonly List<Task> inHand = [];

    public void Send(object message)
    {
        lock (inHand)
        {
            inHand.Add(Task.Run(() => DeliverAsync(message)));
        }
    }

    /// <summary>Waits for the messages in hand, and for those that they lead to.</summary>
    public async Task DrainAsync()
    {
        while (FindUnfinished() is { } delivery)
        {
            await delivery;
        }
    }

    private Task? FindUnfinished()
    {
        lock (inHand)
        {
            return inHand.Find(delivery => !delivery.IsCompleted);
        }
    }

    private async Task DeliverAsync(object message)
    {
        try
        {
            await (message switch
            {
                FindWindows each => HandOver(each),
                BuildGraphs each => HandOver(each),
                SolvePlan each => HandOver(each),
                CheckPlan each => HandOver(each),
                AnnounceRun each => HandOver(each),
                _ => HandOver((RunEnded)message),
            });
        }
        catch (Exception fault)
        {
            watcher.Faulted(fault);
        }
    }

    private Task HandOver<T>(T message) => services.OfType<IMessageHandler<T>>().Single().HandleAsync(message);
}
