using System.Text;
using CloudNative.CloudEvents.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Orbitflow.Hosting;

/// <summary>The live page may post only to its own origin, so a lone publisher passes posts on to tasking, and the answer back.</summary>
internal static class EventRelay
{
    public const string RelayedHostHeader = "Orbitflow-Relayed-From";
    public const string ForCustomerHeader = "Orbitflow-Relayed-For-Customer";
    public const string IdempotencyHeader = "Idempotency-Key";

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);
    private static readonly string[] AnswerHeaders = [HeaderNames.Location, HeaderNames.RetryAfter, HeaderNames.WWWAuthenticate];

    public static void MapEventRelay(this WebApplication app, Uri tasking)
    {
        var handler = new SocketsHttpHandler
        {
            PooledConnectionLifetime = TimeSpan.FromMinutes(1),
            ConnectTimeout = ConnectTimeout,
            UseProxy = !tasking.IsLoopback,
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
        };

        // Tasking may hold an event for minutes, and answers when it gives up. So the relay waits for as long as its caller does.
        var client = new HttpClient(handler) { BaseAddress = tasking, Timeout = Timeout.InfiniteTimeSpan };
        app.Lifetime.ApplicationStopped.Register(client.Dispose);
        Task<IResult> PassOnAsync(HttpRequest incoming) => RelayAsync(client, incoming, app.Lifetime.ApplicationStopping);
        var relayed = app.MapGroup("").ExcludeFromDescription();
        relayed.MapPost("/events", PassOnAsync);
        relayed.MapPost("/readings/{kind}", PassOnAsync);
        relayed.MapDelete("/missions/{id}/orders/{**target}", PassOnAsync).WithMetadata(new OpenToCustomers());
        relayed.MapDelete("/missions/{id}/stapi/{**rest}", PassOnAsync).WithMetadata(new OpenToCustomers());

        // Tasking judges the key again, by its own routes.
        string[] getOrPost = [HttpMethods.Get, HttpMethods.Post];
        relayed.MapMethods("/missions/{id}/what-if", getOrPost, PassOnAsync).WithMetadata(new ChangesNothing());
        relayed.MapMethods("/missions/{id}/stapi/{**rest}", getOrPost, PassOnAsync)
            .WithMetadata(new ChangesNothing(), new OpenToCustomers());
    }

    private static async Task<IResult> RelayAsync(HttpClient client, HttpRequest incoming, CancellationToken stopping)
    {
        using var request = await CopyAsync(incoming);
        using var gone = CancellationTokenSource.CreateLinkedTokenSource(incoming.HttpContext.RequestAborted, stopping);
        try
        {
            using var answer = await client.SendAsync(request, gone.Token);
            foreach (var (name, values) in answer.Headers.Where(header => AnswerHeaders.Contains(header.Key)))
            {
                incoming.HttpContext.Response.Headers[name] = values.ToArray();
            }

            var body = await answer.Content.ReadAsStringAsync(gone.Token);
            return TypedResults.Text(body, answer.Content.Headers.ContentType?.MediaType, statusCode: (int)answer.StatusCode);
        }
        catch (OperationCanceledException fault)
        {
            return gone.IsCancellationRequested
                ? TypedResults.Problem(
                    "The service is stopping; send the event again.", statusCode: StatusCodes.Status503ServiceUnavailable)
                : throw new HttpRequestException("Tasking took no connection.", fault);
        }
    }

    /// <summary>The body is read first, so that one which is too large is answered as that, and not as a fault of tasking's.</summary>
    private static async Task<HttpRequestMessage> CopyAsync(HttpRequest incoming)
    {
        using var body = new MemoryStream();
        await incoming.Body.CopyToAsync(body);
        var request = new HttpRequestMessage(new(incoming.Method), $"{incoming.Path.ToUriComponent().TrimStart('/')}{incoming.QueryString}")
        {
            Content = new ByteArrayContent(body.ToArray()),

            // The links in an answer then lead back here.
            Headers = { { RelayedHostHeader, $"{incoming.Scheme}://{incoming.Host}" } },
        };
        if (Caller.Of(incoming).Customer is not null)
        {
            request.Headers.Add(ForCustomerHeader, "true");
        }

        if (incoming.ContentType is { } contentType)
        {
            request.Content.Headers.TryAddWithoutValidation(HeaderNames.ContentType, contentType);
        }

        foreach (var (name, values) in incoming.Headers.Where(header => IsPassedOn(header.Key)))
        {
            // The client would join the values into one, which would hide the mistake from tasking.
            request.Headers.TryAddWithoutValidation(
                name, values is [var value] ? value : throw new BadHttpRequestException($"The header {name} is given more than once."));
        }

        return request;
    }

    private static bool IsPassedOn(string header) => header.Equals(HeaderNames.Authorization, StringComparison.OrdinalIgnoreCase)
        || header.Equals(IdempotencyHeader, StringComparison.OrdinalIgnoreCase)
        || HttpUtilities.GetAttributeNameFromHeaderName(header) is not null;
}
