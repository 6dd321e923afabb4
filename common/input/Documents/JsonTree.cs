using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Orbitflow.Input;

/// <summary>Reads JSON, with comments and trailing commas, into nodes that know their lines.</summary>
internal ref struct JsonTree
{
    private static readonly JsonReaderOptions Options =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = int.MaxValue };

    private readonly ReadOnlySpan<byte> json;
    private readonly string file;
    private readonly bool countsLines;
    private readonly Dictionary<string, string> names = [];
    private Utf8JsonReader reader;
    private int line, counted;

    private JsonTree(ReadOnlySpan<byte> json, Place start, bool countsLines)
    {
        this.json = json;
        (file, line, this.countsLines) = (start.File, start.Line, countsLines);
        reader = new(json, Options);
    }

    /// <summary><paramref name="checkFeatures"/> may refuse a GeoJSON file's number of features before any is built.</summary>
    public static Node Parse(InputFile file, Action<int>? checkFeatures = null) =>
        Parse(Encoding.UTF8.GetBytes(file.Text), file.Place with { Line = 1 }, true, file.Reading.Limits, checkFeatures);

    public static Node From(JsonElement data, string source, InputLimits limits) => data.ValueKind == JsonValueKind.Undefined
        ? throw new Place(source).Refusal("is missing")
        : Parse(JsonMarshal.GetRawUtf8Value(data), new(source), countsLines: false, limits);

    public static Node FromCell(string text, Place place, InputLimits limits) => Parse(Encoding.UTF8.GetBytes(text), place, false, limits);

    private static Node Parse(
        ReadOnlySpan<byte> json, Place start, bool countsLines, InputLimits limits, Action<int>? checkFeatures = null)
    {
        limits.RequireSize(start, json.Length);
        var tree = new JsonTree(json, start, countsLines);
        try
        {
            var features = Measure(json, new(start.File), limits);
            checkFeatures?.Invoke(features);
            tree.reader.Read();
            return tree.ReadValue();
        }
        catch (JsonException failure)
        {
            var place = countsLines ? start with { Line = (int)(failure.LineNumber ?? 0) + 1 } : start;
            var cause = failure.Message.Split(" LineNumber:")[0];
            throw place.Refusal($"is not valid JSON at column {failure.BytePositionInLine + 1}: {Place.Printable(cause, longest: 200)}");
        }
        catch (InvalidOperationException)
        {
            throw (start with { Line = tree.line }).Refusal("holds text that is not valid Unicode");
        }
    }

    /// <summary>A first pass that allocates nothing, so that too large a document is refused cheaply. Counts features too.</summary>
    private static int Measure(ReadOnlySpan<byte> json, Place place, InputLimits limits)
    {
        var (values, features) = (0L, 0);
        for (var scout = new Utf8JsonReader(json, Options); scout.Read();)
        {
            if (scout.TokenType is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray))
            {
                limits.RequireDepth(place, scout.CurrentDepth);
                limits.RequireValues(place, ++values);
                features += scout.ValueSpan.SequenceEqual("Feature"u8) ? 1 : 0;
            }
        }

        return features;
    }

    private Node ReadValue()
    {
        if (countsLines)
        {
            line += json[counted..(int)reader.TokenStartIndex].Count((byte)'\n');
            counted = (int)reader.TokenStartIndex;
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => ReadChildren(new(NodeKind.Object, file, line)),
            JsonTokenType.StartArray => ReadChildren(new(NodeKind.List, file, line)),
            JsonTokenType.Null => new(NodeKind.Null, file, line),
            JsonTokenType.String => new(NodeKind.Scalar, file, line, reader.GetString()),
            _ => new(NodeKind.Scalar, file, line, Encoding.UTF8.GetString(reader.ValueSpan)),
        };
    }

    private Node ReadChildren(Node parent)
    {
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            string? name = null;
            if (parent.Kind == NodeKind.Object)
            {
                // Every record repeats the same few names; keep one copy of each.
                name = reader.GetString()!;
                name = CollectionsMarshal.GetValueRefOrAddDefault(names, name, out _) ??= name;
                reader.Read();
            }

            parent.Add(name, ReadValue());
        }

        return parent;
    }
}
