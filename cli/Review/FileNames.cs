using System.Text.RegularExpressions;

namespace Orbitflow.Cli.Review;

/// <summary>Turns ids into file names that stay inside their folder and stay distinct, on any file system.</summary>
internal sealed partial class FileNames
{
    private const int MostCharacters = 60;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public string For(string id)
    {
        var plain = string.Concat(id.Take(MostCharacters).Select(each => char.IsLetterOrDigit(each) || each == '-' ? each : '_'));
        var stem = Reserved().IsMatch(plain) ? $"_{plain}" : plain;
        var name = stem;
        for (var copy = 2; !taken.Add(name); copy++)
        {
            name = $"{stem}.{copy}";
        }

        return name;
    }

    // What a shell takes for an option, and Windows for a device.
    [GeneratedRegex(@"^(-.*|con|prn|aux|nul|com\d|lpt\d|)$", RegexOptions.IgnoreCase)]
    private static partial Regex Reserved();
}
