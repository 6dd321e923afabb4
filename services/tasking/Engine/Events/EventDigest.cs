using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>
/// A hash of an event's type and data as JSON values: the order of fields, spacing and the spelling of numbers play no part.
/// </summary>
internal static class EventDigest
{
    public static string Of(CloudEvent cloudEvent)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Append(hash, cloudEvent.Type);
        Append(hash, cloudEvent.Data ?? default);
        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 12);
    }

    private static void Append(IncrementalHash hash, JsonElement value)
    {
        hash.AppendData([(byte)value.ValueKind]);
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var field in value.EnumerateObject().OrderBy(field => field.Name, StringComparer.Ordinal))
                {
                    Append(hash, field.Name);
                    Append(hash, field.Value);
                }

                break;
            case JsonValueKind.Array:
                foreach (var item in value.EnumerateArray())
                {
                    Append(hash, item);
                }

                break;
            case JsonValueKind.String:
                Append(hash, value.GetString()!);
                break;
            case JsonValueKind.Number:
                // Adding zero turns a negative zero into the other.
                Append(
                    hash, value.TryGetDouble(out var number) ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : value.GetRawText());
                break;
        }

        hash.AppendData([byte.MaxValue]);
    }

    private static void Append(IncrementalHash hash, string text) => hash.AppendData(Encoding.UTF8.GetBytes($"{text.Length}:{text}"));
}
