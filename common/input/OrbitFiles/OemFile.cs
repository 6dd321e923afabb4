using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>CCSDS Orbit Ephemeris Messages. Accelerations and covariances are passed over.</summary>
internal static class OemFile
{
    /// <summary>Some writers start a segment a tick after the last one stops, so that no moment has two states.</summary>
    private const double WidestClosedGapSeconds = 1;

    public static List<OrbitRecord> Read(Reading reading, IEnumerable<Keyword> keywords, Tally tally)
    {
        var segments = new List<(Node Metadata, List<Keyword> Lines)>();
        var inCovariance = false;
        foreach (var keyword in keywords)
        {
            inCovariance = keyword.Name == "COVARIANCE_START" || (inCovariance && keyword.Name is not ("COVARIANCE_STOP" or "META_START"));
            if (keyword.Name == "META_START")
            {
                segments.Add((Node.Object(keyword.Place), []));
            }
            else if (segments is [.., var (metadata, lines)] && !inCovariance)
            {
                if (keyword.Name is null)
                {
                    lines.Add(keyword);
                    if (lines.Count == 1)
                    {
                        tally.Add(IdOf(metadata));
                    }
                }
                else if (lines.Count == 0 && keyword.Value.Length > 0)
                {
                    var name = keyword.Name.Replace("USABLE", "USEABLE", StringComparison.Ordinal);
                    metadata.Add(name, Node.Scalar(keyword.Place, keyword.Value));
                }
            }
        }

        return
        [
            .. from segment in segments
               group segment by (Id: IdOf(segment.Metadata), Name: segment.Metadata["OBJECT_NAME"]?.Text) into parts
               select new OrbitRecord(parts.Key.Id, parts.Key.Name, parts.Key.Id, satellite => satellite with
               {
                   Ephemeris = ReadEphemeris(reading, [.. parts]),
               }),
        ];
    }

    private static string IdOf(Node metadata) => metadata["OBJECT_ID"]?.Text is { } id && id != "UNKNOWN"
        ? CatalogueNumber.InDecimal(id) ?? id
        : metadata["OBJECT_NAME"]?.Text ?? "UNKNOWN";

    private static Ephemeris ReadEphemeris(Reading reading, List<(Node Metadata, List<Keyword> Lines)> parts)
    {
        var reportsBefore = reading.ReportCount;
        var segments = parts
            .SelectMany(part => ReadSegment(new(reading, part.Metadata), part.Lines), (part, each) => (part.Metadata.Place, Segment: each))
            .ToList();
        for (var index = 1; index < segments.Count && reading.ReportCount == reportsBefore; index++)
        {
            var (place, earlier) = segments[index - 1];
            var later = segments[index].Segment;
            var (start, end) = (earlier.States[0][0], earlier.States[^1][0]);
            var offset = (later.Epoch - earlier.Epoch).TotalSeconds;
            if (offset + later.States[0][0] - end is > 1e-6 and <= WidestClosedGapSeconds + 1e-6 and var gap)
            {
                segments[index - 1] = (place, EphemerisTable.Checked(reading, Ephemerides.Clipped(earlier, start, end + gap), place));
            }
            else if (offset + later.States[0][0] <= start && offset + later.States[^1][0] >= end)
            {
                reading.Warn(place, "this segment is not used: the next has the same name and id, and covers all its time");
            }
        }

        return new(segments.ConvertAll(each => each.Segment));
    }

    private static List<EphemerisSegment> ReadSegment(Fields metadata, List<Keyword> lines)
    {
        var reading = metadata.Reading;
        var frame = metadata.Require("REF_FRAME") is { } name ? EphemerisTable.ReadFrame(reading, name) : "";
        if (metadata.Text("CENTER_NAME")?.ToUpperInvariant() is not (null or "EARTH"))
        {
            metadata.Report("CENTER_NAME", "must be EARTH");
        }

        var (start, stop) = (metadata.Time("USEABLE_START_TIME"), metadata.Time("USEABLE_STOP_TIME"));
        var table = new EphemerisTable(reading);
        DateTimeOffset? epoch = null;
        foreach (var line in lines)
        {
            if (ReadState(reading, line) is var (time, state))
            {
                state[0] = (time - (epoch ??= time)).TotalSeconds;
                table.Add(state, line.Place);
            }
        }

        var utcEpoch = metadata.Require("TIME_SYSTEM") is { } system && epoch is { } stated
            ? TimeScales.ToUtc(reading, system, stated)
            : default;
        if (!metadata.Sound)
        {
            return [];
        }

        // States beyond the useable span are there to interpolate up to its ends.
        var place = metadata.Own.Place;
        List<EphemerisSegment> useable =
        [
            .. from segment in table.Segments(frame, utcEpoch, place)
               let first = Math.Max(segment.States[0][0], (start - epoch)?.TotalSeconds ?? double.MinValue)
               let last = Math.Min(segment.States[^1][0], (stop - epoch)?.TotalSeconds ?? double.MaxValue)
               where last > first
               select EphemerisTable.Checked(reading, Ephemerides.Clipped(segment, first, last), place),
        ];
        if (useable.Count == 0 && metadata.Sound)
        {
            reading.Report(place.Problem("no state lies in this segment's useable span"));
        }

        return useable;
    }

    private static (DateTimeOffset Time, double[] State)? ReadState(Reading reading, Keyword line)
    {
        var parts = line.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length is 7 or 10 && TimeText.TryParse(parts[0], out var time) && StateRow.From(parts.AsSpan(1, 6)) is { } state)
        {
            return (time, state);
        }

        reading.Report(line.Place.Problem("must be a time, then x, y and z in km, then vx, vy and vz in km/s", line.Value));
        return null;
    }
}
