using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orbitflow.Contracts;
using Orbitflow.Desk;

namespace Orbitflow.Tasking;

/// <summary>Writes what STAPI 0.1.0 answers with.</summary>
/// <param name="root">The absolute address of the mission's STAPI, with no slash at its end.</param>
internal sealed class StapiDocuments(string root)
{
    public const string GeoJson = "application/geo+json";

    private const string Json = "application/json";
    private const string Version = "0.1.0";
    private const string Stapi = $"https://stapi.example.com/v{Version}";

    private static readonly string[] Classes = [$"{Stapi}/core", $"{Stapi}/order-statuses"];

    public static JsonObject Conformance() => new() { ["conformsTo"] = ListOf(Classes) };

    /// <summary>Newest first.</summary>
    public static List<JsonObject> Statuses(PlacedOrder placed, OrderState? state)
    {
        List<JsonObject> statuses = [Status(placed.Created, "received")];
        statuses.AddRange((state?.History ?? []).ChangesOfStatus().Select(step => Status(step.Time, CodeOf(step.Status))));
        statuses.Reverse();
        (statuses[0]["reason_code"], statuses[0]["reason_text"]) = (state?.Reason, state?.Detail);
        return statuses;
    }

    public JsonObject Root(string mission) => new()
    {
        ["id"] = mission,
        ["title"] = "Orbitflow",
        ["description"] = "Opportunities and orders for one mission's fleet.",
        ["conformsTo"] = ListOf(Classes),
        ["links"] = new JsonArray(
            Link("self", ""), Link("conformance", "/conformance"), Link("products", "/products"), Link("orders", "/orders", GeoJson)),
    };

    public JsonObject Product(StapiProduct product)
    {
        var path = $"/products/{product.Id}";
        var shapes = product.Geometries.Select(type => $"https://geojson.org/schema/{type}.json");
        return new()
        {
            ["type"] = "Collection",
            ["stapi_type"] = "Product",
            ["stapi_version"] = Version,
            ["conformsTo"] = ListOf([.. shapes, $"{Stapi}/opportunities"]),
            ["id"] = product.Id,
            ["title"] = product.Title,
            ["description"] = $"{product.Title}, within the limits of its filter and otherwise the mission's defaults.",
            ["license"] = "proprietary",
            ["links"] = new JsonArray(
                Link("self", path),
                Link("conformance", $"{path}/conformance"),
                Link("queryables", $"{path}/queryables"),
                Link("order-parameters", $"{path}/order-parameters"),
                Post("opportunities", $"{path}/opportunities"),
                Post("create-order", $"{path}/orders")),
        };
    }

    public JsonObject Order(PlacedOrder placed, OrderState? state) => new()
    {
        ["type"] = "Feature",
        ["stapi_type"] = "Order",
        ["stapi_version"] = Version,
        ["id"] = placed.Id,
        ["geometry"] = placed.Body["geometry"]!.DeepClone(),
        ["properties"] = new JsonObject
        {
            ["product_id"] = placed.Product,
            ["created"] = OrbitflowJson.FormatTime(placed.Created),
            ["status"] = Statuses(placed, state)[0],
            ["search_parameters"] = new JsonObject
            {
                ["datetime"] = placed.ClosedInterval(),
                ["geometry"] = placed.Body["geometry"]!.DeepClone(),
                ["filter"] = placed.Body["filter"]?.DeepClone(),
            },
            ["opportunity_properties"] = state?.Images is [var first, ..] images
                ? new JsonObject { ["datetime"] = StapiRequest.IntervalText(first.Start, images[^1].End), ["platform"] = first.Satellite }
                : [],
            ["order_parameters"] = placed.Body["order_parameters"]?.DeepClone() ?? new JsonObject(),
            ["orbitflow:guarantee"] = JsonSerializer.SerializeToNode(state?.Guarantee, OrbitflowJson.Compact),
        },
        ["links"] = new JsonArray(Link("self", $"/orders/{placed.Id}", GeoJson), Link("monitor", $"/orders/{placed.Id}/statuses")),
    };

