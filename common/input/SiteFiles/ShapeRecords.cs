using System.Buffers.Binary;
using NetTopologySuite.IO.Esri;

namespace Orbitflow.Input;

/// <summary>
/// A .shp, checked and laid out as the library needs it. The library allocates whatever length a record claims, expects no gaps
/// between records, and sorts a polygon's rings by their order and winding. So it is given polygons as lines, which it leaves alone.
/// </summary>
internal sealed class ShapeRecords
{
    private const int FileHeaderBytes = 100, RecordHeaderBytes = 8, FileLengthOffset = 24, TypeOffset = 32;
    private const int PointCountOffset = 36, PointBytes = 16;

    /// <summary>The number of each kind of polygon is this much above that of the same kind of line.</summary>
    private const int PolygonOverLine = ShapeType.Polygon - ShapeType.PolyLine;

    private readonly InputFile shapes;
    private readonly bool isMultiPoint, hasParts;

    /// <param name="shapes">The .shp.</param>
    /// <param name="index">The .shx, which says where each record starts.</param>
    /// <param name="kind">Only targets may be lines or polygons.</param>
    /// <param name="tally">Counts the records.</param>
    public ShapeRecords(InputFile shapes, InputFile? index, SiteKind kind, Tally tally)
    {
        this.shapes = shapes;
        var type = (ShapeType)BinaryPrimitives.ReadInt32LittleEndian(shapes.Bytes.AsSpan(TypeOffset));
        HoldRings = type is ShapeType.Polygon or ShapeType.PolygonM or ShapeType.PolygonZM;
        isMultiPoint = type is ShapeType.MultiPoint or ShapeType.MultiPointM or ShapeType.MultiPointZM;
        hasParts = kind == SiteKind.Target && (HoldRings || type is ShapeType.PolyLine or ShapeType.PolyLineM or ShapeType.PolyLineZM);
        if (!isMultiPoint && !hasParts && type is not (ShapeType.Point or ShapeType.PointM or ShapeType.PointZM))
        {
            throw shapes.Place.Refusal($"is no layer of points; {Shapes.OnlyPoints}", type.ToString());
        }

        var packed = new byte[shapes.Bytes.Length];
        shapes.Bytes.AsSpan(0, FileHeaderBytes).CopyTo(packed);
        CallLine(ref packed[TypeOffset]);
        var length = FileHeaderBytes;
        var starts = index?.Bytes is { Length: > FileHeaderBytes } entries ? entries.AsSpan(FileHeaderBytes) : [];
        for (; starts.IsEmpty ? length < packed.Length : Count < starts.Length / RecordHeaderBytes; Count++)
        {
            var record = RecordAt(
                starts.IsEmpty ? length : 2L * BinaryPrimitives.ReadUInt32BigEndian(starts[(Count * RecordHeaderBytes)..]));
            if (record.IsEmpty || !record.TryCopyTo(packed.AsSpan(length)))
            {
                throw shapes.Place.Refusal($"is damaged or cut short at record {Count + 1}");
            }

            tally.Add();
            BinaryPrimitives.WriteInt32BigEndian(packed.AsSpan(length), Count + 1);
            CallLine(ref packed[length + RecordHeaderBytes]);
            length += record.Length;
        }

        BinaryPrimitives.WriteInt32BigEndian(packed.AsSpan(FileLengthOffset), length / 2);
        Stream = new MemoryStream(packed, 0, length);
    }

    public int Count { get; }

    /// <summary>Whether the lines that the library gives are the rings of polygons.</summary>
    public bool HoldRings { get; }

    public Stream Stream { get; }

    private static uint CountAt(ReadOnlySpan<byte> content, int offset) =>
        content.Length >= offset + 4 ? BinaryPrimitives.ReadUInt32LittleEndian(content[offset..]) : 0;

    private void CallLine(ref byte type) => type -= (byte)(HoldRings && type != (byte)ShapeType.NullShape ? PolygonOverLine : 0);

    /// <summary>With its header. Empty if it claims more than the file holds.</summary>
    private ReadOnlySpan<byte> RecordAt(long start)
    {
        var rest = shapes.Bytes.AsSpan((int)Math.Min(start, shapes.Bytes.Length));
        var length = rest.Length < RecordHeaderBytes ? -1 : 2L * BinaryPrimitives.ReadInt32BigEndian(rest[4..]);
        var content = length >= 4 && length <= rest.Length - RecordHeaderBytes ? rest.Slice(RecordHeaderBytes, (int)length) : [];

        // A polygon or a line states how many parts it has, and then how many points.
        var points = Math.Max(
            isMultiPoint || hasParts ? CountAt(content, PointCountOffset) : 0, hasParts ? CountAt(content, PointCountOffset + 4) : 0);
        return content.IsEmpty || points > content.Length / PointBytes ? [] : rest[..(RecordHeaderBytes + content.Length)];
    }
}
