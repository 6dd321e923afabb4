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
    private readonly Dictionary<string, string> names = [];
    private Utf8JsonReader reader;
    private int line, counted;

    private JsonTree(ReadOnlySpan<byte> json, Place start, bool isSequence)
    {
        this.json = json;
        file = start.File;
        line = start.Line;
        reader = new(json, Options with { AllowMultipleValues = isSequence });
    }

    private bool CountsLines { get; init; }

    /// <summary>Here and below, <paramref name="lists"/> counts items as <see cref="JsonScout"/> says, before any is built.</summary>
    public static Node Parse(InputFile file, IReadOnlyDictionary<string, Tally>? lists = null) => Of(file, isSequence: false, lists)[0];

    /// <summary>One document, or several in a row, as when each line holds one.</summary>
    public static List<Node> ParseSequence(InputFile file, IReadOnlyDictionary<string, Tally> lists) => Of(file, isSequence: true, lists);

    public static Node From(JsonElement data, string source, InputLimits limits, IReadOnlyDictionary<string, Tally>? lists = null) =>
        data.ValueKind == JsonValueKind.Undefined
            ? throw new Place(source).Refusal("is missing")
            : new JsonTree(JsonMarshal.GetRawUtf8Value(data), new(source), isSequence: false).ReadAll(new(source), limits, lists)[0];

    public static Node FromCell(string text, Place place, InputLimits limits) =>
        new JsonTree(Encoding.UTF8.GetBytes(text), place, isSequence: false).ReadAll(place, limits, lists: null)[0];

    private static List<Node> Of(InputFile file, bool isSequence, IReadOnlyDictionary<string, Tally>? lists) =>
        new JsonTree(file.Utf8, file.Place with { Line = 1 }, isSequence) { CountsLines = true }
            .ReadAll(file.Place, file.Reading.Limits, lists);

    private List<Node> ReadAll(Place start, InputLimits limits, IReadOnlyDictionary<string, Tally>? lists)
    {
        limits.RequireSize(start, json.Length);
        try
        {
            JsonScout.Measure(reader, new(file), limits, lists);
            var documents = new List<Node>();
            while (reader.Read())
            {
                documents.Add(ReadValue());
            }

            return documents;
        }
        catch (JsonException failure)
        {
            var place = CountsLines ? start with { Line = (int)(failure.LineNumber ?? 0) + 1 } : start;
            var cause = failure.Message.Split(" LineNumber:")[0];
            throw place.Refusal($"is not valid JSON at column {failure.BytePositionInLine + 1}: {Place.Printable(cause, longest: 200)}");
        }
        catch (InvalidOperationException)
        {
            throw (start with { Line = line }).Refusal("holds text that is not valid Unicode");
        }
    }

    private Node ReadValue()
    {
        if (CountsLines)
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
