using System.Text.Json;

namespace Orbitflow.Publisher.Tests;

/// <summary>Reads JSON by dotted paths.</summary>
internal static class JsonPaths
{
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (parent, name) => parent.GetProperty(name));

    public static string Text(this JsonElement json, string path) => json.At(path).ToString();

    public static List<JsonElement> List(this JsonElement json, string path) => [.. json.At(path).EnumerateArray()];
}
