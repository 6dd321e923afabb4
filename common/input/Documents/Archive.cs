using System.IO.Compression;

namespace Orbitflow.Input;

/// <summary>A zip file, such as a workbook, a KMZ or a shapefile's parts. Nothing is ever unpacked to disk.</summary>
internal sealed class Archive
{
    /// <summary>Each entry costs memory before any can be looked at, and one file for each satellite is the most that is of use.</summary>
    private const int MostEntries = 100_000;

    private readonly InputFile file;

    private Archive(InputFile file, List<ZipArchiveEntry> entries)
    {
        this.file = file;
        Entries = entries;
    }

    public InputFile File => file;

    /// <summary>Without folders, and without the hidden files that macOS adds.</summary>
    public List<ZipArchiveEntry> Entries { get; }

    public bool IsWorkbook => Entries.Exists(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));

    /// <summary>Null if the file is no zip.</summary>
    public static Archive? Of(InputFile file)
    {
        if (file.Bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
        {
            return null;
        }

        if (file.Bytes.AsSpan().Count("PK\u0001\u0002"u8) > MostEntries)
        {
            throw file.Place.Refusal($"is a zip of over {MostEntries} files");
        }

        var entries = Guarded(file, "zip or .xlsx file", () => new ZipArchive(new MemoryStream(file.Bytes)).Entries
            .Where(entry => entry.Name is not ("" or ['.', ..]) && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal))
            .ToList());
        return entries.Exists(entry => entry.FullName == "content.xml")
            ? throw file.Place.Refusal("is an OpenDocument file; save it as .xlsx or as CSV")
            : new(file, entries);
    }

    /// <summary>Runs a library on a binary file. Damage surfaces as whatever exception the first bad byte happens to cause.</summary>
    public static T Guarded<T>(InputFile file, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            throw file.Place.Refusal($"is not a readable {format}: {Place.Printable(failure.Message, longest: 200)}");
        }
    }

    public List<ZipArchiveEntry> WithExtension(string extension) =>
        Entries.FindAll(entry => entry.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    public ZipArchiveEntry? Find(string fullName) =>
        Entries.Find(entry => entry.FullName.Equals(fullName, StringComparison.OrdinalIgnoreCase));

    /// <summary>The zip reader stops each entry at its declared length, so a false declaration gains nothing.</summary>
    public void RequireSize(IEnumerable<ZipArchiveEntry> entries) =>
        file.Reading.Limits.RequireSize(file.Place, entries.Sum(entry => Math.Abs((double)entry.Length)), "the unpacked size");

    /// <summary>Checks their size together, then unpacks each as it is asked for.</summary>
    public IEnumerable<InputFile> Unpack(List<ZipArchiveEntry> entries)
    {
        RequireSize(entries);
        return entries.Select(entry => Guarded(file, "zip file", () =>
        {
            using var stream = entry.IsEncrypted ? throw file.Place.Refusal("has a password; unpack it first") : entry.Open();
            var content = new byte[entry.Length];
            stream.ReadExactly(content);
            return new InputFile($"{file.Place.File}/{Place.Printable(entry.FullName, longest: 200)}", content, file.Reading);
        }));
    }

    /// <summary>All but the notes that travel with data.</summary>
    public List<ZipArchiveEntry> DataEntries() => Entries.FindAll(entry =>
        Path.GetFileNameWithoutExtension(entry.Name).ToUpperInvariant() is not ("README" or "LICENSE" or "LICENCE" or "MANIFEST"));
}
