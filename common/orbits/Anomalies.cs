namespace Orbitflow.Orbits;

/// <summary>Converts between the angles that place a body on an ellipse. All are in radians.</summary>
public static class Anomalies
{
    public static double MeanFromTrue(double trueAnomaly, double eccentricity)
    {
        var (sin, cos) = Math.SinCos(trueAnomaly / 2);
        var eccentric = 2 * Math.Atan2(Math.Sqrt(1 - eccentricity) * sin, Math.Sqrt(1 + eccentricity) * cos);
        return eccentric - (eccentricity * Math.Sin(eccentric));
    }

    public static double TrueFromMean(double meanAnomaly, double eccentricity)
    {
        var (sin, cos) = Math.SinCos(EccentricFromMean(meanAnomaly, eccentricity) / 2);
        return 2 * Math.Atan2(Math.Sqrt(1 + eccentricity) * sin, Math.Sqrt(1 - eccentricity) * cos);
    }

    /// <summary>Solves Kepler's equation by Newton's method, from Danby's starting value.</summary>
    internal static double EccentricFromMean(double meanAnomaly, double eccentricity)
    {
        var mean = meanAnomaly - (Math.Tau * Math.Round(meanAnomaly / Math.Tau));
        var eccentric = mean + Math.CopySign(0.85 * eccentricity, mean);
        var change = eccentricity;
        for (var round = 0; round < 50 && Math.Abs(change) > 1e-13; round++)
        {
            var (sin, cos) = Math.SinCos(eccentric);
            change = (eccentric - (eccentricity * sin) - mean) / (1 - (eccentricity * cos));
            eccentric -= change;
        }

        return eccentric;
    }
}
