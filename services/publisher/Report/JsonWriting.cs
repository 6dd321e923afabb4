using System.Text.Json;

namespace Orbitflow.Publisher;

/// <summary>Shorthand for the large JSON documents, which are written directly so as to start quickly and stay small.</summary>
internal static class JsonWriting
{
    private const int FlushBytes = 1 << 16;

    public static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            writeItem(item);
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields) =>
        json.WriteList(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });

    /// <summary>Leaves the field out if there is no finite value.</summary>
    public static void WriteRounded(this Utf8JsonWriter json, string name, double? value, int decimals = 2)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WritePropertyName(name);
            json.WriteRoundedValue(number, decimals);
        }
    }

    public static void WriteRoundedValue(this Utf8JsonWriter json, double value, int decimals = 2)
    {
        var rounded = Math.Round(value, decimals);
        if (rounded == (int)rounded)
        {
            json.WriteNumberValue((int)rounded);
        }
        else
        {
            json.WriteNumberValue(rounded);
        }
    }

    /// <summary>Leaves the field out if there is no text.</summary>
    public static void WriteOptional(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }
}
