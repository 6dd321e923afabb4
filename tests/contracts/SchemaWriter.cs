using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Orbitflow.Contracts.Tests;

/// <summary>
/// Derives the published JSON Schemas and AsyncAPI document from the serializer's own view of the types.
/// The framework's exporter repeats a type wherever it is used; this names each once, which code generators need.
/// </summary>
internal sealed class SchemaWriter
{
    private readonly JsonObject definitions = [];

    public static JsonObject For(Type type) => new SchemaWriter().Document(type.Name, writer => writer.Of(type));

    public static JsonObject ForEvents() => new SchemaWriter().Document("Event", writer => new()
    {
        ["oneOf"] = new JsonArray(
            [.. EventTypes.Incoming.Concat(EventTypes.Outgoing).Concat(EventTypes.OnRequest)
                .Select(kind => writer.Event(kind.Key, kind.Value))]),
    });

    public static JsonObject AsyncApi() => new()
    {
        ["asyncapi"] = "3.0.0",
        ["info"] = new JsonObject { ["title"] = "Orbitflow", ["version"] = "1" },
        ["defaultContentType"] = CloudEvent.MediaType,
        ["channels"] = new JsonObject
        {
            ["events"] = Channel("orbitflow.events", "fanout", "Any routing key will do.", EventTypes.Incoming.Keys),
            ["announcements"] = Channel(
                "orbitflow.announcements", "topic", "The routing key is the event's type.", EventTypes.Outgoing.Keys),
            ["orders"] = Channel("orbitflow.orders", "topic", "The routing key is the event's type.", [EventTypes.OrdersChanged]),
            ["bookings"] = Channel("orbitflow.bookings", "topic", "The routing key is the event's type.", [EventTypes.BookingsChanged]),
        },
        ["operations"] = new JsonObject
        {
            ["accept"] = new JsonObject { ["action"] = "receive", ["channel"] = Reference("#/channels/events") },
            ["announce"] = new JsonObject { ["action"] = "send", ["channel"] = Reference("#/channels/announcements") },
            ["announceOrders"] = new JsonObject { ["action"] = "send", ["channel"] = Reference("#/channels/orders") },
            ["announceBookings"] = new JsonObject { ["action"] = "send", ["channel"] = Reference("#/channels/bookings") },
        },
    };

    private static JsonObject Channel(string exchange, string kind, string description, IEnumerable<string> types) => new()
    {
        ["address"] = exchange,
        ["description"] = description,
        ["messages"] = Map(
            types.Select(type => (type, new JsonObject { ["payload"] = Reference($"event.schema.json#/definitions/{type}") }))),
        ["bindings"] = JsonSerializer.SerializeToNode(
            new { amqp = new { @is = "routingKey", exchange = new { name = exchange, type = kind, durable = true } } }),
    };

    private static JsonObject Reference(string target) => new() { ["$ref"] = target };

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonArray List(IEnumerable<string> names) => new([.. names.Select(name => JsonValue.Create(name))]);

    private static JsonObject Map(IEnumerable<(string Name, JsonObject Value)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create<string, JsonNode>(entry.Name, entry.Value)));

    private JsonObject Document(string title, Func<SchemaWriter, JsonObject> body) => new()
    {
        ["$schema"] = "http://json-schema.org/draft-07/schema#",
        ["title"] = $"Orbitflow {title.ToLowerInvariant()}",
        ["allOf"] = new JsonArray(body(this)),
        ["definitions"] = definitions,
    };

    private JsonObject Event(string type, Type data) => Define(type, () => new()
    {
        ["allOf"] = new JsonArray(Of(typeof(CloudEvent))),
        ["properties"] = Map([("specversion", new() { ["const"] = "1.0" }), ("type", new() { ["const"] = type }), ("data", Of(data))]),
        ["required"] = List(type == EventTypes.EventRejected ? ["specversion", "data"] : ["specversion", "subject", "data"]),
    });

    private JsonObject Define(string name, Func<JsonObject> schema)
    {
        definitions[name] ??= schema();
        return Reference($"#/definitions/{name}");
    }

    private JsonObject Of(Type type)
    {
        var info = OrbitflowJson.Compact.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        return info switch
        {
            { Kind: JsonTypeInfoKind.Object } => Define(info.Type.Name, () => Record(info)),
            { Kind: JsonTypeInfoKind.Enumerable } => new() { ["type"] = "array", ["items"] = Of(info.ElementType) },
            { Kind: JsonTypeInfoKind.Dictionary } or { Type.Name: nameof(JsonElement) } => Typed("object"),
            _ when info.Type == typeof(TaskLight) => new() { ["enum"] = List(["any", "sunlit", "eclipse"]) },
            { Type.IsEnum: true } => new() { ["enum"] = List(Enum.GetNames(info.Type).Select(JsonNamingPolicy.CamelCase.ConvertName)) },
            { Type.Name: nameof(DateTimeOffset) } => new() { ["type"] = "string", ["format"] = "date-time" },
            { Type.Name: nameof(String) } => Typed("string"),
            { Type.Name: nameof(Double) } => Typed("number"),
            { Type.Name: nameof(Int32) } => Typed("integer"),
            { Type.Name: nameof(Boolean) } => Typed("boolean"),
            _ => throw new NotSupportedException(info.Type.Name),
        };
    }

    private JsonObject Record(JsonTypeInfo info)
    {
        var fields = info.Properties.Where(property => property.Get is not null).ToList();
        var properties = Map(fields.Select(field => (field.Name, field.Name is "bound" or "deliveredAt"
            ? new JsonObject { ["anyOf"] = new JsonArray(Of(field.PropertyType), Typed("null")) }
            : Of(field.PropertyType))));
        var required = fields.Where(field => field.IsRequired).Select(field => field.Name).ToList();

        // A mission as people write it may leave any field of an entry to its defaults, or to a file.
        if (info.Type == typeof(Satellite) || info.Type.BaseType == typeof(Site) || info.Type == typeof(ExclusionZone))
        {
            properties["file"] = Typed("string");
            required.Clear();
        }

        if (info.Type == typeof(Satellite))
        {
            string[] counts = ["satellites", "planes", "phasing"];
            properties["walker"] =
                new JsonObject { ["type"] = "object", ["properties"] = Map(counts.Select(name => (name, Typed("integer")))) };
        }

        // An order's modes may be a plain list.
        if (info.Type == typeof(Target))
        {
            properties["modes"] = new JsonObject { ["anyOf"] = new JsonArray(Typed("object"), Typed("array")) };
        }

        // People may also give one polygon, a feature, or a file of clouds.
        if (info.Type == typeof(AreaShape))
        {
            properties["coordinates"] = Typed("array");
            required.Clear();
        }

        if (info.Type == typeof(CloudForecast))
        {
            properties["file"] = Typed("string");
            required.Clear();
        }

        if (info.Type == typeof(Mission))
        {
            var kinds = Map([("satellite", Of(typeof(Satellite))), ("station", Of(typeof(Station))), ("target", Of(typeof(Target)))]);
            properties["defaults"] = new JsonObject { ["type"] = "object", ["properties"] = kinds };
            properties["tiers"] = new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(typeof(Target)) };
            required.Insert(0, "format");
        }

        return new() { ["type"] = "object", ["properties"] = properties, ["required"] = List(required) };
    }
}
