using System.IO.Compression;

namespace Orbitflow.Input;

internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "orbitflow: end of stream"u8;

    public static bool Recognises(byte[] bytes) => bytes is [0x1F, 0x8B, ..];

    /// <summary>The length that a gzip file states cannot be trusted, so a first pass measures it and keeps nothing.</summary>
    public static byte[] Unpack(byte[] packed, Place place, InputLimits limits)
    {
        try
        {
            using var source = WithEndMark(packed);
            var content = new byte[Math.Max(0, Measure(source, place, limits))];
            source.Position = 0;
            using var stream = new GZipStream(source, CompressionMode.Decompress);
            stream.ReadExactly(content);
            var end = new byte[EndMark.Length];
            stream.ReadExactly(end);
            return EndMark.SequenceEqual(end) ? content : throw new InvalidDataException();
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw place.Refusal("is a gzip file that is damaged or cut short; download it again");
        }
    }

    /// <summary>A stream that is cut short just ends. A member added after it comes out only if all before was whole.</summary>
    private static MemoryStream WithEndMark(byte[] packed)
    {
        var source = new MemoryStream(packed.Length + 100);
        source.Write(packed);
        using (var member = new GZipStream(source, CompressionMode.Compress, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        source.Position = 0;
        return source;
    }

    private static long Measure(Stream source, Place place, InputLimits limits)
    {
        using var stream = new GZipStream(source, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[1 << 16];
        long length = -EndMark.Length;
        while (stream.Read(buffer) is > 0 and var count)
        {
            limits.RequireSize(place, length += count, "the unpacked size");
        }

        return length;
    }
}
