using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>Answers one STAPI request for a mission that exists.</summary>
internal sealed class StapiCall(PlanningStore store, MissionRecord mission, HttpRequest http)
{
    private const int DefaultLimit = 10;
    private const int MostLimit = 1000;

    private string Root =>
        StapiRoot.WasAskedAt(http) ? http.Origin() : $"{http.Origin()}/missions/{Uri.EscapeDataString(mission.Id)}/stapi";

    private StapiDocuments Documents => new(Root);

    private Caller Caller => Caller.Of(http);

    private StapiOrders Orders => new(store, mission, Caller);

    private string? Next => http.Query["next"].LastOrDefault();

    private int Limit => LimitOf(http.Query["limit"].LastOrDefault());

    public static IResult Answer(JsonNode document, string type = "application/json", int status = StatusCodes.Status200OK) =>
        TypedResults.Text(document.ToJsonString(), type, statusCode: status);

    public IResult Landing() => Answer(Documents.Root(mission.Id));

    public IResult Product(StapiProduct product) => Answer(Documents.Product(product));

    public IResult ConformanceOf(StapiProduct product) =>
        Answer(new JsonObject { ["conformsTo"] = Documents.Product(product)["conformsTo"]!.DeepClone() });

    public IResult Products() => Page("products", "/products", [.. StapiProduct.All.Select(Documents.Product)]);

    /// <summary>Customers take turns on one thread, so that their searches cannot hold up a replan.</summary>
    public async Task<IResult> SearchAsync(StapiProduct product, WhatIfDesk whatIf, Turns customersTurns)
    {
        var request = new StapiRequest(product, await BodyAsync());
        var current = await CurrentAsync();
        var entry = CustomerTerms.Apply(request.Entry($"search-{Guid.NewGuid()}", current), Caller.Customer, current);
        if (product.Id != "area" && current.NewTargetDefaults?.SizeMegabytes is null)
        {
            entry["sizeMegabytes"] ??= 0;
        }

        var order = StapiRequest.Resolve(entry, current with { Targets = [] });
        order = order with { End = order.End ?? OpportunitySearch.TrustedUntil(current) };
        var clientLeft = http.HttpContext.RequestAborted;
        var found = Caller.Customer is null
            ? OpportunitySearch.Find(current, order, cancel: clientLeft)
            : await customersTurns.TakeAsync("", () => Task.FromResult(OpportunitySearch.Find(current, order, threads: 1, clientLeft)));
        var (first, limit) = (PlaceOf(request.Body["next"]?.ToString()), LimitOf(request.Body["limit"]?.ToString()));
        JsonArray links = [];
        if (found.Count - limit > first)
        {
            var again = request.Body.DeepClone();
            again["next"] = (first + limit).ToString(CultureInfo.InvariantCulture);
            links.Add(Documents.Post("next", $"/products/{product.Id}/opportunities", again));
        }

        var collection = Collection(found.Skip(first).Take(limit).Select(each => Documents.Opportunity(product, request, each)), links);
        collection["orbitflow:trusted_until"] = OrbitflowJson.FormatTime(OpportunitySearch.TrustedUntil(current));
        if (OpportunitySearch.WhyNoSatelliteCan(current, order) is { } reason)
        {
            collection["orbitflow:reason"] = reason;
        }

        if (order.Guaranteed == true && first == 0)
        {
            var addition = Orders.Addition(order.Id, entry, current);
            var state = await whatIf.WouldPromiseAsync(mission, addition, order.Id, clientLeft);
            collection["orbitflow:guarantee"] = JsonSerializer.SerializeToNode(state, OrbitflowJson.Compact);
        }

        return Answer(collection, StapiDocuments.GeoJson);
    }

    public async Task<IResult> PlaceAsync(TaskingService tasking, StapiProduct product)
    {
        var key = http.Headers[EventRelay.IdempotencyHeader].ToString() is { Length: > 0 } given ? given : null;
        var (placed, state) = await Orders.PlaceAsync(tasking, product, new(product, await BodyAsync()), await CurrentAsync(), key);
        http.HttpContext.Response.Headers.Location = $"{Root}/orders/{placed.Id}";
        return Answer(Documents.Order(placed, state), StapiDocuments.GeoJson, StatusCodes.Status201Created);
    }

    public async Task<IResult> CancelAsync(TaskingService tasking, string id) =>
        await Orders.CancelAsync(tasking, id, await CurrentAsync()) switch
        {
            null => NoOrder(id),
            OrderStatus.Pending or OrderStatus.Planned or OrderStatus.Cancelled => TypedResults.Accepted((string?)null),
            _ => TypedResults.Problem($"The order '{id}' has ended, so it cannot be cancelled.", statusCode: StatusCodes.Status409Conflict),
        };

    public async Task<IResult> OrdersAsync(StapiProduct? product)
    {
        var found = await Orders.ListAsync(product?.Id, Next, Limit + 1);
        var path = product is null ? "/orders" : $"/products/{product.Id}/orders";
        JsonArray links = [Documents.Link("self", path, StapiDocuments.GeoJson)];
        if (found.Count > Limit)
        {
            links.Add(Documents.Link("next", $"{path}?limit={Limit}&next={found[^2].Placed.Id}", StapiDocuments.GeoJson));
        }

        return Answer(
            Collection(found.Take(Limit).Select(each => Documents.Order(each.Placed, each.State)), links), StapiDocuments.GeoJson);
    }

    public async Task<IResult> OrderAsync(string id) => await Orders.FindAsync(id) is var (placed, state)
        ? Answer(Documents.Order(placed, state), StapiDocuments.GeoJson)
        : NoOrder(id);

    public async Task<IResult> StatusesAsync(string id) => await Orders.FindAsync(id) is var (placed, state)
        ? Page("statuses", $"/orders/{placed.Id}/statuses", StapiDocuments.Statuses(placed, state))
        : NoOrder(id);

    private static ProblemHttpResult NoOrder(string id) => CommonRoutes.NotFound($"There is no order '{id}'.");

    private static JsonObject Collection(IEnumerable<JsonNode> features, JsonArray links) =>
        new() { ["type"] = "FeatureCollection", ["features"] = new JsonArray([.. features]), ["links"] = links };

    private static int LimitOf(string? text) => text is null ? DefaultLimit
        : int.TryParse(text, CultureInfo.InvariantCulture, out var limit) && limit > 0 ? Math.Min(limit, MostLimit)
        : throw new StapiException("limit", $"it must be a whole number above 0, not '{text}'");

    private static int PlaceOf(string? token) => string.IsNullOrEmpty(token) ? 0
        : int.TryParse(token, NumberStyles.None, CultureInfo.InvariantCulture, out var place) ? place
        : throw new StapiException("next", $"'{token}' is not a token that a next link gave");

    private IResult Page(string name, string path, List<JsonObject> items)
    {
        var first = PlaceOf(Next);
        JsonArray links = [Documents.Link("self", path)];
        if (items.Count - Limit > first)
        {
            links.Add(Documents.Link("next", $"{path}?limit={Limit}&next={first + Limit}"));
        }

        return Answer(new JsonObject { [name] = new JsonArray([.. items.Skip(first).Take(Limit)]), ["links"] = links });
    }

    private Task<Mission> CurrentAsync() => store.Artifacts.GetMissionAsync(mission.Current.MissionArtifact);

    private async Task<JsonNode?> BodyAsync()
    {
        try
        {
            return await JsonNode.ParseAsync(http.Body, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException fault)
        {
            throw new StapiException("", $"the body is not JSON: {fault.Message}");
        }
    }
}
