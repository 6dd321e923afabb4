using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

public static class WalkerPattern
{
    /// <summary>The delta pattern total/planes/phasing, spaced evenly in node and in mean anomaly. Planes and slots count from 1.</summary>
    public static IEnumerable<(int Plane, int Slot, KeplerElements Elements)> Delta(
        KeplerElements first, int total, int planes, int phasing)
    {
        var firstMean = Anomalies.MeanFromTrue(double.DegreesToRadians(first.TrueAnomalyDeg), first.Eccentricity);
        for (var plane = 0; plane < planes; plane++)
        {
            for (var slot = 0; slot < total / planes; slot++)
            {
                var mean = firstMean + (Math.Tau * ((slot * planes) + ((double)phasing * plane)) / total);
                yield return (plane + 1, slot + 1, first with
                {
                    RaanDeg = Tidy(first.RaanDeg + (360.0 * plane / planes)),
                    TrueAnomalyDeg = Tidy(double.RadiansToDegrees(Anomalies.TrueFromMean(mean, first.Eccentricity))),
                });
            }
        }
    }

    /// <summary>From 0 to 360, without the noise in the last digits that would clutter a written mission.</summary>
    private static double Tidy(double degrees) => Math.Round(degrees - (360 * Math.Floor(degrees / 360)), 10) % 360;
}
