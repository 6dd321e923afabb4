using System.Globalization;

namespace Orbitflow.Input;

internal enum NodeKind
{
    Null,
    Scalar,
    List,
    Object,
}

/// <summary>
/// A value from any kind of file, and where it came from. JSON, YAML, table rows and CCSDS records all become these,
/// so each field is checked in one place. A scalar stays text until the field that reads it says what it should be.
/// </summary>
internal sealed class Node(NodeKind kind, string file, int line, string? text = null)
{
    private List<Node>? children;
    private Node? parent;
    private int index;

    public NodeKind Kind => kind;

    /// <summary>Null unless this is a scalar.</summary>
    public string? Text => text;

    /// <summary>The rings or lines of a format that gives them whole, not as nodes.</summary>
    public Drawing? Drawing { get; init; }

    /// <summary>The field that this is the value of, if its parent is an object.</summary>
    public string? Name { get; private set; }
    public IReadOnlyList<Node> Children => children ?? (IReadOnlyList<Node>)[];
    public Place Place => new(file, line, Path);

    /// <summary>The value as a message quotes it.</summary>
    public string? Shown => kind switch
    {
        NodeKind.Null => "null",
        NodeKind.List when Children.Count <= 8 && Children.All(item => item.Kind == NodeKind.Scalar) =>
            $"[{string.Join(", ", Children.Select(item => item.Text))}]",
        _ => text,
    };

    private string Path => parent is null ? ""
        : Name is null ? $"{parent.Path}[{index}]"
        : parent.Path is { Length: > 0 } path ? $"{path}.{Place.Printable(Name)}" : Place.Printable(Name);

    public Node? this[string name]
    {
        get
        {
            for (var i = 0; i < children?.Count; i++)
            {
                if (children[i].Name == name)
                {
                    return children[i];
                }
            }

            return null;
        }
    }

    public static Node Scalar(Place place, string text) => new(NodeKind.Scalar, place.File, place.Line, text);

    /// <summary>A number that was worked out, without the last digits that its arithmetic may have blurred.</summary>
    public static Node Scalar(Place place, double value) => Scalar(place, value.ToString("G15", CultureInfo.InvariantCulture));

    public static Node Object(Place place) => new(NodeKind.Object, place.File, place.Line);

    public static Node List(Place place) => new(NodeKind.List, place.File, place.Line);

    public static Node Area(Place place, Drawing drawing) => new(NodeKind.Object, place.File, place.Line) { Drawing = drawing };

    /// <summary>Adds an item or a field and returns it.</summary>
    public Node Add(string? name, Node child)
    {
        children ??= [];
        (child.parent, child.Name, child.index) = (this, name, children.Count);
        children.Add(child);
        return child;
    }

    /// <summary>Sets a field, in place of any value that it had, unless the new value is null.</summary>
    public void SetIfAny(string name, Node? child)
    {
        if (child is not null)
        {
            children?.Remove(this[name]!);
            Add(name, child);
        }
    }

    /// <summary>Makes messages about this node give the place of the one that it was made from.</summary>
    public Node StandingFor(Node original)
    {
        (parent, Name, index) = (original.parent, original.Name, original.index);
        return this;
    }

    /// <summary>A deep copy that belongs to no parent yet.</summary>
    public Node Copy()
    {
        var copy = new Node(kind, file, line, text) { Drawing = Drawing };
        foreach (var child in Children)
        {
            copy.Add(child.Name, child.Copy());
        }

        return copy;
    }
}
