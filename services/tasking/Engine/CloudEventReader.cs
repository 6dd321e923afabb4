using System.Text;
using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>Reads an event's envelope, the same from the broker, from HTTP and from a file.</summary>
public static class CloudEventReader
{
    private static readonly JsonDocumentOptions Json = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    /// <exception cref="EventRejectedException">It is not an event that Orbitflow takes.</exception>
    public static CloudEvent Read(ReadOnlySpan<byte> utf8) => Read(Parse(utf8));

    /// <summary>Reads one event, or a JSON array of them.</summary>
    public static IReadOnlyList<CloudEvent> ReadAll(ReadOnlySpan<byte> utf8)
    {
        var json = Parse(utf8);
        return json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray().Select(Read)] : [Read(json)];
    }

    /// <summary>Says which event was rejected, as far as its text allows.</summary>
    internal static EventRejection Describe(ReadOnlySpan<byte> utf8, string reason)
    {
        try
        {
            var fields = new Fields(Parse(utf8), "");
            return new(reason, Text("subject"), Text("source"), Text("id"), Text("type"));

            string? Text(string field) => fields[field]?.ToString() is { Length: > 0 and <= 1000 } text ? text : null;
        }
        catch (EventRejectedException)
        {
            return new(reason);
        }
    }

    private static CloudEvent Read(JsonElement json)
    {
        var fields = new Fields(json, "");
        if (fields.Text("specversion") != "1.0")
        {
            throw fields.Fault("specversion", "must be \"1.0\"");
        }

        if (!EventTypes.Incoming.ContainsKey(fields.Text("type")))
        {
            throw fields.Fault("type", $"must be one of {string.Join(", ", EventTypes.Incoming.Keys)}");
        }

        return new()
        {
            Id = fields.Text("id"),
            Source = fields.Text("source"),
            Type = fields.Text("type"),
            Subject = fields.Text("subject"),
            Time = fields.Time("time"),
            Data = fields.Required("data"),
            TraceParent = fields["traceparent"] is null ? null : fields.Text("traceparent"),
        };
    }

    private static JsonElement Parse(ReadOnlySpan<byte> utf8)
    {
        try
        {
            var json = JsonElement.Parse(utf8.StartsWith(Encoding.UTF8.Preamble) ? utf8[Encoding.UTF8.Preamble.Length..] : utf8, Json);
            CheckText(json);
            return json;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new EventRejectedException($"the event is not valid JSON in UTF-8: {fault.Message}");
        }
    }

    // The parser decodes text only when it is read, so a bad byte or a lone surrogate would otherwise fail much later.
    private static void CheckText(JsonElement json)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.String:
                json.GetString();
                break;
            case JsonValueKind.Array:
                json.EnumerateArray().ToList().ForEach(CheckText);
                break;
            case JsonValueKind.Object:
                json.EnumerateObject().Where(field => field.Name is not null).ToList().ForEach(field => CheckText(field.Value));
                break;
        }
    }
}
