namespace Orbitflow.Input;

internal static class FileEntry
{
    /// <summary>Opens the file that an entry names. This is the only way that a mission's content leads to a file being read.</summary>
    public static InputFile Open(Reading reading, Node name)
    {
        if (reading.Uploads is { } uploads)
        {
            // A browser gives a file's name without its folder.
            var uploaded = (name.Text ?? "").Trim().Split('/', '\\')[^1];
            return uploads.TryGetValue(uploaded, out var bytes)
                ? InputFile.Of(uploaded, [.. bytes], reading)
                : throw name.Place.Refusal("is not among the files that were chosen", name.Shown);
        }

        if (reading.Folder is null)
        {
            throw name.Place.Refusal("files cannot be read here; give the records themselves", name.Shown);
        }

        if (name.Text?.Trim() is not { Length: > 0 } relative || relative.Any(char.IsControl))
        {
            throw name.Place.Refusal("must be the path of a file", name.Shown);
        }

        // A mission written on Windows should work anywhere.
        var path = Path.Combine(reading.Folder, relative);
        path = Path.Exists(path) ? path : Path.Combine(reading.Folder, relative.Replace('\\', '/'));
        return Path.Exists(path)
            ? InputFile.Open(path, reading)
            : throw name.Place.Refusal(
                $"there is no file at {Place.Printable(path, longest: 400)} (paths are relative to the mission)", relative);
    }
}
