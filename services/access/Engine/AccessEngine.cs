using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>Finds when each satellite of a mission can use each site, and when it is in shadow. Safe to share between threads.</summary>
public sealed class AccessEngine
{
    /// <summary>Changes whenever the same input could give other windows.</summary>
    public const int Version = 2;

    private readonly Horizon horizon;
    private readonly Sky sky;
    private readonly SiteSet targets, stations;

    public AccessEngine(Mission mission)
    {
        horizon = mission.Horizon;
        sky = new(horizon);
        targets = new(mission.Targets, sky);
        stations = new(mission.Stations, sky);
    }

    /// <summary>A hash of everything in the mission, apart from its satellites, that windows depend on.</summary>
    public static byte[] SitesFingerprint(Mission mission) => Fingerprints.OfSites(mission);

    /// <summary>A hash of everything about a satellite that its windows depend on.</summary>
    public static byte[] SatelliteFingerprint(Satellite satellite) => Fingerprints.OfSatellite(satellite);

    public SatelliteWindows Find(Satellite satellite)
    {
        var found = FindAlong(satellite, TrackSampler.Sample(Propagators.For(satellite, horizon.Start), horizon.DurationSeconds));
        return satellite.Power is null ? found : found with { Eclipses = Shadow.WithHoles(found.Eclipses, found.Track) };
    }

    /// <summary>What version 1 found, for the audit of its runs: it followed an ephemeris only up to its first break.</summary>
    public SatelliteWindows FindAsVersion1(Satellite satellite)
    {
        var orbit = Propagators.For(satellite, horizon.Start);
        var seconds = horizon.DurationSeconds;
        return FindAlong(satellite, TrackSampler.SampleUntilBreak(orbit, orbit.FirstSeconds(from: 0), seconds, seconds));
    }

    /// <summary>
    /// The same result as <see cref="Find"/>, given the windows that this satellite, with the same fingerprint, had in an
    /// earlier mission with the same horizon. Only new and changed sites are searched.
    /// </summary>
    public SatelliteWindows Update(Satellite satellite, SatelliteWindows earlier, Mission earlierMission)
    {
        if (earlierMission.Horizon != horizon)
        {
            throw new ArgumentException("Windows carry over only within one horizon.", nameof(earlierMission));
        }

        var arcs = Arc.EarthFixed(earlier.Track, sky);
        return earlier with
        {
            Targets = targets.ChangeFrom(earlierMission.Targets).Apply(satellite, earlier.Track, arcs, earlier.Targets),
            Stations = stations.ChangeFrom(earlierMission.Stations).Apply(satellite, earlier.Track, arcs, earlier.Stations),
        };
    }

    private SatelliteWindows FindAlong(Satellite satellite, SampledTrack track)
    {
        var arcs = Arc.EarthFixed(track, sky);
        return new(
            satellite.Id,
            track,
            targets.FindWindows(satellite, track, arcs),
            stations.FindWindows(satellite, track, arcs),
            satellite.Power is null ? [] : Shadow.FindEclipses(track, sky),
            [.. OrbitWarnings.For(satellite, horizon, track)]);
    }
}
