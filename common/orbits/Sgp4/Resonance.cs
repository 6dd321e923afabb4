namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// An orbit of one day, or an eccentric one of half a day, meets the same lumps of the Earth's field again and again.
/// Their effect on the mean motion and on the resonant longitude is integrated from the epoch in steps of half a day.
/// </summary>
internal sealed class Resonance
{
    private const double EarthRadiansPerMinute = 4.37526908801129966e-3;
    private const double StepMinutes = 720;

    private readonly ResonantTerm[] terms;
    private readonly int orbitsPerDay, perigeeWeight;
    private readonly double gmstAtEpoch, motionAtEpoch, longitudeAtEpoch, longitudeDrift, perigeeAtEpoch, perigeeRate;

    private Resonance(int orbitsPerDay, in MeanElements epoch, in MeanElements zonalRates, in MeanElements tidalRates, double gmst)
    {
        (this.orbitsPerDay, perigeeWeight) = (orbitsPerDay, orbitsPerDay == 1 ? 1 : 0);
        terms = orbitsPerDay == 1 ? ResonantTerm.OneDay(epoch) : ResonantTerm.HalfDay(epoch);
        (gmstAtEpoch, motionAtEpoch, perigeeAtEpoch, perigeeRate) = (gmst, epoch.MeanMotion, epoch.Perigee, zonalRates.Perigee);
        longitudeAtEpoch = Longitude(epoch, gmst);
        longitudeDrift = Longitude(zonalRates, EarthRadiansPerMinute) + Longitude(tidalRates, 0) - motionAtEpoch;
    }

    public static Resonance? Find(in MeanElements epoch, in MeanElements zonalRates, in MeanElements tidalRates, double gmst) =>
        epoch switch
        {
            { MeanMotion: > 0.0034906585 and < 0.0052359877 } => new(1, epoch, zonalRates, tidalRates, gmst),
            { MeanMotion: >= 0.00826 and <= 0.00924, Eccentricity: >= 0.5 } => new(2, epoch, zonalRates, tidalRates, gmst),
            _ => null,
        };

    public void Apply(ref MeanElements mean, double minutes)
    {
        var (longitude, motion, reached) = (longitudeAtEpoch, motionAtEpoch, 0.0);
        while (Math.Abs(minutes - reached) >= StepMinutes)
        {
            var step = Math.CopySign(StepMinutes, minutes);
            (longitude, motion) = Advance(longitude, motion, reached, step);
            reached += step;
        }

        (longitude, motion) = Advance(longitude, motion, reached, minutes - reached);
        mean.Anomaly = longitude - Longitude(mean with { Anomaly = 0 }, gmstAtEpoch + (EarthRadiansPerMinute * minutes));
        mean.SemiMajorAxis = Wgs72.SemiMajorAxis(motion);
    }

    /// <summary>The angle that stands nearly still in resonance. Being linear, it also turns rates into its own rate.</summary>
    private double Longitude(in MeanElements mean, double gmst) =>
        mean.Anomaly + (perigeeWeight * mean.Perigee) + (orbitsPerDay * (mean.Node - gmst));

    /// <summary>One second-order Taylor step.</summary>
    private (double Longitude, double Motion) Advance(double longitude, double motion, double minutes, double step)
    {
        var perigee = perigeeAtEpoch + (perigeeRate * minutes);
        var (pull, pullPerRadian) = (0.0, 0.0);
        foreach (var term in terms)
        {
            var (sin, cos) = Math.SinCos((term.Perigees * perigee) + (term.Longitudes * longitude) - term.Phase);
            pull += term.Amplitude * sin;
            pullPerRadian += term.Amplitude * term.Longitudes * cos;
        }

        var longitudeRate = motion + longitudeDrift;
        return (
            longitude + (step * (longitudeRate + (pull * step / 2))),
            motion + (step * (pull + (pullPerRadian * longitudeRate * step / 2))));
    }
}
