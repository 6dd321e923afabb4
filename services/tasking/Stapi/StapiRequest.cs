using System.Text.Json;
using System.Text.Json.Nodes;
using Orbitflow.Contracts;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>The body of a search or of an order. Whatever is wrong with it throws <see cref="StapiException"/>.</summary>
internal sealed class StapiRequest
{
    private static readonly string[] PositionFields = ["lon", "lat", "altitudeMeters"];

    private readonly StapiProduct product;

    public StapiRequest(StapiProduct product, JsonNode? body)
    {
        this.product = product;
        Body = body as JsonObject ?? throw new StapiException("", "the body must be a JSON object");
        (Start, End) = IntervalOf(Body["datetime"]);
        Geometry = Body["geometry"] as JsonObject ?? throw new StapiException("geometry", "a GeoJSON geometry is required");
        Parameters = (Body["order_parameters"] ?? new JsonObject()) as JsonObject
            ?? throw new StapiException("order_parameters", "it must be an object");
        if (!product.Geometries.Contains(Geometry["type"]?.ToString()))
        {
            throw new StapiException(
                "geometry", $"the product {product.Id} takes a {string.Join(" or ", product.Geometries)}, not a {Geometry["type"]}");
        }

        if (Parameters.Select(each => each.Key).Except(product.Parameters).FirstOrDefault() is { } unknown)
        {
            throw new StapiException(
                "order_parameters", $"'{unknown}' is not one of this product's, which are {string.Join(", ", product.Parameters)}");
        }
    }

    public JsonObject Body { get; }

    public JsonObject Geometry { get; }

    public JsonObject Parameters { get; }

    /// <summary>Null if it is open.</summary>
    public DateTimeOffset? Start { get; }

    /// <inheritdoc cref="Start"/>
    public DateTimeOffset? End { get; }

    public static string IntervalText(DateTimeOffset? start, DateTimeOffset? end) =>
        string.Join('/', new[] { start, end }.Select(moment => moment is { } time ? OrbitflowJson.FormatTime(time) : ".."));

    /// <summary>As a <c>targets.added</c> event would give it.</summary>
    public JsonObject Entry(string id, Mission mission)
    {
        var entry = (JsonObject)Parameters.DeepClone();
        entry["id"] = id;
        foreach (var (field, moment) in new[] { ("start", Start), ("end", End) }.Where(each => each.Item2 is not null))
        {
            entry[field] = OrbitflowJson.FormatTime(moment!.Value);
        }

        if (product.Id == "area")
        {
            entry["area"] =
                new JsonObject { ["type"] = Geometry["type"]!.DeepClone(), ["coordinates"] = Geometry["coordinates"]?.DeepClone() };
        }
        else
        {
            PlacePoint(entry);
        }

        if (product.Id == "stereo")
        {
            entry["stereo"] ??= new JsonObject();
        }

        CqlFilter.Apply(Body["filter"], entry);
        FilterDefaults.GiveWay(entry, mission);
        return entry;
    }

    /// <summary>The order that an entry makes, with the mission's defaults.</summary>
    public static Target Resolve(JsonObject entry, Mission mission)
    {
        try
        {
            return MissionReader.ReadTargets(JsonSerializer.SerializeToElement(new[] { entry }), mission, "the order")[0];
        }
        catch (InputException refusal)
        {
            throw new StapiException("", refusal.Message);
        }
    }

    private static (DateTimeOffset? Start, DateTimeOffset? End) IntervalOf(JsonNode? interval)
    {
        static DateTimeOffset? Moment(string text) => text is "" or ".." ? null
            : TimeText.TryParse(text, out var moment) ? moment
            : throw new StapiException("datetime", $"'{text}' is not a time such as 2026-04-28T06:00:00Z");

        var ends = interval is JsonArray pair ? [.. pair.Select(each => each?.ToString() ?? "")] : interval?.ToString().Split('/');
        var (start, end) = ends is [var first, var last]
            ? (Moment(first), Moment(last))
            : throw new StapiException("datetime", "an interval is required, as start/end");
        return start > end ? throw new StapiException("datetime", "the interval ends before it begins") : (start, end);
    }

    private void PlacePoint(JsonObject entry)
    {
        if (Geometry["coordinates"] is not JsonArray { Count: 2 or 3 } position
            || position.Any(each => each?.GetValueKind() != JsonValueKind.Number))
        {
            throw new StapiException("geometry", "a Point's coordinates must be [longitude, latitude]");
        }

        foreach (var (field, figure) in PositionFields.Zip(position))
        {
            entry[field] = figure!.DeepClone();
        }
    }
}
