using NetTopologySuite.Operation.Union;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>Reads files that were sent to a service, by the same readers as files on a disk. It opens no file itself.</summary>
/// <param name="files">By name. There is at least one.</param>
internal sealed class UploadedFiles(IReadOnlyDictionary<string, byte[]> files)
{
    private readonly Reading reading = new(limits: null) { Uploads = files };

    public IReadOnlyList<string> Warnings => reading.Warnings;

    /// <summary>A mission, with the files that it names.</summary>
    public Mission ReadMission(string name) => reading.Finish(() =>
        MissionEntry.Read(reading, Document.Parse(FileEntry.Open(reading, Text(name)), Tally.OfMission(reading.Limits, name))));

    public List<Target> ReadOrders(Mission into) => MissionReader.ReadTargets(reading, () => Entries(), into);

    public CloudForecast ReadForecast() => reading.Finish(() => ForecastEntry.Read(reading, Entries().Children[0]));

    /// <summary>All the files' polygons, and the corridors along their lines, as one area.</summary>
    public AreaShape ReadOutline(double? widthKm) => reading.Finish(() =>
    {
        var records = files.Keys.SelectMany(name => SiteFile.Read(FileEntry.Open(reading, Text(name)), SiteKind.Target, countSoFar: 0));
        var areas = records.Where(record => record["area"] is not null)
            .Select(record => AreaEntry.ReadOrdered(new(reading, record), widthKm)).OfType<AreaShape>().ToList();
        return reading.HasProblems ? null
            : areas.Count == 0 ? throw new Place(files.Keys.First()).Refusal("holds no polygon or line")
            : AreaShapes.Of(AreaShapes.PolygonsIn(CascadedPolygonUnion.Union([.. areas.SelectMany(AreaShapes.ToPolygons)])));
    });

    private static Node Text(string name) => Node.Scalar(new(name), name);

    private Node Entries()
    {
        var entries = Node.List(new(files.Keys.First()));
        foreach (var name in files.Keys)
        {
            entries.Add(null, Node.Object(new(name))).Add("file", Text(name));
        }

        return entries;
    }
}
