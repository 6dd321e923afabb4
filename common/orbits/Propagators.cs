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

    /// <summary>The propagator for a station that <see cref="Station.IsRelay"/>.</summary>
    public static IPropagator ForRelay(Station relay, DateTimeOffset origin) => For(AsSatellite(relay), origin);

    /// <summary>A relay's name and orbit, for code that takes a satellite's.</summary>
    public static Satellite AsSatellite(Station relay) => new()
    {
        Id = relay.Id,
        Tle = relay.Tle,
        Omm = relay.Omm,
        Kepler = relay.Kepler,
        MaxSlewDegPerSec = 0,
        MemoryMegabytes = 0,
        DownlinkMbps = 0,
    };

    /// <summary>The stretches of the horizon, in seconds from its start, that the satellite's ephemeris does not cover.</summary>
    public static IReadOnlyList<(double StartSeconds, double EndSeconds)> HolesIn(Satellite satellite, Horizon horizon)
    {
        var spans = For(satellite, horizon.Start).SpansWithin(horizon.DurationSeconds);
        var starts = spans.Select(span => span.EndSeconds).Prepend(0);
        var ends = spans.Select(span => span.StartSeconds).Append(horizon.DurationSeconds);
        return [.. starts.Zip(ends).Where(hole => hole.Second > hole.First)];
    }
}
