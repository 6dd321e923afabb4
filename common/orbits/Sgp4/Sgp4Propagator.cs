namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// SGP4 and SDP4: the theory of Spacetrack Report No. 3 (Hoots and Roehrich, 1980), with the corrections in
/// "Revisiting Spacetrack Report #3" (Vallado, Crawford, Hujsak and Kelso, 2006).
/// </summary>
internal sealed class Sgp4Propagator : IPropagator
{
    /// <summary>Drag may take the eccentricity a little below zero; it is then raised to the least that the theory can divide by.</summary>
    public const double LowestEccentricity = -0.001, EccentricityFloor = 1e-6;

    private const double DeepSpacePeriodMinutes = 225;

    private readonly double originSinceEpochSeconds;
    private readonly MeanElements epoch, rates;
    private readonly Drag drag;
    private readonly Osculation osculation;
    private readonly DeepSpace? deepSpace;

    public Sgp4Propagator(ElementSet set, DateTimeOffset origin)
    {
        originSinceEpochSeconds = (origin - set.Epoch).TotalSeconds;
        epoch = MeanElements.AtEpoch(set);
        rates = epoch.ZonalRates();
        deepSpace = Math.Tau / epoch.MeanMotion >= DeepSpacePeriodMinutes ? new(set.Epoch, epoch, rates) : null;
        drag = new(epoch, set.BStar, deepSpace is not null);
        osculation = new(epoch.Inclination);
    }

    public int Sample(double startSeconds, double stepSeconds, Span<Vec3> positionsKm, Span<Vec3> velocitiesKmPerSec) => deepSpace is null
        ? new Sgp4Lanes(epoch, rates, drag, osculation)
            .Sample((originSinceEpochSeconds + startSeconds) / 60, stepSeconds / 60, positionsKm, velocitiesKmPerSec)
        : IPropagator.SampleOneByOne(this, startSeconds, stepSeconds, positionsKm, velocitiesKmPerSec);

    public bool TryStateAt(double seconds, out OrbitState state)
    {
        state = default;
        var minutes = (originSinceEpochSeconds + seconds) / 60;
        var mean = epoch.Drifted(rates, minutes);

        // Resonance derives the anomaly from the node, so the node's drag must come first.
        mean.Node += drag.NodeT2 * minutes * minutes;
        deepSpace?.AddDrift(ref mean, minutes);
        if (!drag.TryApply(ref mean, minutes) || mean.Eccentricity is not (>= LowestEccentricity and < 1))
        {
            return false;
        }

        mean.Eccentricity = Math.Max(mean.Eccentricity, EccentricityFloor);
        if (deepSpace is null)
        {
            return osculation.TryState(mean, out state);
        }

        deepSpace.AddPeriodics(ref mean, minutes);
        return mean.Eccentricity is >= 0 and <= 1 && new Osculation(mean.Inclination).TryState(mean, out state);
    }
}
