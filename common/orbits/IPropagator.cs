namespace Orbitflow.Orbits;

/// <summary>Position and velocity in TEME.</summary>
public readonly record struct OrbitState(Vec3 PositionKm, Vec3 VelocityKmPerSec);

/// <summary>One orbit, with time in seconds from an origin that its maker chose. Safe to share between threads.</summary>
public interface IPropagator
{
    /// <summary>False where the orbit does not hold: after a decay, outside an ephemeris, or where its elements give nonsense.</summary>
    bool TryStateAt(double seconds, out OrbitState state);

    /// <summary>Where to begin looking for states: later than <paramref name="from"/> only for an ephemeris that has none then.</summary>
    double FirstSeconds(double from) => from;

    /// <summary>The parts of the horizon in which the orbit may hold, in order. Only an ephemeris has other than one.</summary>
    IReadOnlyList<OrbitSpan> SpansWithin(double horizonSeconds) => [new(0, horizonSeconds, this)];

    /// <summary>Fills the spans with states at equal steps, up to the first that does not hold, and returns how many it wrote.</summary>
    int Sample(double startSeconds, double stepSeconds, Span<Vec3> positionsKm, Span<Vec3> velocitiesKmPerSec) =>
        SampleOneByOne(this, startSeconds, stepSeconds, positionsKm, velocitiesKmPerSec);

    internal static int SampleOneByOne(
        IPropagator orbit, double startSeconds, double stepSeconds, Span<Vec3> positionsKm, Span<Vec3> velocitiesKmPerSec)
    {
        var count = 0;
        while (count < positionsKm.Length && orbit.TryStateAt(startSeconds + (count * stepSeconds), out var state))
        {
            (positionsKm[count], velocitiesKmPerSec[count]) = state;
            count++;
        }

        return count;
    }
}
