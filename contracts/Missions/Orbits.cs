namespace Orbitflow.Contracts;

/// <summary>Mean elements in TEME. Node, perigee and mean anomaly drift at the first-order J2 rates.</summary>
public sealed record KeplerElements(
    DateTimeOffset Epoch,
    double SemiMajorAxisKm,
    double Eccentricity,
    double InclinationDeg,
    double RaanDeg,
    double ArgumentOfPerigeeDeg,
    double TrueAnomalyDeg);

/// <summary>Tabulated states. Interpolation never crosses from one segment to the next.</summary>
public sealed record Ephemeris(IReadOnlyList<EphemerisSegment> Segments);

/// <param name="Frame">EME2000, GCRF, ITRF or TEME.</param>
/// <param name="Epoch">The moment that the rows count seconds from.</param>
/// <param name="States">Rows of seconds, x, y, z (km) and vx, vy, vz (km/s).</param>
public sealed record EphemerisSegment(string Frame, DateTimeOffset Epoch, IReadOnlyList<double[]> States);
