using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using YamlDotNet.Serialization;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class StapiTests
{
    private const string Root = "missions/tiny/stapi";

    [Theory]
    [InlineData("OpportunityRequestPlanetFlexiblePoint.json", "point")]
    [InlineData("OpportunityRequestPlanetFlexiblePoint.json", "stereo")]
    [InlineData("OpportunityRequestPlanetFlexibleArea.json", "area")]
    [InlineData("OpportunityRequestUmbra.json", "point")]
    public async Task AProvidersExample_GetsAnswersThatTheSpecificationAllows(string example, string product)
    {
        var specification = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build()
            .Deserialize(File.ReadAllText(Samples.PathOf("specs/stapi/openapi.yaml")));
        var schemas = JsonSerializer.SerializeToNode(specification)["components"]["schemas"].ToJsonString()
            .Replace("#/components/schemas/", "#/$defs/");
        var search = JsonNode.Parse(File.ReadAllText(Samples.PathOf($"specs/stapi/{example}")));
        await using var system = await StartAsync(new(2024, 4, 19, 0, 0, 0, TimeSpan.Zero));

        async Task<JsonNode> ValidAsync(string schema, string path, JsonNode body = null, HttpStatusCode status = HttpStatusCode.OK)
        {
            var answer = await CallAsync(system, path, body, status);
            var result = JsonSchema.FromText($$"""{"$ref": "#/$defs/{{schema}}", "$defs": {{schemas}}}""", new() { Dialect = Lenient })
                .Evaluate(JsonSerializer.SerializeToElement(answer), new() { OutputFormat = OutputFormat.List });
            Assert.True(result.IsValid, $"{path}: {JsonSerializer.Serialize(result.Details?.Where(each => each.Errors is not null))}");
            return answer;
        }

        await ValidAsync("RootResponse", "/");
        await ValidAsync("Conformance", "/conformance");
        await ValidAsync("ProductsCollection", "/products");
        await ValidAsync("Product", $"/products/{product}");
        await ValidAsync("Conformance", $"/products/{product}/conformance");
        var found = await ValidAsync("OpportunityCollection", $"/products/{product}/opportunities", search);
        var link = found["features"][0]["links"][0];
        var order = await ValidAsync("Order", $"/products/{product}/orders", link["body"], HttpStatusCode.Created);
        await system.PlanAsync();
        await ValidAsync("Order_OrderStatus_", $"/orders/{order["id"]}");
        await ValidAsync("OrderStatuses", $"/orders/{order["id"]}/statuses");
        Assert.Single((await ValidAsync("OrderCollection_OrderStatus_", "/orders"))["features"].AsArray());
        await ValidAsync("HTTPValidationError", $"/products/{product}/orders", new JsonObject(), HttpStatusCode.UnprocessableEntity);
    }

    [Fact]
    public async Task AnOpportunityPastTheHorizon_CanBeOrdered_AndIsFlownInItsInterval()
    {
        await using var system = await StartAsync(Tiny.Start);
        var search = Search("""{"op": "between", "args": [{"property": "view:off_nadir"}, 10, 30]}""");

        var found = (await CallAsync(system, "/products/point/opportunities", search))["features"].AsArray();
        Assert.All(found, each => Assert.InRange((double)each["properties"]["view:off_nadir"], 10, 30));
        var (start, end) = found[^1]["properties"]["datetime"].ToString().Split('/') is [var first, var last]
            ? (DateTimeOffset.Parse(first), DateTimeOffset.Parse(last))
            : default;
        Assert.True(start > Tiny.Start.AddHours(3));
        var id = (await CallAsync(system, "/products/point/orders", found[^1]["links"][0]["body"], HttpStatusCode.Created))["id"];
        await system.PlanAsync();
        var day = new Horizon(start.AddHours(-1), start.AddHours(3));
        var (_, schedule, _) = await system.PlanAsync(Tiny.Event(EventTypes.HorizonMoved, day, (day.Start - Tiny.Start).TotalMinutes));
        await system.PlanAsync(Tiny.Up("north", (day.End - Tiny.Start).TotalMinutes - 1));

        Assert.InRange(schedule.Activities.Single(each => each.Target == $"{id}").Start, start, end);
        var statuses = (await CallAsync(system, $"/orders/{id}/statuses"))["statuses"].AsArray().Select(each => $"{each["status_code"]}");
        Assert.Equal(["completed", "scheduled", "accepted", "received"], statuses.Except(["processing"]));
    }

    [Theory]
    [InlineData("""{"op": "<", "args": [{"property": "moon_phase"}, 1]}""", "moon_phase")]
    [InlineData("""{"op": "or", "args": []}""", "'or'")]
    [InlineData("""{"op": "between", "args": [{"property": "view:azimuth"}, 200, 100]}""", "view:azimuth")]
    [InlineData("""{"op": ">", "args": [{"property": "eo:cloud_cover"}, 20]}""", "eo:cloud_cover")]
    [InlineData("""{"op": "=", "args": [{"property": "platform"}, "S9"]}""", "S9")]
    public async Task AFilterThatCannotBeHonoured_IsRefusedByName(string filter, string name)
    {
        await using var system = await StartAsync(Tiny.Start);

        var refusal = await CallAsync(system, "/products/point/orders", Search(filter), HttpStatusCode.UnprocessableEntity);

        Assert.Contains(name, $"{refusal["detail"][0]["msg"]}");
        Assert.Equal(1, (await system.Store.GetMissionAsync("tiny")).Current.Number);
    }

    [Fact]
    public async Task ALineWithAWidth_IsOrderedAsACorridor_ForItsCustomer()
    {
        await using var system = await StartAsync(Tiny.Start);
        var order = JsonNode.Parse("""
            { "datetime": "../..", "geometry": { "type": "LineString", "coordinates": [[10, 0], [11, 0]] },
              "order_parameters": { "widthKm": 22.24, "customer": "acme" } }
            """);

        var id = (await CallAsync(system, "/products/area/orders", order, HttpStatusCode.Created))["id"];
        var (mission, _, _) = await system.PlanAsync();

        var placed = mission.Targets.Single(each => each.Id == $"{id}");
        Assert.Equal("acme", placed.Customer);
        Assert.Equal(0.2, Orders.AreaShapes.ToPolygons(placed.Area).Single().EnvelopeInternal.Height, 2);
    }

    [Theory]
    [InlineData("""{"op": "between", "args": [{"property": "view:off_nadir"}, 55, 60]}""", "view:off_nadir", 55, 60)]
    [InlineData("""{"op": ">", "args": [{"property": "view:off_nadir"}, 58]}""", "view:off_nadir", 58, 90)]
    [InlineData("""{"op": "<=", "args": [{"property": "grazingAngleDegrees"}, 25]}""", "grazingAngleDegrees", 0, 25)]
    [InlineData("""{"op": "<", "args": [{"property": "view:sun_elevation"}, -5]}""", "view:sun_elevation", -90, -5)]
    public async Task AFilter_OverridesTheDefaultsThatWouldDefeatIt(string filter, string property, double least, double most)
    {
        await using var system = await StartAsync(Tiny.Start);

        var found = (await CallAsync(system, "/products/point/opportunities", Search(filter)))["features"].AsArray();

        Assert.NotEmpty(found);
        Assert.All(found, each => Assert.InRange((double)each["properties"][property], least, most));
        Assert.Equal("""["Opportunity","0.1.0",[13.4,52.5,13.4,52.5]]""",
            Tiny.Json(new[] { found[0]["stapi_type"], found[0]["stapi_version"], found[0]["bbox"] }));
    }

    [Fact]
    public async Task AnOpenOrder_IsAnsweredWithAClosedInterval_AndMayLookThroughNorth()
    {
        await using var system = await StartAsync(Tiny.Start);
        var order = Search("""
            {"op": "or", "args": [{"op": ">=", "args": [{"property": "view:azimuth"}, 300]},
                                  {"op": "<=", "args": [{"property": "view:azimuth"}, 60]}]}
            """);
        order["datetime"] = "../..";

        var placed = await CallAsync(system, "/products/point/orders", order, HttpStatusCode.Created);

        Assert.Equal("2021-08-01T18:00:00Z/9999-12-31T23:59:59Z", $"{placed["properties"]["search_parameters"]["datetime"]}");
        Assert.True((await system.PlanAsync()).Mission.Targets[^1] is { MinAzimuthDeg: 300, MaxAzimuthDeg: 60, End: null });
    }

    [Fact]
    public async Task StereoThatNoCameraCanJudge_IsNotOffered_AndTheReasonNamesTheField()
    {
        await using var system = await LiveSystem.StartAsync();
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        var seen = mission.Targets.Single(each => each.Id == schedule.Activities.First(image => image.Target is not null).Target);
        var search = JsonNode.Parse(FormattableString.Invariant($$"""
            {"datetime": "../..", "geometry": {"type": "Point", "coordinates": [{{seen.Lon}}, {{seen.Lat}}]},
             "order_parameters": {"stereo": {"maxScaleRatio": 1.5} } }
            """));

        var found = await CallAsync(system, "/products/stereo/opportunities", search);
        var (_, after, _) = await system.PlanAsync(Tiny.Add(seen with { Id = "pair", Stereo = new() { MaxScaleRatio = 1.5 } }, 0));

        Assert.Empty(found["features"].AsArray());
        Assert.Contains("pixelMicroradians", $"{found["orbitflow:reason"]}");
        Assert.Contains("pixelMicroradians", after.Unscheduled.Single(each => each.Target == "pair").Detail);
    }

    [Fact]
    public async Task OneMissionsStapi_CanBeServedAtTheRootOfItsOwnAddress()
    {
        var root = $"http://127.0.0.1:{Ports.Next()}";
        await using var system = await LiveSystem.StartAsync($"--Orbitflow:StapiUrl={root}", "--Orbitflow:StapiMission=tiny");
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));

        var links = JsonNode.Parse(await system.Http.GetStringAsync(root))["links"].AsArray();

        Assert.Contains($"{root}/products", links.Select(link => $"{link["href"]}"));
        Assert.Contains($"\"{root}/products/point\"", await system.Http.GetStringAsync($"{root}/products"));
        Assert.Equal(HttpStatusCode.NotFound, (await system.Http.GetAsync($"{root}/missions")).StatusCode);
    }

    [Fact]
    public void ASearchWhoseClientHasLeft_Stops()
    {
        var mission = Tiny.Mission();

        Assert.Throws<OperationCanceledException>(() => Tasking.OpportunitySearch.Find(mission, mission.Targets[0], cancel: new(true)));
    }

    [Fact]
    public async Task TheCommands_SearchAndOrder()
    {
        await using var system = await StartAsync(Tiny.Start);
        string[] place = ["tiny", "--lat", "70", "--lon", "-20", "--url", $"{system.Url}"];

        Assert.Contains("S0", (await Command.SucceedsAsync(["opportunities", .. place, "--to", "2021-08-03T00:00:00Z"])).Output);
        var id = (await Command.SucceedsAsync(["order", .. place, "--score", "7", "--name", "Fjord"])).Output.Trim();
        var refused = await Command.RunAsync(["order", .. place, "--to", "2020-01-01T00:00:00Z"]);

        Assert.True((await system.PlanAsync()).Mission.Targets.Single(each => each.Id == id) is { Score: 7, Name: "Fjord", Lon: -20 });
        Assert.Contains("has ended", refused.Error);
    }

    private static Dialect Lenient => Dialect.Draft202012.With([], allowUnknownKeywords: true);

    private static JsonNode Search(string filter) => JsonNode.Parse($$"""
        {"datetime": "../2021-08-04T00:00:00Z", "geometry": {"type": "Point", "coordinates": [13.4, 52.5]}, "filter": {{filter}}}
        """);

    private static async Task<LiveSystem> StartAsync(DateTimeOffset start)
    {
        var system = await LiveSystem.StartAsync();
        var tiny = Tiny.Mission(targets: 1);
        var camera = new Camera { FieldOfViewDeg = 4, PixelMicroradians = 2, MegabytesPerSecond = 4 };
        var mission = JsonSerializer.SerializeToNode(
            tiny with
            {
                Horizon = new(start, start.AddHours(3)),
                Satellites =
                    [.. tiny.Satellites.Select(each => each with { Kepler = each.Kepler with { Epoch = start }, Camera = camera })],
            },
            OrbitflowJson.Compact);
        mission["newTargetDefaults"] = new JsonObject { ["sizeMegabytes"] = 100, ["minElevationDeg"] = 30, ["score"] = 10 };
        await system.PlanAsync(Tiny.Submit(tiny).WithData(mission));
        return system;
    }

    private static async Task<JsonNode> CallAsync(
        LiveSystem system, string path, JsonNode body = null, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var answer = await (body is null ? system.Http.GetAsync(Root + path) : system.Http.PostAsJsonAsync(Root + path, body));
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode == status, $"{path}: {answer.StatusCode} {text}");
        return JsonNode.Parse(text);
    }
}
