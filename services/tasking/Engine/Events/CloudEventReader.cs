using System.Text;
using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>Reads an event's envelope, the same from the broker, from HTTP and from a file.</summary>
public static class CloudEventReader
{
    public const int MostInBatch = 1000;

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

    /// <summary>The one mission that a batch is for.</summary>
    internal static string MissionOf(IReadOnlyList<CloudEvent> batch) => batch.Select(each => each.Subject).Distinct().ToList() switch
    {
        [] => throw new EventRejectedException("the batch holds no event"),
        _ when batch.Count > MostInBatch =>
            throw new EventRejectedException($"a batch holds at most {MostInBatch} events, and this has {batch.Count}"),
        [var only] => only!,
        var several =>
            throw new EventRejectedException($"a batch is for one mission, and this names \"{several[0]}\" and \"{several[1]}\""),
    };

    /// <summary>Says which event was rejected, as far as its text allows. A batch goes by its first event.</summary>
    internal static EventRejection Describe(ReadOnlySpan<byte> utf8, string reason)
    {
        try
        {
            var json = Parse(utf8);
            var isBatch = json.ValueKind == JsonValueKind.Array && json.GetArrayLength() > 0;
            var fields = new Fields(isBatch ? json[0] : json, "");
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
            Sequence = fields["sequence"] is null ? null : fields.Text("sequence"),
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
