using System.Text.RegularExpressions;
using System.Xml;
using NetTopologySuite.IO.KML;
using Corner = NetTopologySuite.Geometries.Coordinate;

namespace Orbitflow.Input;

/// <summary>The points, lines and polygons of KML, in any folder. Links are never followed.</summary>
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
            file.Reading.Attempt(() => features.Add(FeatureOf(placemark, kind)));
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
                    open.Begin(name);
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _):
                    text = text.Length < LongestText || open is { IsInPolygon: true } or { IsInLine: true } ? text + xml.Value : text;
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

    private static Feature FeatureOf(Placemark placemark, SiteKind kind)
    {
        InputException Refusal(string message) =>
            placemark.Place.Refusal($"{Features.Label(placemark.Properties.Children)} {message}", placemark.OtherShape);
        var (hasLines, hasPolygons) = (placemark.Lines.Count > 0, placemark.Polygons.Count > 0);
        if (placemark.OtherShape is not null || ((hasLines || hasPolygons) && kind != SiteKind.Target))
        {
            throw Refusal($"is no point; {Shapes.OnlyPoints}");
        }

        // A point beside lines or polygons only places their label.
        if (hasLines || hasPolygons)
        {
            var area = Node.Object(placemark.Place);
            area.Add("area", Node.Area(placemark.Place, new(
                [.. placemark.Polygons.Select(rings => RingsOf(rings, placemark.Place))], RingsOf(placemark.Lines, placemark.Place))));
            return new(area, placemark.Properties.Children);
        }

        var tuples = placemark.Coordinates.SelectMany(TuplesIn).ToList();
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

    // People put spaces after the commas, which the standard forbids and Google Earth forgives.
    private static string[] TuplesIn(string text) => Comma().Replace(text, ",").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Each ring is read as a line, since people leave them unclosed.</summary>
    private static Corner[] CornersOf(string ring, Place place)
    {
        var tuples = TuplesIn(ring);
        var odd = Array.Find(tuples, tuple => !Tuple().IsMatch(tuple));
        if (odd is not null)
        {
            throw place.Refusal("a ring must have three or more corners, each longitude,latitude", odd);
        }

        var type = tuples.Length == 1 ? "Point" : "LineString";
        return tuples is []
            ? []
            : new KMLReader().Read($"<{type}><coordinates>{string.Join(' ', tuples)}</coordinates></{type}>").Coordinates;
    }

    private static Corner[][] RingsOf(List<string> rings, Place place) => [.. rings.Select(ring => CornersOf(ring, place))];

    [GeneratedRegex(@"<([\w.]+:)?(kml|Placemark)[\s>]")]
    private static partial Regex Root();

    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex Comma();

    [GeneratedRegex(@"^([-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?(,(?!$)|$)){2,3}$")]
    private static partial Regex Tuple();

    private sealed class Placemark(Place place, int depth)
    {
        private string? lastMode;
        private string? shapeElement;
        private bool isInOuterRing;

        public Place Place => place;
        public int Depth => depth;
        public bool IsInData { get; set; }
        public Node Properties { get; } = Node.Object(place);
        public List<string> Coordinates { get; } = [];
        public string? OtherShape { get; private set; }
        public bool IsInPolygon { get; private set; }
        public bool IsInLine { get; private set; }
        public List<string> Lines { get; } = [];

        /// <summary>The coordinates of each one's rings, the outer first.</summary>
        public List<List<string>> Polygons { get; } = [];

        /// <summary>Otherwise the point lies on the ground, or some way above it, and its third number is no altitude.</summary>
        public bool IsAltitudeAbsolute { get; private set; }

        public void Begin(string element)
        {
            // A ring with no Polygon round it is the area inside the ring.
            if (element == "Polygon" || (element == "LinearRing" && !IsInPolygon))
            {
                shapeElement = element;
                Polygons.Add([]);
                IsInPolygon = true;
            }

            isInOuterRing = element == "outerBoundaryIs" || (isInOuterRing && element != "innerBoundaryIs");
            IsInLine |= element == "LineString";
            OtherShape ??= element is "Model" or "Track" ? element : null;
        }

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
            else if (element == shapeElement || element == "LineString")
            {
                IsInPolygon = IsInLine = false;
            }
            else if (element == "coordinates" && IsInPolygon)
            {
                Polygons[^1].Insert(isInOuterRing ? 0 : Polygons[^1].Count, text.Text!);
            }
            else if (element == "coordinates")
            {
                (IsInLine ? Lines : Coordinates).Add(text.Text!);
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
