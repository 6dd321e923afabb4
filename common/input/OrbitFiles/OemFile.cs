using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>CCSDS Orbit Ephemeris Messages. Accelerations and covariances are passed over.</summary>
internal static class OemFile
{
    /// <summary>The last leap second. The fixed offsets below hold from then on.</summary>
    private static readonly DateTimeOffset LastLeap = new(2017, 1, 1, 0, 2, 0, TimeSpan.Zero);

    private static readonly Dictionary<string, double> SecondsAheadOfUtc =
        new(StringComparer.OrdinalIgnoreCase) { ["UTC"] = 0, ["GPS"] = 18, ["TAI"] = 37, ["TT"] = 69.184 };

    public static List<OrbitRecord> Read(Reading reading, IEnumerable<Keyword> keywords)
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
                }
                else if (lines.Count == 0 && keyword.Value.Length > 0)
                {
                    metadata.Add(keyword.Name, Node.Scalar(keyword.Place, keyword.Value));
                }
            }
        }

        return [.. segments.GroupBy(segment => IdOf(segment.Metadata)).Select(parts => new OrbitRecord(
            parts.Key,
            parts.First().Metadata["OBJECT_NAME"]?.Text,
            parts.Key,
            satellite =>
                satellite with { Ephemeris = new([.. parts.Select(part => ReadSegment(new(reading, part.Metadata), part.Lines))]) }))];
    }

    private static string IdOf(Node metadata) => metadata["OBJECT_ID"]?.Text is { } id && id != "UNKNOWN"
        ? CatalogueNumber.InDecimal(id) ?? id
        : metadata["OBJECT_NAME"]?.Text ?? "UNKNOWN";

    private static EphemerisSegment ReadSegment(Fields metadata, List<Keyword> lines)
    {
        var reading = metadata.Reading;
        var frame = metadata.Require("REF_FRAME") is { } name ? EphemerisTable.ReadFrame(reading, name) : "";
        if (metadata.Text("CENTER_NAME")?.ToUpperInvariant() is not (null or "EARTH"))
        {
            metadata.Report("CENTER_NAME", "must be EARTH");
        }

        var (from, until) = (metadata.Time("USEABLE_START_TIME"), metadata.Time("USEABLE_STOP_TIME"));
        var table = new EphemerisTable(reading);
        DateTimeOffset? epoch = null;
        foreach (var line in lines)
        {
            if (ReadState(reading, line) is var (time, state) && !(time < from || time > until))
            {
                state[0] = (time - (epoch ??= time)).TotalSeconds;
                table.Add(state, line.Place);
            }
        }

        if (metadata.Sound)
        {
            table.RequireUsable(metadata.Own.Place);
        }

        return new(frame, ToUtc(metadata, epoch ?? LastLeap), table.Rows);
    }

    private static (DateTimeOffset Time, double[] State)? ReadState(Reading reading, Keyword line)
    {
        var parts = line.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var state = new double[7];
        if (parts.Length is 7 or 10 && TimeText.TryParse(parts[0], out var time)
            && Enumerable.Range(1, 6).All(column => Scalars.TryNumber(parts[column], out state[column])))
        {
            return (time, state);
        }

        reading.Report(line.Place.Problem("must be a time, then x, y and z in km, then vx, vy and vz in km/s", line.Value));
        return null;
    }

    private static DateTimeOffset ToUtc(Fields metadata, DateTimeOffset epoch)
    {
        if (metadata.Require("TIME_SYSTEM") is not { Text: { } system })
        {
            return epoch;
        }

        if (!SecondsAheadOfUtc.TryGetValue(system, out var ahead) || (ahead > 0 && epoch < LastLeap))
        {
            metadata.Report("TIME_SYSTEM", "must be UTC or, from 2017 on, GPS, TAI or TT");
            return epoch;
        }

        return epoch.AddSeconds(-ahead);
    }
}
