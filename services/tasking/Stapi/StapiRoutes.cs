using System.Text.Json.Nodes;
using Orbitflow.Hosting;

namespace Orbitflow.Tasking;

/// <summary>STAPI 0.1.0, rooted at each mission. It has an OpenAPI document of its own, and so is left out of ours.</summary>
internal sealed class StapiRoutes(TaskingService tasking, WhatIfDesk whatIf, ServiceContext context)
{
    private const string Product = "/products/{product}";

    private readonly Turns customersTurns = new();

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes.MapDelete("/missions/{id}/orders/{**target}", CancelAsync)
            .WithMetadata(new OpenToCustomers())
            .WithTags("Order desk")
            .WithSummary("Cancel an order that still wants an image")
            .Produces(StatusCodes.Status202Accepted)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict);
        var stapi = routes.MapGroup("/missions/{id}/stapi").WithMetadata(new OpenToCustomers()).ExcludeFromDescription();
        stapi.MapDelete("/orders/{target}", CancelAsync);

        stapi.MapGet("/", For(call => Task.FromResult(call.Landing())));
        stapi.MapGet("/conformance", For(_ => Task.FromResult(StapiCall.Answer(StapiDocuments.Conformance()))));
        stapi.MapGet("/products", For(call => Task.FromResult(call.Products())));
        stapi.MapGet(Product, ForProduct((call, product) => Task.FromResult(call.Product(product))));
        stapi.MapGet($"{Product}/conformance", ForProduct((call, product) => Task.FromResult(call.ConformanceOf(product))));
        stapi.MapGet($"{Product}/queryables", ForProduct((_, product) => Task.FromResult(StapiCall.Answer(product.QueryablesSchema()))));
        stapi.MapGet(
            $"{Product}/order-parameters", ForProduct((_, product) => Task.FromResult(StapiCall.Answer(product.ParametersSchema()))));
        stapi.MapPost($"{Product}/opportunities", ForProduct((call, product) => call.SearchAsync(product, whatIf, customersTurns)))
            .WithMetadata(new ChangesNothing())
            .RequireRateLimiting(CustomerSearches.Policy);
        stapi.MapPost($"{Product}/orders", ForProduct((call, product) => call.PlaceAsync(tasking, product)));
        stapi.MapGet($"{Product}/orders", ForProduct((call, product) => call.OrdersAsync(product)));
        stapi.MapGet("/orders", For(call => call.OrdersAsync(product: null)));
        stapi.MapGet(
            "/orders/{order}", (string id, string order, HttpRequest http) => AnswerAsync(id, http, call => call.OrderAsync(order)));
        stapi.MapGet(
            "/orders/{order}/statuses",
            (string id, string order, HttpRequest http) => AnswerAsync(id, http, call => call.StatusesAsync(order)));
    }

    private static IResult Unprocessable(HttpRequest http, string field, string message)
    {
        JsonArray place = [HttpMethods.IsPost(http.Method) ? "body" : "query"];
        if (field.Length > 0)
        {
            place.Add(field);
        }

        JsonObject fault = new() { ["loc"] = place, ["msg"] = message, ["type"] = "value_error" };
        return StapiCall.Answer(new JsonObject { ["detail"] = new JsonArray(fault) }, status: StatusCodes.Status422UnprocessableEntity);
    }

    private Task<IResult> CancelAsync(string id, string target, HttpRequest http) =>
        AnswerAsync(id, http, call => call.CancelAsync(tasking, CommonRoutes.Unescaped(target)));

    private Func<string, HttpRequest, Task<IResult>> For(Func<StapiCall, Task<IResult>> answer) =>
        (id, http) => AnswerAsync(id, http, answer);

    private Func<string, string, HttpRequest, Task<IResult>> ForProduct(Func<StapiCall, StapiProduct, Task<IResult>> answer) =>
        async (id, product, http) => StapiProduct.All.FirstOrDefault(each => each.Id == product) is { } known
            ? await AnswerAsync(id, http, call => answer(call, known))
            : CommonRoutes.NotFound($"There is no product '{product}'.");

    private async Task<IResult> AnswerAsync(string id, HttpRequest http, Func<StapiCall, Task<IResult>> answer)
    {
        try
        {
            return await context.Store.GetMissionAsync(id) is { } mission
                ? await answer(new(context.Store, mission, http))
                : CommonRoutes.NotFound($"There is no mission '{id}'.");
        }
        catch (Exception refusal) when (refusal is StapiException or EventRejectedException)
        {
            return Unprocessable(http, (refusal as StapiException)?.Place ?? "", refusal.Message);
        }
    }
}
