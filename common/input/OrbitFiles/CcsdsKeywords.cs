using System.Text.RegularExpressions;
using System.Xml;

namespace Orbitflow.Input;

/// <summary>One line of a CCSDS message. A line of data has no name.</summary>
internal readonly record struct Keyword(Place Place, string? Name, string Value)
{
    public bool StartsMessage => Name is ['C', 'C', 'S', 'D', 'S', '_', .., '_', 'V', 'E', 'R', 'S'];
}

/// <summary>Reads both encodings of CCSDS messages as the lines of the keyword-value one, without comments.</summary>
internal static partial class CcsdsKeywords
{
    private static readonly string[] StateParts = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    public static bool IsKvn(InputFile file) => KvnStart().IsMatch(file.Head);

    public static IEnumerable<Keyword> FromKvn(InputFile file) =>
        from line in file.Lines()
        where !line.Text.StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase) && !line.Text.StartsWith('#')
        let parts = line.Text.Split('=', 2, StringSplitOptions.TrimEntries)
        let named = parts.Length == 2 || line.Text is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP"
        select new Keyword(line.Place, named ? parts[0].ToUpperInvariant() : null, parts[^1]);

    public static IEnumerable<Keyword> FromXml(InputFile file)
    {
        var (element, text) = ("", "");
        Dictionary<string, string>? state = null;
        foreach (var xml in XmlNodes.Of(file))
        {
            var place = xml.PlaceIn(file);
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, var name):
                    (element, text) = (name, "");
                    state = name == "stateVector" && !xml.IsEmptyElement ? [] : state;
                    if (Opening(name, place) is { } opening)
                    {
                        yield return opening;
                    }

                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _):
                    text = text.Length < ushort.MaxValue ? text + xml.Value : text;
                    break;
                case (XmlNodeType.EndElement, "stateVector"):
                    yield return new(place, null, string.Join(' ', StateParts.Select(part => state?.GetValueOrDefault(part))));
                    state = null;
                    break;
                case (XmlNodeType.EndElement, var name) when name == element && state is not null:
                    state.TryAdd(name.ToUpperInvariant(), text.Trim());
                    break;
                case (XmlNodeType.EndElement, var name) when name == element && name != "COMMENT":
                    yield return new(place, name.ToUpperInvariant(), text.Trim());
                    break;
            }
        }
    }

    private static Keyword? Opening(string element, Place place) => element switch
    {
        "omm" or "oem" or "opm" or "aem" or "apm" or "ocm" or "cdm" or "tdm" =>
            new(place, $"CCSDS_{element.ToUpperInvariant()}_VERS", ""),
        "metadata" => new(place, "META_START", ""),
        _ => null,
    };

    [GeneratedRegex(@"^[^\S\n]*(CCSDS_[A-Z]{3}_VERS|MEAN_MOTION)[^\S\n]*=", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex KvnStart();
}
