using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Orbitflow.Input;

/// <summary>The one place where a file's encoding is told. UTF-8, the usual one, is never copied.</summary>
internal static partial class TextBytes
{
    private const byte EndOfFile = 0x1A;

    /// <summary>Starts each record of a JSON text sequence (RFC 7464).</summary>
    private const byte RecordSeparator = 0x1E;

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static ReadOnlySpan<byte> Mark => "\uFEFF"u8;

    public static ArraySegment<byte> AsUtf8(InputFile file)
    {
        ArraySegment<byte> text = Transcoded(file);
        while (text.AsSpan().StartsWith(Mark))
        {
            text = text[Mark.Length..];
        }

        if (text is [RecordSeparator, ..])
        {
            text.AsSpan().Replace(RecordSeparator, (byte)' ');
        }

        text = text[..text.AsSpan().TrimEnd(EndOfFile).Length];
        return text[..UnifyLineEnds(text)];
    }

    private static byte[] Transcoded(InputFile file)
    {
        var bytes = file.Bytes;
        var wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        var text = wide is null ? bytes : Encoding.Convert(wide, Encoding.UTF8, bytes);
        if (text.Contains((byte)0))
        {
            var isPacked = bytes is [0x1F, 0x8B or 0x9D, ..] or [(byte)'P', (byte)'K', ..] or [(byte)'B', (byte)'Z', (byte)'h', ..];
            throw file.Place.Refusal(isPacked ? "is compressed; unpack it first" : "is not a text file");
        }

        if (Utf8.IsValid(text))
        {
            return text;
        }

        if (DeclaredEncoding(text) is { } declared)
        {
            return Encoding.Convert(declared, Encoding.UTF8, text);
        }

        file.Reading.Warn(file.Place, "is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8");
        var start = text.AsSpan().StartsWith(Mark) ? Mark.Length : 0;
        return Encoding.Convert(Windows1252, Encoding.UTF8, text, start, text.Length - start);
    }

    /// <summary>The code page that XML names in its first line, if any.</summary>
    private static Encoding? DeclaredEncoding(byte[] text) =>
        XmlDeclaration().Match(Encoding.Latin1.GetString(text, 0, Math.Min(text.Length, 200))) is { Success: true } declaration
            ? CodePagesEncodingProvider.Instance.GetEncoding(declaration.Groups[1].Value)
            : null;

    [GeneratedRegex("""^<\?xml [^>]*encoding=["']([-\w]+)""")]
    private static partial Regex XmlDeclaration();

    /// <summary>Works in place, and returns the new length.</summary>
    private static int UnifyLineEnds(Span<byte> text)
    {
        var length = text.IndexOf((byte)'\r');
        if (length < 0)
        {
            return text.Length;
        }

        for (var index = length; index < text.Length; index++)
        {
            if (text[index] != '\r')
            {
                text[length++] = text[index];
            }
            else if (index + 1 == text.Length || text[index + 1] != '\n')
            {
                text[length++] = (byte)'\n';
            }
        }

        return length;
    }
}
