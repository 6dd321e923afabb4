using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>
/// Columns that give a box by its least and greatest latitude and longitude. One of its corners must not pass for the site.
/// </summary>
internal static partial class BoxColumns
{
    private const string Bound =
        "(min|max|minimum|maximum|north|south|east|west|(north|south)(east|west)|ne|nw|se|sw|ll|lr|ul|ur"
        + "|(top|bottom|upper|lower)(left|right)?|left|right)";

    /// <summary>The headers of the box's sides, or none.</summary>
    public static List<string> In(IEnumerable<string> headers)
    {
        var sides = headers.Select(header => (Header: header, Side: Side().Match(Synonyms.Key(header))))
            .Where(each => each.Side.Success).ToList();
        var latitudes = sides.Count(each => each.Side.Groups["lat"].Success);
        return latitudes > 1 && sides.Count - latitudes > 1 ? sides.ConvertAll(each => each.Header) : [];
    }

    /// <summary>Whether other columns give a latitude and a longitude.</summary>
    public static bool HasCentre(string[] headers, List<string> box) =>
        headers.Except(box).ToArray() is var others && (PlaceColumns.HasAxes(others) || others.Any(PlaceColumns.IsPair));

    public static InputException Refusal(Place place, List<string> box) => place.Refusal(
        "these columns give a box, which is not read; put it in a column headed \"geometry\", as POLYGON ((west south, east south, ...))",
        string.Join(", ", box));

    [GeneratedRegex(
        $"^(bbox|box|bounds?|extent)?({Bound}((?<lat>lat|latitude|y)|lon|long|lng|longitude|x)"
        + $"|((?<lat>lat|latitude|y)|lon|long|lng|longitude|x){Bound}"
            + "|(?<lat>north|south|top|bottom)|east|west|left|right)(deg|degrees|dd)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Side();
}
