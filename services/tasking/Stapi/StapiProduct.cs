using System.Text.Json.Nodes;

namespace Orbitflow.Tasking;

/// <summary>A kind of order.</summary>
/// <param name="Id">As it stands in routes.</param>
/// <param name="Title">For people.</param>
/// <param name="Geometries">The GeoJSON types that it takes.</param>
/// <param name="Parameters">The fields of a target that its <c>order_parameters</c> may set.</param>
internal sealed record StapiProduct(string Id, string Title, string[] Geometries, string[] Parameters)
{
    private static readonly string[] Common =
        ["name", "score", "deliverWithinSeconds", "halfLifeSeconds", "repeat", "modes", "customer", "tier", "maxAttempts"];

    public static IReadOnlyList<StapiProduct> All { get; } =
    [
        new("point", "One image of a point", ["Point"], [.. Common, "sizeMegabytes", "durationSeconds", "guaranteed"]),
        new("stereo", "A stereo set of a point", ["Point"], [.. Common, "sizeMegabytes", "durationSeconds", "guaranteed", "stereo"]),
        new(
            "area",
            "An area, or a corridor along a line, mapped in sweeps",
            ["Polygon", "MultiPolygon", "LineString", "MultiLineString"],
            [.. Common, "sampleKm", "maxImages", "widthKm"]),
    ];

    public JsonObject QueryablesSchema() => SchemaOf("Queryables", Queryable.All.Select(each => (each.Name, each.Schema())));

    public JsonObject ParametersSchema() => SchemaOf("Order parameters", Parameters.Select(name => (name, new JsonObject
    {
        ["type"] = name switch
        {
            "name" or "customer" or "tier" => "string",
            "repeat" or "stereo" => "object",
            "modes" => new JsonArray("array", "object"),
            "maxImages" or "maxAttempts" => "integer",
            "guaranteed" => "boolean",
            _ => (JsonNode)"number",
        },
        ["description"] = $"A target's {name}. By default, the mission's.",
    })));

    private JsonObject SchemaOf(string what, IEnumerable<(string Name, JsonObject Schema)> properties) => new()
    {
        ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
        ["type"] = "object",
        ["title"] = $"{what} of {Id}",
        ["properties"] = new JsonObject(properties.Select(each => KeyValuePair.Create<string, JsonNode?>(each.Name, each.Schema))),
        ["additionalProperties"] = false,
    };
}
