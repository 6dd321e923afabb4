using System.Text.RegularExpressions;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>
/// The "modified ITC" layout that Starlink publishes: a header, then states in UTC, km and km/s, each with three lines of covariance.
/// The header's UVW is the covariance's frame. The states' frame and the satellite are told only by the file's name.
/// </summary>
internal static partial class StarlinkFile
{
    public static bool Recognises(InputFile file) => Start().IsMatch(file.Head);

    public static OrbitRecord Read(InputFile file, Tally tally)
    {
        var named = FileName().Match(file.Name).Groups;
        var id = CatalogueNumber.InDecimal(named["number"].Value) ?? Path.GetFileNameWithoutExtension(file.Name);
        var frame = FrameOf(named["frame"].Value, file);
        tally.Add(id);
        return new(id, named["name"].Success ? named["name"].Value : null, null, satellite =>
            satellite with { Ephemeris = ReadEphemeris(file, frame) });
    }

    /// <summary>A file that was renamed is taken to be in MEME, which is what Starlink publishes.</summary>
    private static string FrameOf(string prefix, InputFile file) => prefix switch
    {
        "TEME" => Frames.Teme,
        "ECEF" or "EFG" or "TDR" or ['I', 'T', 'R', 'F', ..] => Frames.Itrf,
        "TOD" or "MOD" or "B1950" or "M50" => throw file.Place.Refusal("its name gives a frame other than MEME, TEME or ITRF", prefix),
        _ => Frames.Eme2000,
    };

    private static Ephemeris ReadEphemeris(InputFile file, string frame)
    {
        var table = new EphemerisTable(file.Reading);
        var lines = file.Lines().SkipWhile(line => !StateTime().IsMatch(line.Text));
        var (last, lastWasState, hasCovariance) = (file.Place, false, false);
        DateTimeOffset? epoch = null;
        foreach (var (place, text) in lines)
        {
            var parts = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var stamp = StateTime().Match(text);
            if (!stamp.Success && parts.All(part => Scalars.TryNumber(part, out _)))
            {
                hasCovariance = true;
            }
            else if (stamp.Success && parts.Length == 7
                && TimeText.TryParse(stamp.Result("${year}-${day}T${clock}"), out var time)
                && StateRow.From(parts.AsSpan(1)) is { } row)
            {
                row[0] = (time - (epoch ??= time)).TotalSeconds;
                table.Add(row, place);
            }
            else
            {
                file.Reading.Report(place.Problem("must be a time as YYYYDDDhhmmss.sss and six numbers, or a line of covariance", text));
            }

            (last, lastWasState) = (place, stamp.Success);
        }

        return hasCovariance && lastWasState
            ? throw last.Refusal("the last state has no covariance after it, so the file was cut short")
            : new(table.Segments(frame, epoch ?? default, file.Place));
    }

    [GeneratedRegex(@"^[^\S\n]*(ephemeris_start:|[0-9]{13}(\.[0-9]*)?([^\S\n]+[-+.0-9eE]+){6}[^\S\n]*$)", RegexOptions.Multiline)]
    private static partial Regex Start();

    [GeneratedRegex(@"^(?<year>[0-9]{4})(?<day>[0-9]{3})(?<clock>[0-9]{6}(\.[0-9]+)?) ")]
    private static partial Regex StateTime();

    [GeneratedRegex("^(?<frame>[A-Z0-9]+)_(?<number>[0-9]{1,9})_(?<name>[^_]+)_")]
    private static partial Regex FileName();
}
