using System.Text.Json;
using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

/// <summary>
/// A CloudEvents 1.0 event in structured JSON. <see cref="Source"/> and <see cref="Id"/> together make a repeat harmless.
/// </summary>
public sealed record CloudEvent
{
    public const string MediaType = "application/cloudevents+json";

    /// <summary>A JSON array of events for one mission, which are accepted together or not at all.</summary>
    public const string BatchMediaType = "application/cloudevents-batch+json";

    [JsonPropertyName("specversion")]
    public string SpecVersion { get; init; } = "1.0";
    public required string Id { get; init; }
    public required string Source { get; init; }

    /// <summary>One of <see cref="EventTypes"/>.</summary>
    public required string Type { get; init; }

    /// <summary>The mission's id. Absent only from the rejection of an event that named none.</summary>
    public string? Subject { get; init; }

    /// <summary>The "now" of the replan. Null means when the event is received.</summary>
    public DateTimeOffset? Time { get; init; }
    /// <summary>Orders the events of one source that share a time, by the sequence extension. It is compared as text.</summary>
    public string? Sequence { get; init; }

    public JsonElement? Data { get; init; }

    /// <summary>The W3C trace context to continue, by the distributed tracing extension.</summary>
    [JsonPropertyName("traceparent")]
    public string? TraceParent { get; init; }

    public CloudEvent WithData<T>(T data) => this with { Data = JsonSerializer.SerializeToElement(data, OrbitflowJson.Compact) };

    public T? DataAs<T>() => Data is { } data ? data.Deserialize<T>(OrbitflowJson.Compact) : default;
}
