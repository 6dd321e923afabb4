using Microsoft.AspNetCore.Http.HttpResults;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>The two ways into a running system, HTTP and the broker, and how each reports a rejection.</summary>
internal sealed class EventDoors(TaskingService tasking, ServiceContext context)
{
    private readonly Turns turns = new();

    public void MapRoutes(IEndpointRouteBuilder routes) => routes.MapPost("/events", PostAsync)
        .WithTags("Events")
        .WithSummary("Accept a CloudEvent")
        .WithDescription($"With Content-Type {CloudEvent.BatchMediaType}, a list of events for one mission, accepted whole or not at all.")
        .Accepts<CloudEvent>(CloudEvent.MediaType, CloudEvent.BatchMediaType, "application/json")
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status409Conflict)
        .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    public Task ListenAsync(CancellationToken stopping) =>
        context.Bus.Gateway is { } gateway
            ? gateway.ReceiveAsync(body => ReceiveAsync(body, stopping), stopping)
            : Task.CompletedTask;

    private async Task<Results<Accepted<EventReceipt>, ProblemHttpResult>> PostAsync(HttpRequest request, IHostApplicationLifetime host)
    {
        if (!request.HasJsonContentType())
        {
            return TypedResults.Problem(
                $"The Content-Type must be {CloudEvent.MediaType}.", statusCode: StatusCodes.Status415UnsupportedMediaType);
        }

        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        try
        {
            var isBatch = request.ContentType!.StartsWith(CloudEvent.BatchMediaType, StringComparison.OrdinalIgnoreCase);
            var events = isBatch ? CloudEventReader.ReadAll(body.ToArray()) : [CloudEventReader.Read(body.ToArray())];
            var receipt = await tasking.AcceptFromAsync(Caller.Of(request), events, host.ApplicationStopping);
            return TypedResults.Accepted($"/missions/{Uri.EscapeDataString(receipt.Mission)}", receipt);
        }
        catch (EventRejectedException rejected)
        {
            Note(CloudEventReader.Describe(body.ToArray(), rejected.Message));
            var status = rejected.IsConflict ? StatusCodes.Status409Conflict : StatusCodes.Status400BadRequest;
            return TypedResults.Problem(rejected.Message, title: "The event was rejected", statusCode: status);
        }
        catch (OperationCanceledException)
        {
            return TypedResults.Problem(
                "The service is stopping; send the event again.", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }

    private async Task ReceiveAsync(byte[] body, CancellationToken stopping)
    {
        var tooLarge = body.Length > (long)context.Options.MaxEventMegabytes << 20;
        try
        {
            var events = tooLarge
                ? throw new EventRejectedException(
                    $"the event is larger than Orbitflow:MaxEventMegabytes, {context.Options.MaxEventMegabytes}")
                : CloudEventReader.ReadAll(body);
            await turns.TakeAsync(CloudEventReader.MissionOf(events), () => AcceptPatientlyAsync(events, stopping));
        }
        catch (EventRejectedException rejected)
        {
            var rejection = CloudEventReader.Describe(tooLarge ? [] : body, rejected.Message);
            Note(rejection);
            await context.Bus.AnnounceAsync(() => Task.FromResult(Announcements.Rejected(rejection, body, context.Clock.GetUtcNow())));
        }
    }

    /// <summary>
    /// Waits out an outage with the event in hand: giving it back would use up its deliveries and lose its place in line.
    /// </summary>
    private async Task<EventReceipt> AcceptPatientlyAsync(IReadOnlyList<CloudEvent> events, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                return await tasking.AcceptBatchAsync(events, stopping);
            }
            catch (Exception fault) when (fault is StoreUnavailableException or TimeoutException)
            {
                context.Log.WillRetry("An event", fault.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }
        }
    }

    private void Note(EventRejection rejection)
    {
        Telemetry.Events.Add(1, new KeyValuePair<string, object?>("outcome", "rejected"));
        context.Log.EventRejected(rejection.Mission, rejection.Id, rejection.Reason);
    }
}
