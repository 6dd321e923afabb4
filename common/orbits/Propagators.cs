using Orbitflow.Contracts;
using Orbitflow.Orbits.Sgp4;

namespace Orbitflow.Orbits;

public static class Propagators
{
    /// <summary>The propagator for whichever kind of orbit the satellite has, counting seconds from <paramref name="origin"/>.</summary>
    public static IPropagator For(Satellite satellite, DateTimeOffset origin) => satellite switch
    {
        { Kepler: { } kepler } => new KeplerPropagator(kepler, origin),
        { Ephemeris: { } ephemeris } => new EphemerisPropagator(ephemeris, origin),
        _ => new Sgp4Propagator(
            ElementSet.Of(satellite) ?? throw new ArgumentException($"Satellite {satellite.Id} has no orbit.", nameof(satellite)), origin),
    };
}
