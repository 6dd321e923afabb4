using System.Text;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>A file's bytes, unpacked and within the limit on size, and the ways to read them as text.</summary>
/// <param name="path">What messages call it.</param>
/// <param name="bytes">It owns these, and tidies them in place once they are read as text.</param>
/// <param name="reading">Takes its problems.</param>
internal sealed partial class InputFile(string path, byte[] bytes, Reading reading)
{
    private const int HeadBytes = 1 << 16;

    private ArraySegment<byte>? utf8;

    public Place Place => new(path);
    public byte[] Bytes => bytes;
    public Reading Reading => reading;

    /// <summary>Without its folder, and without the .gz of a compressed file.</summary>
    public string Name => Path.GetFileName(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);

    /// <summary>The text, with every line ending as one line feed.</summary>
    public ArraySegment<byte> Utf8 => utf8 ??= TextBytes.AsUtf8(this);

    /// <summary>Enough of the text, from its first mark, to tell its format by.</summary>
    public string Head => field ??= HeadOf(Utf8.AsSpan().TrimStart(" \t\n"u8));

    /// <summary>The first character that is not white space, or NUL if there is none.</summary>
    public char FirstMark => Head is [var first, ..] ? first : '\0';

    /// <summary>A title or a satellite's name may start with a bracket too, but no object follows it.</summary>
    public bool IsJson => JsonStart().IsMatch(Head);

    public static InputFile Of(string name, byte[] bytes, Reading reading)
    {
        reading.Limits.RequireSize(new(name), bytes.Length);
        return new(name, Gzip.Recognises(bytes) ? Gzip.Unpack(bytes, new(name), reading.Limits) : bytes, reading);
    }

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

            var bytes = content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
            return Of(path, bytes, reading);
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

    public StreamReader OpenText() =>
        new(new MemoryStream(Utf8.Array!, Utf8.Offset, Utf8.Count), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 14);

    /// <summary>The lines that are not blank, with each kind of space made a plain one and the ends trimmed.</summary>
    public IEnumerable<(Place Place, string Text)> Lines()
    {
        RequireShortLines();
        using var reader = OpenText();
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

    /// <summary>For formats that are read by lines, each of which is held whole several times over.</summary>
    public void RequireShortLines()
    {
        const int LongestLineBytes = 10_000_000;
        for (var rest = Utf8.AsSpan(); rest.Length > LongestLineBytes;)
        {
            var lastBreak = rest[..LongestLineBytes].LastIndexOf((byte)'\n');
            rest = lastBreak >= 0
                ? rest[(lastBreak + 1)..]
                : throw Place.Refusal("has a line of over 10 megabytes, so it is no table or list");
        }
    }

    private static string HeadOf(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text[..Math.Min(text.Length, HeadBytes)]).TrimStart();

    [GeneratedRegex(@"^(\{|/[/*]|\[\s*[\[\]{/])")]
    private static partial Regex JsonStart();
}
