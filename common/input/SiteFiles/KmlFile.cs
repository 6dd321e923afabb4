using System.Text.RegularExpressions;
using System.Xml;
using NetTopologySuite.IO.KML;

namespace Orbitflow.Input;

/// <summary>The point placemarks of KML, in any folder. Links are never followed.</summary>
internal static partial class KmlFile
{
    private const int LongestText = 100_000;
    private const int MostSpans = 100;

    /// <summary>Other XML that happens to be given is refused as a table with no header.</summary>
    public static bool Recognises(InputFile file) => file.FirstMark == '<' && Root().IsMatch(file.Head);

    /// <summary>The parts of a KMZ link to each other, so <paramref name="isOnePart"/> lets it hold nothing but links.</summary>
    public static List<Node> Read(InputFile file, SiteKind kind, Tally tally, bool isOnePart = false)
    {
        // All are counted before any is kept.
        var (isLinked, hasPlacemarks) = (false, false);
        foreach (var xml in XmlNodes.Of(file).Where(xml => xml.NodeType == XmlNodeType.Element))
        {
            isLinked |= xml.LocalName == "NetworkLink";
            if (xml.LocalName == "Placemark")
            {
                hasPlacemarks = true;
                tally.Add();
            }
        }

        if (isLinked && !hasPlacemarks && !isOnePart)
        {
            throw file.Place.Refusal("holds only a NetworkLink, which is not followed; name the linked file in the mission");
        }

        if (isLinked)
        {
            file.Reading.Warn(file.Place, "has a NetworkLink, which is not followed; name any file outside this one in the mission");
        }

        var features = new List<Feature>();
        foreach (var placemark in Placemarks(file))
        {
            file.Reading.Attempt(() => features.Add(FeatureOf(placemark)));
        }

        return Features.ToRecords(file, kind, features);
    }

    private static IEnumerable<Placemark> Placemarks(InputFile file)
    {
        Placemark? open = null;
        var dataName = "";
        var text = "";

        // The start and end of each open folder, which hold for the placemarks in it.
        var spans = new List<(int Depth, string Name, Node Time)>();
        foreach (var xml in XmlNodes.Of(file))
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "Placemark"):
                    open = xml.IsEmptyElement ? null : new(xml.PlaceIn(file), xml.Depth);
                    break;
                case (XmlNodeType.Element, _) when open is null:
                    text = "";
                    break;
                case (XmlNodeType.EndElement, "begin" or "end") when open is null && spans.Count < MostSpans:
                    spans.Add((xml.Depth - 2, xml.LocalName == "end" ? "end" : "start", Node.Scalar(xml.PlaceIn(file), text.Trim())));
                    break;
                case (XmlNodeType.EndElement, not "TimeSpan") when open is null:
                    spans.RemoveAll(span => span.Depth >= xml.Depth);
                    break;
                case (XmlNodeType.Element, var name) when open is not null:
                    text = "";
                    open.IsInData = xml.Depth == open.Depth + 1 ? name == "ExtendedData" : open.IsInData;
                    dataName = name is "Data" or "SimpleData" ? xml.GetAttribute("name") ?? "" : dataName;
                    open.OtherShape ??= name is "LineString" or "LinearRing" or "Polygon" or "Model" or "Track" ? name : null;
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _):
                    text = text.Length < LongestText ? text + xml.Value : text;
                    break;
                case (XmlNodeType.EndElement, "Placemark") when open is not null:
                    foreach (var (_, field, time) in Enumerable.Reverse(spans).Where(span => open.Properties[span.Name] is null))
                    {
                        open.Properties.Add(field, time.Copy());
                    }

                    yield return open;
                    open = null;
                    break;
                case (XmlNodeType.EndElement, var name) when open is not null:
                    open.Take(name, xml.Depth, dataName, Node.Scalar(xml.PlaceIn(file), text.Trim()));
                    text = "";
                    break;
            }
        }
    }

    private static Feature FeatureOf(Placemark placemark)
    {
        InputException Refusal(string message) =>
            placemark.Place.Refusal($"{Features.Label(placemark.Properties.Children)} {message}", placemark.OtherShape);
        if (placemark.OtherShape is not null)
        {
            throw Refusal($"is no point; {Shapes.OnlyPoints}");
        }

        // People put spaces after the commas, which the standard forbids and Google Earth forgives.
        var tuples = placemark.Coordinates
            .SelectMany(text => Comma().Replace(text, ",").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        if (tuples is not [var tuple])
        {
            throw Refusal(Shapes.NotOnePoint(tuples.Count));
        }

        var position = Tuple().IsMatch(tuple)
            ? Shapes.PointOf(new KMLReader().Read($"<Point><coordinates>{tuple}</coordinates></Point>"), Refusal)
            : throw placemark.Place.Refusal("a point's coordinates must be longitude,latitude or longitude,latitude,altitude", tuple);
        var record = Node.Object(placemark.Place);
        (placemark.IsAltitudeAbsolute ? position : position with { Altitude = null }).AddTo(record);
        return new(record, placemark.Properties.Children);
    }

    [GeneratedRegex(@"<([\w.]+:)?(kml|Placemark)[\s>]")]
    private static partial Regex Root();

    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex Comma();

    [GeneratedRegex(@"^([-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?(,(?!$)|$)){2,3}$")]
    private static partial Regex Tuple();

    private sealed class Placemark(Place place, int depth)
    {
        private string? lastMode;

        public Place Place => place;
        public int Depth => depth;
        public bool IsInData { get; set; }
        public Node Properties { get; } = Node.Object(place);
        public List<string> Coordinates { get; } = [];
        public string? OtherShape { get; set; }

        /// <summary>Otherwise the point lies on the ground, or some way above it, and its third number is no altitude.</summary>
        public bool IsAltitudeAbsolute { get; private set; }

        /// <summary>Is given each element as it ends.</summary>
        public void Take(string element, int elementDepth, string dataName, Node text)
        {
            var level = elementDepth - depth;
            var name = (element, level) switch
            {
                ("name" or "description", 1) => element,
                (not ("Data" or "SchemaData"), 2) when IsInData => element,
                ("begin", 2) => "start",
                ("end", 2) => "end",
                ("value" or "SimpleData", 3) => dataName,
                _ => null,
            };
            if (name is { Length: > 0 } && text.Text!.Length > 0)
            {
                // A file from a GIS repeats the name among its data, in its own case.
                Properties.Add(Synonyms.Key(name) == "name" ? "name" : name, text);
            }
            else if (element == "coordinates")
            {
                Coordinates.Add(text.Text!);
            }
            else if (element == "altitudeMode")
            {
                lastMode = text.Text;
            }
            else if (element is "Point" or "LookAt" or "Camera" or "Region")
            {
                IsAltitudeAbsolute |= element == "Point" && lastMode == "absolute";
                lastMode = null;
            }
        }
    }
}
