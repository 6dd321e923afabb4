namespace Orbitflow.Orbits;

/// <summary>
/// The epoch that astronomical series count from. UTC stands in for their time scales; the minute between them is negligible.
/// </summary>
internal static class J2000
{
    public const double DaysPerCentury = 36525;

    private static readonly DateTimeOffset Epoch = new(2000, 1, 1, 12, 0, 0, TimeSpan.Zero);

    public static double CenturiesTo(DateTimeOffset origin, double seconds = 0) =>
        ((origin - Epoch).TotalSeconds + seconds) / (DaysPerCentury * TimeSpan.SecondsPerDay);

    public static double MeanObliquityRadians(double centuries) => double.DegreesToRadians(23.439291 - (0.0130042 * centuries));
}
