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

    public static bool IsKvn(InputFile file) => KvnStart().IsMatch(file.Text);

    public static IEnumerable<Keyword> FromKvn(InputFile file) =>
        from line in file.Lines()
        where !line.Text.StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase) && !line.Text.StartsWith('#')
        let parts = line.Text.Split('=', 2, StringSplitOptions.TrimEntries)
        let named = parts.Length == 2 || line.Text is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP"
        select new Keyword(line.Place, named ? parts[0].ToUpperInvariant() : null, parts[^1]);

    public static List<Keyword> FromXml(InputFile file)
    {
        // With no DTD there are no entities to expand or to fetch.
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreComments = true };
        try
        {
            using var xml = XmlReader.Create(new StringReader(file.Text.TrimStart()), settings);
            return ReadElements(xml, file);
        }
        catch (XmlException failure)
        {
            throw file.Text.Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase)
                ? file.Place.Refusal("has a DOCTYPE, which is not allowed, as entities are never resolved; is it a web page?")
                : (file.Place with { Line = failure.LineNumber })
                    .Refusal($"is not valid XML: {Place.Printable(failure.Message, longest: 200)}");
        }
    }

    private static List<Keyword> ReadElements(XmlReader xml, InputFile file)
    {
        var (keywords, limits) = (new List<Keyword>(), file.Reading.Limits);
        var (element, text, stateStart) = ("", "", 0);
        for (var count = 0L; xml.Read();)
        {
            var place = file.Place with { Line = ((IXmlLineInfo)xml).LineNumber };
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, var name):
                    limits.RequireDepth(place, xml.Depth);
                    limits.RequireValues(place, ++count);
                    (element, text) = (name, "");
                    stateStart = name == "stateVector" ? keywords.Count : stateStart;
                    keywords.AddRange(Opening(name, place));
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _):
                    text = text.Length < ushort.MaxValue ? text + xml.Value : text;
                    break;
                case (XmlNodeType.EndElement, "stateVector"):
                    var parts = keywords[stateStart..];
                    keywords.RemoveRange(stateStart, parts.Count);
                    keywords.Add(
                        new(place, null, string.Join(' ', StateParts.Select(part => parts.Find(each => each.Name == part).Value))));
                    break;
                case (XmlNodeType.EndElement, var name) when name == element && name != "COMMENT":
                    keywords.Add(new(place, name.ToUpperInvariant(), text.Trim()));
                    break;
            }
        }

        return keywords;
    }

    private static Keyword[] Opening(string element, Place place) => element switch
    {
        "omm" or "oem" or "opm" or "aem" or "apm" or "ocm" or "cdm" or "tdm" =>
            [new(place, $"CCSDS_{element.ToUpperInvariant()}_VERS", "")],
        "metadata" => [new(place, "META_START", "")],
        _ => [],
    };

    [GeneratedRegex(@"^[^\S\n]*(CCSDS_[A-Z]{3}_VERS|MEAN_MOTION)[^\S\n]*=", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex KvnStart();
}
