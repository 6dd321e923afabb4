using System.Xml;

namespace Orbitflow.Input;

/// <summary>The one way that XML text is read: as a stream, within the limits, and with no entity expanded or fetched.</summary>
internal static class XmlNodes
{
    public static XmlReaderSettings Settings => new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreComments = true };

    /// <summary>The same reader at each node in turn.</summary>
    public static IEnumerable<XmlReader> Of(InputFile file)
    {
        using var text = file.OpenText();
        var linesSkipped = 0;
        while (text.Peek() is >= 0 and var next && char.IsWhiteSpace((char)next))
        {
            linesSkipped += text.Read() == '\n' ? 1 : 0;
        }

        var settings = Settings;
        settings.LineNumberOffset = linesSkipped;
        using var xml = XmlReader.Create(text, settings);
        for (var count = 0L; Advance(xml, file);)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                file.Reading.Limits.RequireDepth(xml.PlaceIn(file), xml.Depth);
                file.Reading.Limits.RequireValues(xml.PlaceIn(file), ++count);
            }

            yield return xml;
        }
    }

    public static Place PlaceIn(this XmlReader xml, InputFile file) => file.Place with { Line = ((IXmlLineInfo)xml).LineNumber };

    private static bool Advance(XmlReader xml, InputFile file)
    {
        try
        {
            // Text is parsed only when asked for, and a fault in it must surface here.
            return xml.Read() && (xml.NodeType != XmlNodeType.Text || xml.Value is not null);
        }
        catch (XmlException failure)
        {
            throw file.Head.Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase)
                ? file.Place.Refusal("has a DOCTYPE, which is not allowed, as entities are never resolved; is it a web page?")
                : (file.Place with { Line = failure.LineNumber })
                    .Refusal($"is not valid XML: {Place.Printable(failure.Message, longest: 200)}");
        }
    }
}
