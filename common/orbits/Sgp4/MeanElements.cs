namespace Orbitflow.Orbits.Sgp4;

/// <summary>Brouwer mean elements, or the rates at which they change.</summary>
internal record struct MeanElements(
    double SemiMajorAxis, double Eccentricity, double Inclination, double Node, double Perigee, double Anomaly)
{
    public readonly double MeanMotion => Wgs72.Ke / (SemiMajorAxis * Math.Sqrt(SemiMajorAxis));

    /// <summary>Recovers Brouwer's mean motion from Kozai's, which is what an element set holds.</summary>
    public static MeanElements AtEpoch(ElementSet set)
    {
        var kozaiMotion = set.RevolutionsPerDay * Math.Tau / TimeSpan.MinutesPerDay;
        var inclination = double.DegreesToRadians(set.InclinationDeg);
        var cos = Math.Cos(inclination);
        var oblateness = 0.75 * Wgs72.J2 * ((3 * cos * cos) - 1) / Math.Pow(1 - (set.Eccentricity * set.Eccentricity), 1.5);
        var kozaiAxis = Wgs72.SemiMajorAxis(kozaiMotion);
        var delta = oblateness / (kozaiAxis * kozaiAxis);
        var refinedAxis = kozaiAxis * Polynomial.At(delta, 1, -1.0 / 3, -1, -134.0 / 81);
        return new(
            Wgs72.SemiMajorAxis(kozaiMotion / (1 + (oblateness / (refinedAxis * refinedAxis)))),
            set.Eccentricity,
            inclination,
            double.DegreesToRadians(set.RaanDeg),
            double.DegreesToRadians(set.ArgumentOfPerigeeDeg),
            double.DegreesToRadians(set.MeanAnomalyDeg));
    }

    public readonly MeanElements Drifted(in MeanElements rates, double minutes) => new(
        SemiMajorAxis,
        Eccentricity + (rates.Eccentricity * minutes),
        Inclination + (rates.Inclination * minutes),
        Node + (rates.Node * minutes),
        Perigee + (rates.Perigee * minutes),
        Anomaly + (rates.Anomaly * minutes));

    /// <summary>The steady drift that the zonal harmonics J2 and J4 give these elements.</summary>
    public readonly MeanElements ZonalRates()
    {
        var (motion, cos) = (MeanMotion, Math.Cos(Inclination));
        var (cos2, beta2) = (cos * cos, 1 - (Eccentricity * Eccentricity));
        var overLatus2 = Math.Pow(SemiMajorAxis * beta2, -2);
        var j2 = 1.5 * Wgs72.J2 * overLatus2 * motion;
        var j2Squared = 0.5 * j2 * Wgs72.J2 * overLatus2;
        var j4 = -15.0 / 32 * Wgs72.J4 * overLatus2 * overLatus2 * motion;
        return new()
        {
            Anomaly = motion + (Math.Sqrt(beta2) * ((j2 / 2 * ((3 * cos2) - 1)) + (j2Squared / 16 * Polynomial.At(cos2, 13, -78, 137)))),
            Perigee =
                (j2 / 2 * ((5 * cos2) - 1)) + (j2Squared / 16 * Polynomial.At(cos2, 7, -114, 395)) + (j4 * Polynomial.At(cos2, 3, -36, 49)),
            Node = cos * (-j2 + (j2Squared / 2 * (4 - (19 * cos2))) + (2 * j4 * (3 - (7 * cos2)))),
        };
    }
}
