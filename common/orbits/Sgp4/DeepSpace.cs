namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// What SDP4 adds for periods of 225 minutes and more: the pull of the Sun and Moon, and resonance with the Earth's rotation.
/// </summary>
internal sealed class DeepSpace
{
    /// <summary>Within 3 degrees of the equator's plane the node is ill defined, and the theory lets it stand still.</summary>
    private const double EquatorialInclination = 5.2359877e-2;
    private const double LyddaneInclination = 0.2;

    private readonly ThirdBodyPull sun, moon;
    private readonly MeanElements rates;
    private readonly Resonance? resonance;

    public DeepSpace(DateTimeOffset epochTime, in MeanElements epoch, in MeanElements zonalRates)
    {
        var daysSince1900 = (J2000.CenturiesTo(epochTime) + 1) * J2000.DaysPerCentury;
        sun = new(ThirdBody.Sun(daysSince1900), epoch);
        moon = new(ThirdBody.Moon(daysSince1900), epoch);

        var drift = sun.Rates + moon.Rates;
        var (sin, cos) = Math.SinCos(epoch.Inclination);
        var equatorial = epoch.Inclination is < EquatorialInclination or > Math.PI - EquatorialInclination;
        var nodeRate = equatorial ? 0 : drift.NodeAcross / sin;
        rates = new(0, drift.Eccentricity, drift.Inclination, nodeRate, drift.PerigeeAlong - (cos * nodeRate), drift.Anomaly);
        resonance = Resonance.Find(epoch, zonalRates, rates, Earth.GmstRadians(epochTime, 0));
    }

    public void AddDrift(ref MeanElements mean, double minutes)
    {
        mean = mean.Drifted(rates, minutes);
        resonance?.Apply(ref mean, minutes);
    }

    public void AddPeriodics(ref MeanElements mean, double minutes)
    {
        var change = sun.PeriodicAt(minutes) + moon.PeriodicAt(minutes);
        mean.Eccentricity += change.Eccentricity;
        mean.Inclination += change.Inclination;
        mean.Anomaly += change.Anomaly;
        var (sin, cos) = Math.SinCos(mean.Inclination);
        if (mean.Inclination >= LyddaneInclination)
        {
            mean.Node += change.NodeAcross / sin;
            mean.Perigee += change.PerigeeAlong - (cos * change.NodeAcross / sin);
            return;
        }

        // Lyddane's form moves the orbit's pole instead of dividing by a small sine. It depends on which turn the node is in.
        var node = mean.Node % Math.Tau;
        var nodeShift = Math.Atan2(change.NodeAcross, sin + (change.Inclination * cos));
        mean.Node = node + nodeShift;
        mean.Perigee += change.PerigeeAlong - (change.Inclination * node * sin) - (cos * nodeShift);
        if (mean.Inclination < 0)
        {
            (mean.Inclination, mean.Node, mean.Perigee) = (-mean.Inclination, mean.Node + Math.PI, mean.Perigee - Math.PI);
        }
    }
}
