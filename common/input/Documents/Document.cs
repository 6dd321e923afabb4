namespace Orbitflow.Input;

internal static class Document
{
    /// <summary>Reads JSON or YAML, whichever the content is. <paramref name="lists"/> counts the items of its outermost lists.</summary>
    public static Node Parse(InputFile file, IReadOnlyDictionary<string, Tally>? lists = null) => file.FirstMark switch
    {
        '\0' => throw file.Place.Refusal("is empty"),
        '{' or '[' or '/' when Path.GetExtension(file.Name).ToUpperInvariant() is not (".YAML" or ".YML") => JsonTree.Parse(file, lists),
        _ => YamlTree.Parse(file, lists),
    };
}
