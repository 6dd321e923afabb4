using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Orbitflow.Input;

/// <summary>Reads one YAML document into nodes. Aliases and merge keys work, and what they expand to counts against the limits.</summary>
internal sealed class YamlTree
{
    private readonly InputFile file;
    private readonly Dictionary<AnchorName, Draft> anchors = [];
    private Parser parser;
    private long values;

    private YamlTree(InputFile file) => (this.file, parser) = (file, new(file.OpenText()));

    private Place Here => file.Place with { Line = (int)(parser.Current?.Start.Line ?? 0) };

    public static Node Parse(InputFile file, IReadOnlyDictionary<string, Tally>? lists)
    {
        // The parser is slow to reach the limit, so lines and commas stand in for values first.
        var text = file.Utf8.AsSpan();
        file.Reading.Limits.RequireValues(file.Place, Math.Max(text.Count((byte)'\n'), text.Count((byte)',')));
        var tree = new YamlTree(file);
        try
        {
            tree.Scout(lists);
            return tree.Build(tree.ReadDocument());
        }
        catch (YamlException failure)
        {
            var place = file.Place with { Line = (int)failure.Start.Line };
            throw place.Refusal($"is not valid YAML at column {failure.Start.Column}: {Place.Printable(failure.Message, longest: 200)}");
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException or FormatException or OverflowException)
        {
            // The scanner meets some broken text with these instead of its own exception.
            throw tree.Here.Refusal("is not valid YAML from here on");
        }
    }

    /// <summary>A first pass that keeps nothing, and counts the items of the outermost lists.</summary>
    private void Scout(IReadOnlyDictionary<string, Tally>? lists)
    {
        Tally? open = null;
        for (var (depth, count) = (0, 0L); parser.MoveNext(); depth += parser.Current!.NestingIncrease)
        {
            // The stream and the document are the first two levels, and keys count as values here.
            if (parser.Current is NodeEvent or AnchorAlias)
            {
                file.Reading.Limits.RequireDepth(Here, depth - 2);
                file.Reading.Limits.RequireValues(Here, ++count / 2);
                if (depth == 3 && parser.Current is not SequenceStart)
                {
                    open = parser.Current is Scalar key ? lists?.GetValueOrDefault(key.Value) : null;
                }
                else if (depth == 4)
                {
                    open?.Add();
                }
            }
        }

        parser = new(file.OpenText());
    }

    private Draft ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw file.Place.Refusal("is empty");
        }

        var root = ReadValue(depth: 0);
        parser.Consume<DocumentEnd>();
        return parser.Accept<StreamEnd>(out _) ? root : throw Here.Refusal("a second YAML document starts here; a file holds one");
    }

    private Draft ReadValue(int depth)
    {
        var limits = file.Reading.Limits;
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            var place = file.Place with { Line = (int)alias.Start.Line };
            var original = anchors.GetValueOrDefault(alias.Value)
                ?? throw place.Refusal("no anchor of this name ends above", alias.Value.Value);
            limits.RequireValues(place, values += original.Size);
            limits.RequireDepth(place, depth + original.Height);
            return original;
        }

        var before = values;
        limits.RequireValues(Here, ++values);
        limits.RequireDepth(Here, depth);
        var draft = new Draft(parser.Consume<NodeEvent>());
        while (draft.Start is not Scalar && !parser.TryConsume<MappingEnd>(out _) && !parser.TryConsume<SequenceEnd>(out _))
        {
            var (name, child) = (draft.Start is MappingStart ? parser.Consume<Scalar>().Value : null, ReadValue(depth + 1));
            draft.Children.Add((name, child));
            draft.Height = Math.Max(draft.Height, child.Height + 1);
        }

        draft.Size = values - before;
        return draft.Start.Anchor.IsEmpty ? draft : anchors[draft.Start.Anchor] = draft;
    }

    private Node Build(Draft draft)
    {
        var place = file.Place with { Line = (int)draft.Start.Start.Line };
        if (draft.Start is Scalar scalar)
        {
            var isNull = scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" };
            return isNull ? new(NodeKind.Null, place.File, place.Line) : Node.Scalar(place, scalar.Value);
        }

        var node = draft.Start is MappingStart ? Node.Object(place) : Node.List(place);
        foreach (var (name, child) in draft.Children.Where(child => child.Name != "<<"))
        {
            node.Add(name, Build(child));
        }

        foreach (var merged in draft.Children.Where(child => child.Name == "<<").Select(child => Build(child.Value)))
        {
            var taken = node.Children.Select(field => field.Name).ToHashSet();
            foreach (var source in merged.Kind == NodeKind.List ? merged.Children : [merged])
            {
                var fields = source.Kind == NodeKind.Object ? source.Children : throw place.Refusal("only mappings can be merged with <<");
                foreach (var field in fields.Where(field => taken.Add(field.Name)))
                {
                    node.Add(field.Name, field);
                }
            }
        }

        return node;
    }

    /// <summary>A value whose aliases are still shared, so that its expanded size is known before anything is expanded.</summary>
    private sealed class Draft(NodeEvent start)
    {
        public NodeEvent Start => start;
        public List<(string? Name, Draft Value)> Children { get; } = [];
        public long Size { get; set; }
        public int Height { get; set; }
    }
}
