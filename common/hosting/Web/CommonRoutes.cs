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

    /// <summary>The scheme and host by which the caller reached Orbitflow, for the links in an answer to it.</summary>
    public static string Origin(this HttpRequest request) =>
        Uri.TryCreate(request.Headers[EventRelay.RelayedHostHeader], UriKind.Absolute, out var relay)
            ? relay.GetLeftPart(UriPartial.Authority)
            : $"{request.Scheme}://{request.Host}";

    /// <summary>An order's id from a route. ASP.NET leaves a slash in it escaped.</summary>
    public static string Unescaped(string routeValue) => routeValue.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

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
        health.MapGet("/ready", new Readiness(context).CheckAsync)
            .WithSummary("The store and the bus take writes")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

        if (pipeline.Services.Any(service => service.Name is "tasking" or "publisher"))
        {
            app.MapGet("/missions/{id}", (string id) => MissionAsync(context.Store, id))
                .WithTags("Missions")
                .WithSummary("The current revision")
                .ProducesProblem(StatusCodes.Status404NotFound);
            app.MapDelete("/missions/{id}", (string id) => DeleteAsync(context, id))
                .WithTags("Missions")
                .WithSummary("Delete the mission, with its revisions, runs and schedules")
                .ProducesProblem(StatusCodes.Status404NotFound);
        }

        if (pipeline.Services.Any(service => service.Name == "tasking"))
        {
            app.Use(BinaryEvents.HandleAsync);
        }
        else if (context.Options.TaskingUrl is { } tasking)
        {
            app.MapEventRelay(tasking);
        }
    }

    private static ProblemHttpResult ProblemFor(Exception? fault) => fault switch
    {
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } bad =>
            TypedResults.Problem($"{bad.Message} The setting is Orbitflow:MaxEventMegabytes.", statusCode: bad.StatusCode),
        BadHttpRequestException bad => TypedResults.Problem(bad.Message, statusCode: bad.StatusCode),
        StoreUnavailableException or StoreRefusedException or TimeoutException =>
            TypedResults.Problem(fault.Message, statusCode: StatusCodes.Status503ServiceUnavailable),
        HttpRequestException => TypedResults.Problem("Tasking cannot be reached.", statusCode: StatusCodes.Status502BadGateway),
        StoreException => TypedResults.Problem(fault.Message),
        _ => TypedResults.Problem("An internal error; the service's log has the details."),
    };

    private static async Task<Results<Ok<Mission>, ProblemHttpResult>> MissionAsync(PlanningStore store, string id) =>
        await store.GetMissionAsync(id) is { } mission
            ? TypedResults.Ok(await store.Artifacts.GetMissionAsync(mission.NewestMissionArtifact))
            : NotFound($"There is no mission '{id}'.");

    private static async Task<Results<Ok<DeletionResult>, ProblemHttpResult>> DeleteAsync(ServiceContext context, string id)
    {
        if (await context.Store.DeleteMissionAsync(id) is not { } deleted)
        {
            return NotFound($"There is no mission '{id}'.");
        }

        context.Log.MissionDeleted(id, deleted.Records);
        return TypedResults.Ok(deleted);
    }
}
