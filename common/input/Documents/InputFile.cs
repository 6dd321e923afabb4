using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Orbitflow.Input;

/// <summary>A file's bytes, within the limit on size, and the one place where bytes become text.</summary>
internal sealed partial class InputFile(string path, byte[] bytes, Reading reading)
{
    public Place Place => new(path);
    public byte[] Bytes => bytes;
    public Reading Reading => reading;

    /// <summary>Decoded, with every line ending as one line feed.</summary>
    public string Text =>
        field ??= Decode().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimStart('\uFEFF').TrimEnd('\u001A');

    /// <summary>The first character that is not white space, or NUL if there is none.</summary>
    public char FirstMark => Text.AsSpan().TrimStart() is [var first, ..] ? first : '\0';

    /// <summary>A title or a satellite's name may start with a bracket too, but no object follows it.</summary>
    public bool IsJson => JsonStart().IsMatch(Text);

    public static InputFile Open(string path, Reading reading)
    {
        var place = new Place(path);
        try
        {
            // A pipe or a device states no length, so the bytes are counted as they come too.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            reading.Limits.RequireSize(place, file.CanSeek ? file.Length : 0);
            using var content = new MemoryStream(file.CanSeek ? checked((int)file.Length) : 0);
            var buffer = new byte[1 << 16];
            while (file.Read(buffer) is > 0 and var count)
            {
                reading.Limits.RequireSize(place, content.Length + count);
                content.Write(buffer, 0, count);
            }

            return new(path, content.Length == content.Capacity ? content.GetBuffer() : content.ToArray(), reading);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException or OverflowException)
        {
            throw place.Refusal(failure switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                _ when Directory.Exists(path) => "this is a folder, not a file",
                _ => $"cannot be read: {failure.Message}",
            });
        }
    }

    /// <summary>The lines that are not blank, with each kind of space made a plain one and the ends trimmed.</summary>
    public IEnumerable<(Place Place, string Text)> Lines()
    {
        using var reader = new StringReader(Text);
        for (var (number, count) = (1, 0); reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                reading.Limits.RequireValues(Place, ++count);
                var plain = Ascii.IsValid(line) ? line.Replace('\t', ' ') : string.Concat(line.Select(Plain));
                yield return (new(path, number), plain.Trim());
            }
        }

        static string Plain(char letter) => letter is '\uFEFF' or '\u200B' ? "" : char.IsWhiteSpace(letter) ? " " : letter.ToString();
    }

    [GeneratedRegex(@"^\s*(\{|/[/*]|\[\s*[\[\]{/])")]
    private static partial Regex JsonStart();

    private string Decode()
    {
        var text = (bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => null,
        })?.GetString(bytes);
        if (text?.Contains('\0', StringComparison.Ordinal) ?? bytes.Contains((byte)0))
        {
            throw Place.Refusal(
                bytes is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', ..] ? "is compressed; unpack it first" : "is not a text file");
        }

        if (text is null)
        {
            reading.Warn(Place, "is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8");
        }

        return text
            ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes.AsSpan(bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0));
    }
}
