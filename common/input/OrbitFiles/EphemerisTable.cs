using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>The rows of one segment of an ephemeris, checked as they come.</summary>
internal sealed class EphemerisTable(Reading reading)
{
    /// <summary>Above the speed of an Earth-fixed frame at the furthest orbit allowed, and below any orbit's speed in m/s.</summary>
    private const double FastestKmPerSec = 120;

    private const double SparseSeconds = 900, LowOrbitKm = 10_000;

    private readonly List<List<double[]>> pieces = [[]];
    private readonly int reportsBefore = reading.ReportCount;

    /// <summary>The rows' velocities are not known, and are to be found from their positions.</summary>
    public bool LacksVelocities { get; init; }

    public static string ReadFrame(Reading reading, Node name)
    {
        var frame = name.Text?.Trim().ToUpperInvariant() switch
        {
            "EME2000" or "J2000" => Frames.Eme2000,
            "GCRF" or "ICRF" => Frames.Gcrf,
            "TEME" => Frames.Teme,
            ['I', 'T', 'R', 'F', ..] => Frames.Itrf,
            _ => "",
        };
        if (frame.Length == 0)
        {
            reading.Report(name, "must be EME2000, GCRF, ITRF or TEME");
        }

        return frame;
    }

    /// <summary>Reports a state that was computed from sound rows and is not sound itself, which shows that they are no orbit.</summary>
    public static EphemerisSegment Checked(Reading reading, EphemerisSegment segment, Place place)
    {
        if (segment.States.Count < 2 || segment.States.Any(row => FaultOf(row) is not null))
        {
            reading.Report(place.Problem("these states do not follow an orbit about the Earth"));
        }

        return segment;
    }

    /// <summary>
    /// Adds seconds, position and velocity, and says whether they are sound. A row that only repeats the one before is dropped.
    /// Another state at the same time, as after a burn, starts a new segment.
    /// </summary>
    public bool Add(double[] row, Place place)
    {
        var last = pieces[^1].LastOrDefault();
        if ((FaultOf(row) ?? (row[0] < last?[0] ? "must be later than the state before it" : null)) is { } fault)
        {
            reading.Report(place.Problem(fault));
            return false;
        }

        if (last is null || row[0] > last[0])
        {
            pieces[^1].Add(row);
        }
        else if (!row.SequenceEqual(last))
        {
            pieces.Add([row]);
        }

        return true;
    }

    /// <summary>None if anything has been reported since the table was begun.</summary>
    public List<EphemerisSegment> Segments(string frame, DateTimeOffset epoch, Place place)
    {
        if (reading.ReportCount > reportsBefore)
        {
            return [];
        }

        var usable = pieces.Select(rows => LacksVelocities ? Velocities.FromPositions(rows) : rows).Where(rows => rows.Count > 1).ToList();
        if (usable.Count == 0)
        {
            reading.Report(place.Problem(LacksVelocities
                ? "gives no velocities, and its positions are too few or too far apart to find them from"
                : "a segment needs at least two states to interpolate between"));
        }
        else if (usable.Max(WidestGapSeconds) is > SparseSeconds and var gap
            && usable.SelectMany(rows => rows).Any(row => new Vec3(row[1], row[2], row[3]).Length < LowOrbitKm))
        {
            reading.Warn(place, FormattableString.Invariant(
                $"has states up to {gap / 60:F0} minutes apart; the orbit between them is modelled, and may be off by a kilometre"));
        }

        return usable.ConvertAll(rows => Checked(reading, new(frame, epoch, rows), place));
    }

    private static double WidestGapSeconds(List<double[]> rows) => rows.Zip(rows.Skip(1), (row, next) => next[0] - row[0]).Max();

    private static string? FaultOf(double[] row) => row switch
    {
        _ when !OrbitEntry.RadiusKm.Holds(new Vec3(row[1], row[2], row[3]).Length) =>
            $"the position {OrbitEntry.RadiusKm.Rule}; is it in metres?",
        _ when !(new Vec3(row[4], row[5], row[6]).Length <= FastestKmPerSec) => "the velocity is too great for km/s; is it in m/s?",
        _ => null,
    };
}
