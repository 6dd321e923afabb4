namespace Orbitflow.Hosting;

/// <summary>What a service does with one kind of message, whether it came over MassTransit or was handed over directly.</summary>
internal interface IMessageHandler<in T>
{
    Task HandleAsync(T message);
}