    public JsonObject Opportunity(StapiProduct product, StapiRequest request, Opportunity found)
    {
        var interval = StapiRequest.IntervalText(found.Start, found.End);
        JsonObject properties = new()
        {
            ["datetime"] = interval,
            ["product_id"] = product.Id,
            ["platform"] = found.Satellites[0],
            ["view:off_nadir"] = Math.Round(found.OffNadirDeg, 2),
            ["view:incidence_angle"] = Math.Round(90 - found.ElevationDeg, 2),
            ["grazingAngleDegrees"] = Math.Round(found.ElevationDeg, 2),
            ["view:sun_elevation"] = Math.Round(found.SunElevationDeg, 2),
            ["orbitflow:platforms"] = ListOf(found.Satellites),
        };
        if (found.Mode is { } mode)
        {
            properties["sar:instrument_mode"] = mode;
        }

        if (found.ShareInReach is { } share)
        {
            properties["orbitflow:share_in_reach"] = Math.Round(share, 3);
        }

        JsonObject order = new()
        {
            ["datetime"] = interval,
            ["geometry"] = request.Geometry.DeepClone(),
            ["filter"] = request.Body["filter"]?.DeepClone(),
            ["order_parameters"] = request.Parameters.DeepClone(),
        };
        return new()
        {
            ["type"] = "Feature",
            ["stapi_type"] = "Opportunity",
            ["stapi_version"] = Version,
            ["bbox"] = BoxAround(request.Geometry),
            ["geometry"] = request.Geometry.DeepClone(),
            ["properties"] = properties,
            ["links"] = new JsonArray(Post("create-order", $"/products/{product.Id}/orders", order)),
        };
    }

    public JsonObject Link(string rel, string path, string type = Json) => new() { ["href"] = root + path, ["rel"] = rel, ["type"] = type };

    public JsonObject Post(string rel, string path, JsonNode? body = null)
    {
        var link = Link(rel, path);
        link["method"] = "POST";
        if (body is not null)
        {
            link["body"] = body;
        }

        return link;
    }

    /// <summary>West, south, east and north. West is the greater for a shape that lies across the antimeridian (RFC 7946, 5.2).</summary>
    private static JsonArray BoxAround(JsonObject geometry)
    {
        static IEnumerable<JsonArray> Positions(JsonNode? node) =>
            node is not JsonArray list ? [] : list is [JsonValue, JsonValue, ..] ? [list] : list.SelectMany(Positions);
        static double Figure(JsonNode? node) => double.Parse(node!.ToString(), CultureInfo.InvariantCulture);
        var positions = Positions(geometry["coordinates"]).ToList();
        var lons = positions.ConvertAll(each => Math.IEEERemainder(Figure(each[0]), 360));
        var lats = positions.ConvertAll(each => Figure(each[1]));
        var (west, east) = (lons.Where(lon => lon > 0).DefaultIfEmpty().Min(), lons.Where(lon => lon < 0).DefaultIfEmpty().Max());
        return west - east > 180 ? [west, lats.Min(), east, lats.Max()] : [lons.Min(), lats.Min(), lons.Max(), lats.Max()];
    }

    private static JsonNode? ListOf(IEnumerable<string> texts) => JsonSerializer.SerializeToNode(texts);

    private static JsonObject Status(DateTimeOffset time, string code) =>
        new() { ["timestamp"] = OrbitflowJson.FormatTime(time), ["status_code"] = code, ["links"] = new JsonArray() };

    private static string CodeOf(OrderStatus status) => status switch
    {
        OrderStatus.Pending => "accepted",
        OrderStatus.Planned => "scheduled",
        OrderStatus.Imaged => "processing",
        OrderStatus.Delivered => "completed",
        OrderStatus.Expired => "expired",
        _ => "cancelled",
    };
}
