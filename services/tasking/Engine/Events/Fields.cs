using System.Text.Json;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>Reads the fields of one JSON object. A fault rejects the event, naming the field and its value.</summary>
internal sealed class Fields
{
    private const int MaxTextLength = 256;

    private readonly JsonElement json;
    private readonly string prefix;

    /// <param name="json">The object.</param>
    /// <param name="name">What messages call it, or nothing for the event itself.</param>
    /// <param name="allowed">Its fields. With none given, any is allowed.</param>
    public Fields(JsonElement? json, string name, params string[] allowed)
    {
        prefix = name.Length == 0 ? "" : $"{name}.";
        this.json = json is { ValueKind: JsonValueKind.Object } given
            ? given
            : throw new EventRejectedException($"{(name.Length == 0 ? "an event" : name)} must be a JSON object");
        foreach (var field in given.EnumerateObject().Where(field => allowed.Length > 0 && !allowed.Contains(field.Name)))
        {
            throw Fault(field.Name, $"is not a field of this event, which has {string.Join(", ", allowed)}");
        }
    }

    public JsonElement? this[string field] => json.TryGetProperty(field, out var value) && value.ValueKind != JsonValueKind.Null
        ? value
        : null;

    public JsonElement Required(string field) => this[field] ?? throw Fault(field, "is missing");

    public string Text(string field) => TextOf(Required(field), field);

    public IReadOnlyList<string> Texts(string field) => Required(field) is { ValueKind: JsonValueKind.Array } list
        ? [.. list.EnumerateArray().Select(item => TextOf(item, field))]
        : throw Fault(field, "must be a list");

    public double? Number(string field, double min, double max) => this[field] switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } value when value.TryGetDouble(out var number) && number >= min && number <= max => number,
        _ => throw Fault(field, $"must be a number from {min} to {max}"),
    };

    public bool Flag(string field) => this[field]?.ValueKind switch
    {
        null or JsonValueKind.False => false,
        JsonValueKind.True => true,
        _ => throw Fault(field, "must be true or false"),
    };

    public DateTimeOffset? Time(string field) => this[field] switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } text when TimeText.TryParse(text.GetString()!, out var time)
            && time.Year is >= 1957 and <= 2200 => time,
        _ => throw Fault(field, "must be a time such as 2021-08-01T19:00:00Z"),
    };

    /// <summary>The entry of the mission that the field names.</summary>
    public T Known<T>(string field, IEnumerable<T> entries, Func<T, string> idOf)
    {
        var id = Text(field);
        return entries.FirstOrDefault(entry => idOf(entry) == id) ?? throw Fault(field, $"is not a {field} of this mission");
    }

    public EventRejectedException Fault(string field, string problem) =>
        new($"{prefix}{Shorten(field)}{(this[field] is { } value ? $" = {Shorten(value.GetRawText())}" : "")} {problem}");

    private static string Shorten(string text) => text.Length > 80 ? $"{text[..80]}…" : text;

    // Satellites from element files have numbers for ids, which a sender may well leave unquoted.
    private string TextOf(JsonElement value, string field) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Number && value.ToString() is { Length: > 0 and <= MaxTextLength } text
            ? text
            : throw Fault(field, $"must be text of 1 to {MaxTextLength} characters");
}
