namespace Orbitflow.Input;

/// <summary>A site as a map file gives it.</summary>
/// <param name="Record">Stands where the feature does, and holds what its geometry gives.</param>
/// <param name="Properties">Named values, which outrank the geometry's height and <paramref name="Id"/>.</param>
/// <param name="Id">The feature's own, if its format has one.</param>
internal sealed record Feature(Node Record, IReadOnlyList<Node> Properties, Node? Id = null);

/// <summary>Matches features' properties to fields, as a table's headers are matched.</summary>
internal static class Features
{
    /// <summary>A table of attributes cannot be wider, and every name costs a look at each feature.</summary>
    private const int MostNames = 16_384;

    public static List<Node> ToRecords(InputFile file, SiteKind kind, List<Feature> features, bool isTable = true)
    {
        // Layers that were joined into one file may each spell a name in their own case.
        var comparer = features.Exists(HasNamesAlikeButForCase) ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var names = features.SelectMany(NamesOf).Distinct(comparer).ToArray();
        if (names.Length > MostNames)
        {
            throw file.Place.Refusal($"its features have over {MostNames} different properties");
        }

        var cells = features.ConvertAll(feature => new PropertyCells(feature, names, comparer));
        var needsPlace = features.Exists(feature => !HasPlace(feature.Record));
        var set = new ColumnSet(file.Place, names, kind, cells) { IsTable = isTable };
        var columns = new SiteColumns(file.Reading, set, kind, needsPlace);
        var records = new List<Node>(features.Count);
        foreach (var (feature, values) in features.Zip(cells))
        {
            if (columns.TryFill(feature.Record, values))
            {
                feature.Record.SetIfAny("id", feature.Record["id"] is null && feature.Id is { Text.Length: > 0 } id ? id.Copy() : null);
                records.Add(feature.Record);
            }
        }

        columns.WarnOfBareEnds();
        return records;
    }

    public static bool HasPlace(Node record) => (record["lat"] ?? record["area"]) is not null;

    /// <summary>How a message calls a feature.</summary>
    public static string Label(IEnumerable<Node> properties) =>
        properties.FirstOrDefault(field => field.Text is not null && Headings.Of(field.Name!) is { Field: "name" or "id" }) is { } name
            ? $"\"{Place.Printable(name.Text!)}\""
            : "this feature";

    private static IEnumerable<string> NamesOf(Feature feature) => feature.Properties.Select(property => property.Name!);

    private static bool HasNamesAlikeButForCase(Feature feature) =>
        NamesOf(feature).Distinct(StringComparer.OrdinalIgnoreCase).Count() < NamesOf(feature).Distinct().Count();

    private sealed class PropertyCells(Feature feature, string[] names, StringComparer comparer) : Cells
    {
        public override string? TextAt(int? column) => column is { } index ? Find(index)?.Text?.Trim() : null;

        public override Node? NodeAt(int column) => Find(column)?.Copy();

        public override Place PlaceOf(int column) => (Find(column) ?? feature.Record).Place with { Field = feature.Record.Place.Field };

        private Node? Find(int column)
        {
            for (var index = 0; index < feature.Properties.Count; index++)
            {
                if (feature.Properties[index] is { Kind: not NodeKind.Null } property && comparer.Equals(property.Name, names[column]))
                {
                    return property.Text?.Trim() == "" ? null : property;
                }
            }

            return null;
        }
    }
}
