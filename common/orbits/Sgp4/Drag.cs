namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// Drag in a power-law atmosphere, as series in time. C1 to C5, D2 to D4, ξ and η are named as in Spacetrack Report No. 3.
/// The terms that the theory drops for deep-space orbits and very low perigees are left at zero.
/// </summary>
internal sealed class Drag
{
    /// <summary>Beyond these the series have diverged: the orbit has fallen through the Earth's centre, or has grown by a fifth.</summary>
    public const double LeastShrink = 0, GreatestShrink = 1.1;

    private const double NearlyCircular = 1e-4;
    private const double LowPerigeeKm = 220;

    public Drag(in MeanElements epoch, double bStar, bool deepSpace)
    {
        var (a, e, n) = (epoch.SemiMajorAxis, epoch.Eccentricity, epoch.MeanMotion);
        var (sin, cos) = Math.SinCos(epoch.Inclination);
        var perigeeKm = ((a * (1 - e)) - 1) * Wgs72.RadiusKm;
        var floorKm = Math.Clamp(perigeeKm - 78, 20, 78);
        var s = 1 + (floorKm / Wgs72.RadiusKm);
        var xi = 1 / (a - s);
        Eta = a * e * xi;
        var (eta2, eEta, beta2, legendre) = (Eta * Eta, e * Eta, 1 - (e * e), (3 * cos * cos) - 1);
        var psi2 = Math.Abs(1 - eta2);
        var density = Math.Pow((120 - floorKm) / Wgs72.RadiusKm * xi, 4);
        var strength = bStar * density / Math.Pow(psi2, 3.5);
        var oblateness = Wgs72.J2 * xi / psi2;

        var c1 = strength * n
            * ((a * (1 + (1.5 * eta2) + (eEta * (4 + eta2)))) + (0.375 * oblateness * legendre * Polynomial.At(eta2, 8, 24, 3)));
        var c4Oblateness = (-3 * legendre * (1 - (2 * eEta) + (eta2 * (1.5 - (0.5 * eEta)))))
            + (0.75 * sin * sin * ((2 * eta2) - (eEta * (1 + eta2))) * Math.Cos(2 * epoch.Perigee));
        C1 = c1;
        C4 = 2 * n * strength * beta2 * ((a * ((Eta * (2 + (0.5 * eta2))) + (e * (0.5 + (2 * eta2))))) - (oblateness * c4Oblateness));
        NodeT2 = -5.25 * Wgs72.J2 * n * cos * c1 / (a * a * beta2);
        AnomalyT2 = n * 1.5 * c1;
        if (deepSpace || perigeeKm < LowPerigeeKm)
        {
            return;
        }

        C5 = 2 * strength * a * beta2 * (1 + (2.75 * (eta2 + eEta)) + (eEta * eta2));
        D2 = 4 * a * xi * c1 * c1;
        D3 = D2 * xi * c1 * ((17 * a) + s) / 3;
        D4 = D2 * a * xi * xi * c1 * c1 * ((221 * a) + (31 * s)) / 6;
        AnomalyT3 = n * (D2 + (2 * c1 * c1));
        AnomalyT4 = n * ((3 * D3) + (c1 * ((12 * D2) + (10 * c1 * c1)))) / 4;
        AnomalyT5 = n * ((3 * D4) + (12 * c1 * D3) + (6 * D2 * D2) + (15 * c1 * c1 * ((2 * D2) + (c1 * c1)))) / 5;
        SinAnomalyAtEpoch = Math.Sin(epoch.Anomaly);
        SwingAtEpoch = Math.Pow(1 + (Eta * Math.Cos(epoch.Anomaly)), 3);
        if (e > NearlyCircular)
        {
            var c3 = -2 * density * xi * Wgs72.J3 / Wgs72.J2 * n * sin / e;
            PerigeeRate = bStar * c3 * Math.Cos(epoch.Perigee);
            PerigeeSwing = -2.0 / 3 * density * bStar / eEta;
        }
    }

    public double Eta { get; }
    public double C1 { get; }

    /// <summary>Includes the factor B*, as does <see cref="C5"/>.</summary>
    public double C4 { get; }
    public double C5 { get; }
    public double D2 { get; }
    public double D3 { get; }
    public double D4 { get; }
    public double NodeT2 { get; }
    public double AnomalyT2 { get; }
    public double AnomalyT3 { get; }
    public double AnomalyT4 { get; }
    public double AnomalyT5 { get; }
    public double PerigeeRate { get; }
    public double PerigeeSwing { get; }
    public double SwingAtEpoch { get; }
    public double SinAnomalyAtEpoch { get; }

    /// <summary>
    /// Applies <paramref name="t"/> minutes of drag, except to the node. False where the series no longer describe an orbit.
    /// </summary>
    public bool TryApply(ref MeanElements elements, double t)
    {
        var swing = 1 + (Eta * Math.Cos(elements.Anomaly));
        var perigeeShift = (PerigeeRate * t) + (PerigeeSwing * ((swing * swing * swing) - SwingAtEpoch));
        var shrink = 1 - (t * Polynomial.At(t, C1, D2, D3, D4));
        elements.Perigee -= perigeeShift;
        elements.Anomaly += perigeeShift;
        elements.Eccentricity -= (C4 * t) + (C5 * (Math.Sin(elements.Anomaly) - SinAnomalyAtEpoch));
        elements.Anomaly += t * t * Polynomial.At(t, AnomalyT2, AnomalyT3, AnomalyT4, AnomalyT5);
        elements.SemiMajorAxis *= shrink * shrink;
        return shrink is > LeastShrink and < GreatestShrink;
    }
}
