namespace Orbitflow.Input;

internal static class Document
{
    /// <summary>Reads JSON or YAML, whichever the content is.</summary>
    public static Node Parse(InputFile file) => file.FirstMark switch
    {
        '\0' => throw file.Place.Refusal("is empty"),
        '{' or '[' or '/' when Path.GetExtension(file.Place.File).ToUpperInvariant() is not (".YAML" or ".YML") => JsonTree.Parse(file),
        _ => YamlTree.Parse(file),
    };
}
