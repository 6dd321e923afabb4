using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>The rows of one segment of an ephemeris, checked as they come.</summary>
internal sealed class EphemerisTable(Reading reading)
{
    /// <summary>Above the speed of an Earth-fixed frame at the furthest orbit allowed, and below any orbit's speed in m/s.</summary>
    private const double FastestKmPerSec = 120;

    private const double SparseSeconds = 900, LowOrbitKm = 10_000;

    public List<double[]> Rows { get; } = [];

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

    /// <summary>Adds seconds, position and velocity. A row that only repeats the one before is dropped.</summary>
    public void Add(double[] row, Place place)
    {
        var fault = row switch
        {
            _ when !OrbitEntry.RadiusKm.Holds(new Vec3(row[1], row[2], row[3]).Length) =>
                $"the position {OrbitEntry.RadiusKm.Rule}; is it in metres?",
            _ when new Vec3(row[4], row[5], row[6]).Length > FastestKmPerSec => "the velocity is too great for km/s; is it in m/s?",
            _ when Rows is [.., var last] && row[0] <= last[0] && !row.SequenceEqual(last) => "must be later than the state before it",
            _ => null,
        };
        if (fault is not null)
        {
            reading.Report(place.Problem(fault));
        }
        else if (Rows.Count == 0 || row[0] > Rows[^1][0])
        {
            Rows.Add(row);
        }
    }

    public void RequireUsable(Place segment)
    {
        if (Rows.Count < 2)
        {
            reading.Report(segment.Problem("a segment needs at least two states to interpolate between"));
        }
        else if (Rows.Zip(Rows.Skip(1), (row, next) => next[0] - row[0]).Max() is > SparseSeconds and var gap
            && Rows.Any(row => new Vec3(row[1], row[2], row[3]).Length < LowOrbitKm))
        {
            reading.Warn(segment, FormattableString.Invariant(
                $"has states up to {gap / 60:F0} minutes apart; the orbit between them is modelled, and may be off by a kilometre"));
        }
    }
}
