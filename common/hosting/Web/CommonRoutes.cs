using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>The routes and error responses of every host.</summary>
public static class CommonRoutes
{
    public static ProblemHttpResult NotFound(string detail) => TypedResults.Problem(detail, statusCode: StatusCodes.Status404NotFound);

    internal static void UseProblemResponses(this WebApplication app)
    {
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            ExceptionHandler = http => ProblemFor(http.Features.Get<IExceptionHandlerFeature>()?.Error).ExecuteAsync(http),
            SuppressDiagnosticsCallback = handled => handled.Exception is StoreUnavailableException or BadHttpRequestException,
        });
        app.UseStatusCodePages();
    }

    internal static void MapCommonRoutes(this WebApplication app, Pipeline pipeline)
    {
        var context = pipeline.Context;
        app.MapOpenApi();
        var health = app.MapGroup("/health").WithTags("Health").AllowAnonymous();
        health.MapGet("/live", () => new Health("live")).WithSummary("The process answers");
        health.MapGet("/ready", () => ReadyAsync(context))
            .WithSummary("The store and the bus answer")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

        if (pipeline.Services.Any(service => service.Name is "tasking" or "publisher"))
        {
            app.MapGet("/missions/{id}", (string id) => MissionAsync(context.Store, id))
                .WithTags("Missions")
                .WithSummary("The current revision")
                .ProducesProblem(StatusCodes.Status404NotFound);
        }

        if (context.Options.TaskingUrl is { } tasking && !pipeline.Services.Any(service => service.Name == "tasking"))
        {
            app.MapEventRelay(tasking);
        }
    }

    private static ProblemHttpResult ProblemFor(Exception? fault) => fault switch
    {
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } bad =>
            TypedResults.Problem($"{bad.Message} The setting is Orbitflow:MaxEventMegabytes.", statusCode: bad.StatusCode),
        BadHttpRequestException bad => TypedResults.Problem(bad.Message, statusCode: bad.StatusCode),
        StoreUnavailableException or TimeoutException =>
            TypedResults.Problem(fault.Message, statusCode: StatusCodes.Status503ServiceUnavailable),
        HttpRequestException => TypedResults.Problem("Tasking cannot be reached.", statusCode: StatusCodes.Status502BadGateway),
        StoreException => TypedResults.Problem(fault.Message),
        _ => TypedResults.Problem("An internal error; the service's log has the details."),
    };

    private static async Task<Results<Ok<Health>, ProblemHttpResult>> ReadyAsync(ServiceContext context)
    {
        await context.Store.PingAsync();
        return context.Bus.IsHealthy
            ? TypedResults.Ok(new Health("ready"))
            : TypedResults.Problem("the bus is unavailable", statusCode: StatusCodes.Status503ServiceUnavailable);
    }

    private static async Task<Results<Ok<Mission>, ProblemHttpResult>> MissionAsync(PlanningStore store, string id) =>
        await store.GetMissionAsync(id) is { } mission
            ? TypedResults.Ok(await store.Artifacts.GetMissionAsync(mission.Current.MissionArtifact))
            : NotFound($"There is no mission '{id}'.");

    /// <summary>The live page may post only to its own origin, so a lone publisher passes events on to tasking.</summary>
    private static void MapEventRelay(this WebApplication app, Uri tasking)
    {
        var client = new HttpClient(
            new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(1) })
        { BaseAddress = tasking };
        app.Lifetime.ApplicationStopped.Register(client.Dispose);
        app.MapPost("/events", async (HttpRequest incoming) =>
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "events") { Content = new StreamContent(incoming.Body) };
            request.Content.Headers.TryAddWithoutValidation("Content-Type", incoming.ContentType);
            request.Headers.TryAddWithoutValidation("Authorization", incoming.Headers.Authorization.ToArray());
            using var answer = await client.SendAsync(request);
            var body = await answer.Content.ReadAsStringAsync();
            return TypedResults.Text(body, answer.Content.Headers.ContentType?.MediaType, statusCode: (int)answer.StatusCode);
        }).ExcludeFromDescription();
    }

    internal sealed record Health(string Status);
}
