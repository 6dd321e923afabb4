using System.Buffers;
using System.Net.Mime;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using CloudNative.CloudEvents;
using CloudNative.CloudEvents.Core;
using CloudNative.CloudEvents.Http;
using Microsoft.AspNetCore.Http;
using RabbitMQ.Client;

namespace Orbitflow.Hosting;

/// <summary>
/// Turns a CloudEvent in binary mode, whose attributes are headers and whose body is its data, into structured JSON.
/// One reader then judges both, so that they are accepted and rejected alike.
/// </summary>
internal static class BinaryEvents
{
    private const string Data = "data";
    private static readonly string SpecVersion = CloudEventsSpecVersion.SpecVersionAttribute.Name;

    /// <summary>Those of the AMQP binding, and that of HTTP, which bridges pass on.</summary>
    private static readonly string[] BrokerPrefixes = ["cloudEvents_", "cloudEvents:", HttpUtilities.HttpHeaderPrefix];
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>Middleware for the process that takes <c>POST /events</c>.</summary>
    public static async Task HandleAsync(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        if (HttpMethods.IsPost(request.Method)
            && request.Headers.Keys.Any(header => HttpUtilities.GetAttributeNameFromHeaderName(header) is not null)
            && !MimeUtilities.IsCloudEventsContentType(request.ContentType)
            && !MimeUtilities.IsCloudEventsBatchContentType(request.ContentType)
            && (request.ContentType is null || request.HasJsonContentType()))
        {
            using var body = new MemoryStream();
            await request.Body.CopyToAsync(body, http.RequestAborted);
            request.Body = new MemoryStream(ToStructured(body.ToArray(), AttributesOf(request.Headers)));
            request.ContentLength = request.Body.Length;
            request.ContentType = MediaTypeNames.Application.Json;
        }

        await next(http);
    }

    /// <returns>The body itself, unless the message is in binary mode.</returns>
    public static byte[] FromBroker(IReadOnlyBasicProperties properties, byte[] body)
    {
        var attributes = (
            from header in properties.Headers ?? new Dictionary<string, object?>()
            from prefix in BrokerPrefixes
            where header.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) && header.Value is not null
            select (Name: header.Key[prefix.Length..].ToLowerInvariant(), Value: TextOf(header.Value))).ToList();
        return attributes is [] ? body : ToStructured(body, attributes);
    }

    private static string TextOf(object header) => header switch
    {
        byte[] text => Encoding.UTF8.GetString(text),
        AmqpTimestamp { UnixTime: >= 0 and <= uint.MaxValue and var seconds } => $"{DateTimeOffset.FromUnixTimeSeconds(seconds):O}",
        _ => FormattableString.Invariant($"{header}"),
    };

    private static IEnumerable<(string Name, string Value)> AttributesOf(IHeaderDictionary headers)
    {
        foreach (var (header, values) in headers)
        {
            if (HttpUtilities.GetAttributeNameFromHeaderName(header) is { } name)
            {
                yield return values is [{ } value]
                    ? (name, Decode(header, value))
                    : throw new BadHttpRequestException($"The header {header} is given more than once.");
            }
        }
    }

    private static string Decode(string header, string value)
    {
        try
        {
            return HttpUtilities.DecodeHeaderValue(value);
        }
        catch (ArgumentException fault)
        {
            throw new BadHttpRequestException($"The header {header} must be percent-encoded UTF-8: {fault.Message}");
        }
    }

    /// <summary>A body that is a whole event stays one, whatever the headers say. One that is no JSON is left to the reader.</summary>
    private static byte[] ToStructured(byte[] body, IEnumerable<(string Name, string Value)> attributes)
    {
        using var data = TryParse(body);
        if (data is null || IsEvent(data.RootElement))
        {
            return body;
        }

        var structured = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(structured))
        {
            json.WriteStartObject();
            foreach (var (name, value) in attributes.Where(attribute => attribute.Name != Data))
            {
                json.WriteString(name, value);
            }

            json.WritePropertyName(Data);
            json.WriteRawValue(JsonMarshal.GetRawUtf8Value(data.RootElement), skipInputValidation: true);
            json.WriteEndObject();
        }

        return structured.WrittenSpan.ToArray();
    }

    private static bool IsEvent(JsonElement json) => json.ValueKind == JsonValueKind.Object && json.TryGetProperty(SpecVersion, out _);

    private static JsonDocument? TryParse(byte[] body)
    {
        try
        {
            var start = body.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
            return JsonDocument.Parse(body.AsMemory(start), Lenient);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
