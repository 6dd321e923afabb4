using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public partial class CustomerKeyTests
{
    private const string Root = "missions/equator/", Place = Root + "stapi/products/point/orders";

    private static readonly string[] Keys =
    [
        .. Key(0, "desk", "write"), .. Key(1, "buyer", "customer", "ours"), .. Key(2, "rival", "customer", "theirs"),
        .. Key(3, "viewer", "read"), "--Orbitflow:CustomerSearchesPerMinute=2",
    ];

    [Fact]
    public async Task EveryRoute_DeniesACustomer_UnlessItIsListed()
    {
        string[] listed =
        [
            "DELETE /missions/{id}/orders/{**target}", "GET /", "GET /health/live", "GET /health/ready", "GET /missions/{id}/order-counts",
            "GET /missions/{id}/orders", "GET /missions/{id}/orders/{**target}",
        ];
        await using var system = await StartAsync();
        List<string> reached = [];

        foreach (var route in system.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>())
        {
            var (pattern, method) = (route.RoutePattern.RawText, route.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods.Single());
            var path = Parameter().Replace(pattern.Replace("{id}", "equator"), "1");
            if ((await CallAsync(system, "buyer", new(method), path)).Status != HttpStatusCode.Forbidden)
            {
                reached.Add($"{method} {pattern}");
            }
        }

        Assert.Equal(listed, reached.Where(route => !route.Contains("/stapi/")).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task ACustomer_SeesOnlyItsOrders_AndNotWhoDisplacedThem()
    {
        await using var system = await StartAsync();
        var theirs = JsonNode.Parse((await CallAsync(system, "rival", HttpMethod.Post, Place, Request())).Body)["id"];
        await system.Store.IdleAsync("equator");

        Assert.Contains("theirs-1", (await CallAsync(system, "desk", HttpMethod.Get, Root + "orders/ours-1")).Body);
        Assert.Contains("displaced", (await CallAsync(system, "buyer", HttpMethod.Get, Root + "orders/ours-1")).Body);
        foreach (var list in (string[])["orders", "orders?format=csv", "orders?q=THEIRS", "orders?customer=theirs", "stapi/orders"])
        {
            var (status, body) = await CallAsync(system, "buyer", HttpMethod.Get, Root + list);
            Assert.Equal((HttpStatusCode.OK, false), (status, body.Contains("theirs") || body.Contains($"{theirs}")));
        }

        foreach (var order in (string[])["orders/theirs-1", $"stapi/orders/{theirs}"])
        {
            Assert.Equal(HttpStatusCode.NotFound, (await CallAsync(system, "buyer", HttpMethod.Get, Root + order)).Status);
            Assert.Equal(HttpStatusCode.NotFound, (await CallAsync(system, "buyer", HttpMethod.Delete, Root + order)).Status);
        }

        var counts = JsonNode.Parse((await CallAsync(system, "buyer", HttpMethod.Get, Root + "order-counts")).Body).AsObject();
        Assert.Equal(1, counts.Sum(count => (int)count.Value));
        var found = JsonNode.Parse((await CallAsync(system, "viewer", HttpMethod.Get, Root + "orders?q=THEIRS&customer=theirs")).Body);
        Assert.Equal("theirs-1", (string)Assert.Single(found["items"].AsArray())["target"]);
    }

    [Theory]
    [InlineData("""{ "tier": "standard" }""", HttpStatusCode.Created)]
    [InlineData("""{ "tier": "rush" }""", HttpStatusCode.UnprocessableEntity)]
    [InlineData("""{ "score": 1000 }""", HttpStatusCode.UnprocessableEntity)]
    [InlineData("""{ "guaranteed": true }""", HttpStatusCode.UnprocessableEntity)]
    [InlineData("""{ "halfLifeSeconds": 1e6 }""", HttpStatusCode.UnprocessableEntity)]
    [InlineData("""{ "customer": "theirs" }""", HttpStatusCode.UnprocessableEntity)]
    public async Task ACustomer_ChoosesOnlyATierThatIsOpenToIt(string parameters, HttpStatusCode status)
    {
        await using var system = await StartAsync();

        Assert.Equal(status, (await CallAsync(system, "buyer", HttpMethod.Post, Place, Request(parameters))).Status);
    }

    [Fact]
    public void ACustomer_ChoosesAmongItsTiersModes_AtTheTiersShares()
    {
        var mission = Publisher.Tests.Equator.Mission with
        {
            NewTargetDefaults = new() { Modes = new Dictionary<string, double> { ["fine"] = 1, ["wide"] = 0.4 } },
        };
        JsonObject Asking(string modes) => Tasking.CustomerTerms.Apply(new() { ["modes"] = JsonNode.Parse(modes) }, "ours", mission);

        Assert.Equal("""{"wide":0.4}""", Asking("""{"wide":1}""")["modes"].ToJsonString());
        Assert.Throws<Tasking.StapiException>(() => Asking("""["secret"]"""));
    }

    [Fact]
    public async Task AnOrderThatIsSentTwice_IsPlacedOnce_AndCanBeCancelled()
    {
        await using var system = await StartAsync();
        async Task<string> PlaceAsync(string key) =>
            (string)JsonNode.Parse((await CallAsync(system, key, HttpMethod.Post, Place, Request(), idempotencyKey: "7")).Body)["id"];

        var ids = await Task.WhenAll(PlaceAsync("buyer"), PlaceAsync("buyer"), PlaceAsync("buyer"));
        var other = await CallAsync(system, "buyer", HttpMethod.Post, Place, Request("""{ "name": "x" }"""), idempotencyKey: "7");
        var id = Assert.Single(ids.Append(await PlaceAsync("buyer")).Distinct());
        Assert.Equal(HttpStatusCode.Forbidden, (await CallAsync(system, "viewer", HttpMethod.Delete, $"{Root}stapi/orders/{id}")).Status);
        Assert.Equal(HttpStatusCode.Accepted, (await CallAsync(system, "buyer", HttpMethod.Delete, $"{Root}stapi/orders/{id}")).Status);
        await system.Store.IdleAsync("equator");

        Assert.Equal(HttpStatusCode.UnprocessableEntity, other.Status);
        Assert.Equal(["desk", "buyer", "buyer"], (await system.Store.ListRevisionsAsync("equator", 1, 9)).Select(each => each.SentBy));
        Assert.Equal(
            "cancelled", (string)JsonNode.Parse((await CallAsync(system, "buyer", HttpMethod.Get, $"{Root}orders/{id}")).Body)["status"]);
        Assert.NotEqual(id, await PlaceAsync("rival"));
    }

    [Fact]
    public async Task Searches_AreLimitedForEachCustomer()
    {
        await using var system = await StartAsync();
        List<int> statuses = [];

        foreach (var key in (string[])["buyer", "buyer", "buyer", "rival", "viewer", "viewer", "viewer"])
        {
            statuses.Add(
                (int)(await CallAsync(system, key, HttpMethod.Post, Root + "stapi/products/point/opportunities", Request())).Status);
        }

        Assert.Equal([200, 200, 429, 200, 200, 200, 200], statuses);
    }

    [Fact]
    public async Task ALonePublisher_PassesACustomerOnlyToATaskingThatKnowsIt()
    {
        await using var tasking = await StartAsync();
        await using var publisher = await LiveSystem.StartAsync();
        await publisher.RestartAsync(["publisher"], [.. Keys, $"--Orbitflow:TaskingUrl={tasking.Url}"]);
        var first = await CallAsync(publisher, "buyer", HttpMethod.Post, Place, Request(), idempotencyKey: "7");
        var again = await CallAsync(publisher, "buyer", HttpMethod.Post, Place, Request(), idempotencyKey: "7");
        Assert.Equal((string)JsonNode.Parse(first.Body)["id"], (string)JsonNode.Parse(again.Body)["id"]);
        Assert.Equal(HttpStatusCode.Accepted, (await CallAsync(publisher, "buyer", HttpMethod.Delete, Root + "orders/ours-1")).Status);

        await tasking.RestartAsync();
        await publisher.RestartAsync(["publisher"], [.. Keys, $"--Orbitflow:TaskingUrl={tasking.Url}"]);

        Assert.Equal(HttpStatusCode.Forbidden, (await CallAsync(publisher, "buyer", HttpMethod.Get, Root + "stapi/orders")).Status);
    }

    private static IEnumerable<string> Key(int number, string name, string role, string customer = "") =>
        new[] { $"Name={name}", $"Key={name}-0123456789abcdef", $"Role={role}", $"Customer={customer}" }
            .Select(setting => $"--Orbitflow:Keys:{number}:{setting}");

    private static JsonNode Request(string parameters = "{}")
    {
        var request = JsonNode.Parse($$"""
            { "datetime": "../..", "geometry": { "type": "Point", "coordinates": [0, 80] }, "order_parameters": {{parameters}} }
            """);
        request["order_parameters"]["sizeMegabytes"] = 10;
        return request;
    }

    /// <summary>Two orders want the same moment, far enough apart that only the dearer is taken.</summary>
    private static async Task<LiveSystem> StartAsync()
    {
        var system = await LiveSystem.StartAsync(Keys);
        Target Order(string customer, double lat, double score) =>
            TargetUnder($"{customer}-1", 400, score) with { Customer = customer, Lat = lat, Start = At(399), End = At(406) };
        var mission = TwoPasses.Mission(uplink: null) with
        {
            Customers = [new() { Id = "ours", Tiers = ["standard"] }],
            Targets = [Order("ours", 1, 5), Order("theirs", -1, 50)],
        };
        await CallAsync(system, "desk", HttpMethod.Post, "events", JsonNode.Parse(Tiny.Json(Tiny.Submit(mission))));
        await system.Store.IdleAsync("equator");
        return system;
    }

    private static async Task<(HttpStatusCode Status, string Body)> CallAsync(
        LiveSystem system, string key, HttpMethod method, string path, JsonNode body = null, string idempotencyKey = "")
    {
        using var request = new HttpRequestMessage(method, path) { Content = body is null ? null : JsonContent.Create(body) };
        request.Headers.Add("Authorization", $"Bearer {key}-0123456789abcdef");
        request.Headers.TryAddWithoutValidation("Idempotency-Key", idempotencyKey);
        using var answer = await system.Http.SendAsync(request);
        return (answer.StatusCode, await answer.Content.ReadAsStringAsync());
    }

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter();
}
