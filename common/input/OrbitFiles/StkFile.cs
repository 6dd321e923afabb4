using System.Text.RegularExpressions;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>STK's .e files of Cartesian states. They name no satellite, so the file's name is the id.</summary>
internal sealed partial class StkFile(InputFile file)
{
    /// <summary>Three centuries, which keeps the sum with any epoch exact to the microsecond or so.</summary>
    private const double MostSeconds = 1e10;
    private const int MostKeywords = 1000;

    private readonly Node keywords = Node.Object(file.Place);
    private readonly List<(Place Place, string Text)> points = [];
    private Node? layout;

    public static bool Recognises(InputFile file) => Start().IsMatch(file.Head);

    public static OrbitRecord Read(InputFile file, Tally tally)
    {
        var id = Path.GetFileNameWithoutExtension(file.Name);
        tally.Add(id);
        return new(id, null, id, satellite => satellite with { Ephemeris = new StkFile(file).ReadEphemeris() });
    }

    [GeneratedRegex(@"^(stk\.v\.[0-9]|[^\S\n]*BEGIN[^\S\n]+Ephemeris\b)", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Start();

    [GeneratedRegex("^Ephemeris(?<frame>Eci|Ecf)?TimePos(?<velocity>Vel(?<acceleration>Acc)?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex CartesianLayout();

    private static string? FrameOf(string name) => name.ToUpperInvariant() switch
    {
        "J2000" or "ECI" => Frames.Eme2000,
        "ICRF" or "INERTIAL" => Frames.Gcrf,
        "FIXED" or "ECF" or ['I', 'T', 'R', 'F', ..] => Frames.Itrf,
        "TEMEOFDATE" => Frames.Teme,
        "TRUEOFDATE" => Frames.TrueOfDate,
        "MEANOFDATE" => Frames.MeanOfDate,
        _ => null,
    };

    private Ephemeris ReadEphemeris()
    {
        Sort();
        var shape = CartesianLayout().Match(layout?.Text ?? "");
        if (!shape.Success)
        {
            throw (layout?.Place ?? file.Place).Refusal("needs states as EphemerisTimePos, with or without Vel and Acc", layout?.Text);
        }

        var fields = new Fields(file.Reading, keywords);
        var frame = ReadFrame(fields, shape.Groups["frame"].Value);
        var unitsPerKm = ReadUnitsPerKm(fields);
        var isDated = ReadIsDated(fields);
        DateTimeOffset? epoch = isDated ? null : fields.RequiredTime("SCENARIOEPOCH");
        if (!fields.Sound)
        {
            return new([]);
        }

        var hasVelocity = shape.Groups["velocity"].Success;
        var count = hasVelocity ? shape.Groups["acceleration"].Success ? 9 : 6 : 3;
        var table = new EphemerisTable(file.Reading) { LacksVelocities = !hasVelocity };
        foreach (var (place, text) in points)
        {
            var parts = text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
            if (parts.Length > count
                && StateRow.From(parts.AsSpan(parts.Length - count, Math.Min(count, 6)), unitsPerKm) is { } row
                && TrySeconds(string.Join(' ', parts[..^count]), out row[0]))
            {
                table.Add(row, place);
            }
            else
            {
                file.Reading.Report(place.Problem($"must be a time and {count} numbers", text));
            }
        }

        var start = layout!.Place;
        return new(table.Segments(frame, epoch ?? default, start).ConvertAll(segment => frame is Frames.TrueOfDate or Frames.MeanOfDate
            ? EphemerisTable.Checked(file.Reading, Ephemerides.InTeme(segment), start)
            : segment));

        bool TrySeconds(string text, out double seconds)
        {
            if (!isDated)
            {
                return Scalars.TryNumber(text, out seconds) && Math.Abs(seconds) < MostSeconds;
            }

            var isTime = TimeText.TryParse(text.Trim('"'), out var moment);
            seconds = isTime ? (moment - (epoch ??= moment)).TotalSeconds : 0;
            return isTime;
        }
    }

    /// <summary>Parts the lines into keywords and points. The lists of boundaries and covariances are passed over.</summary>
    private void Sort()
    {
        var (inPoints, ended) = (false, false);
        foreach (var (place, text) in file.Lines().Where(line => line.Text is not ['#', ..]))
        {
            if (text is not [>= 'A' and <= 'z', ..])
            {
                points.AddRange(inPoints ? [(place, text)] : []);
                continue;
            }

            var words = text.Split(' ', 2, StringSplitOptions.TrimEntries);
            var name = words[0].ToUpperInvariant();
            if (inPoints && name is not ("END" or "BEGIN") && !name.Contains("TIME", StringComparison.Ordinal))
            {
                throw place.Refusal("is no state, and does not end the list of them", text);
            }

            inPoints = name.StartsWith("EPHEMERIS", StringComparison.Ordinal) && words.Length == 1;
            ended |= name == "END" && words[^1].Equals("Ephemeris", StringComparison.OrdinalIgnoreCase);
            if (inPoints)
            {
                layout = layout is null
                    ? Node.Scalar(place, text)
                    : throw place.Refusal("a second ephemeris starts here; a file holds one");
            }
            else if (words is [_, var value] && keywords.Children.Count < MostKeywords)
            {
                keywords.Add(name, Node.Scalar(place, value.Split('#')[0].Trim(' ', '"')));
            }
        }

        if (layout is not null && !ended)
        {
            throw file.Place.Refusal("has no END Ephemeris, so it was cut short");
        }
    }

    private string ReadFrame(Fields fields, string inLayout)
    {
        if (fields.Text("CENTRALBODY")?.ToUpperInvariant() is not (null or "EARTH"))
        {
            fields.Report("CENTRALBODY", "must be Earth");
        }

        var name = fields.Text("COORDINATESYSTEM") ?? (inLayout.Length > 0 ? inLayout : null);
        if (name is null)
        {
            file.Reading.Warn(file.Place, "names no CoordinateSystem, so it is Earth-fixed, as STK would take it");
        }

        // Older writers say TEME for the frame of each state's own date.
        var frame = FrameOf(string.Equals(name, "TEME", StringComparison.OrdinalIgnoreCase) ? "TEMEOfDate" : name ?? "Fixed");
        if (frame is null)
        {
            fields.Report("COORDINATESYSTEM", "must be J2000, ICRF, Inertial, Fixed, TEMEOfDate, TrueOfDate or MeanOfDate");
        }

        return frame ?? "";
    }

    private static double ReadUnitsPerKm(Fields fields)
    {
        var metres = Units.Length.FactorOf(fields.Text("DISTANCEUNIT") ?? "m");
        if (metres is null)
        {
            fields.Report("DISTANCEUNIT", "must be a unit of length, such as Meters or Kilometers");
        }

        return 1000 / (metres ?? 1);
    }

    /// <summary>Whether each point has a date of its own, in place of seconds from the epoch.</summary>
    private static bool ReadIsDated(Fields fields)
    {
        if (fields.Text("TIMESCALE")?.ToUpperInvariant() is not (null or "TAI" or "UTC"))
        {
            fields.Report("TIMESCALE", "must be TAI, which is the default");
        }

        var format = fields.Text("TIMEFORMAT")?.ToUpperInvariant();
        if (format is not (null or "EPSEC" or "UTCG" or "ISO-YMD" or "ISO-YD"))
        {
            fields.Report("TIMEFORMAT", "must be EpSec, UTCG, ISO-YMD or ISO-YD");
        }

        return format is not (null or "EPSEC");
    }
}
