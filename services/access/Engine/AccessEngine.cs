using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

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
        var change = targets.ChangeFrom(earlierMission.Targets);
        return WithTargets(earlier, satellite, (viewer, mode) => change.Apply(viewer, earlier.Track, arcs, earlier.TargetsIn(mode))) with
        {
            Stations = stations.ChangeFrom(earlierMission.Stations)
                .Apply(Viewer.OfContacts(satellite), earlier.Track, arcs, earlier.Stations),
        };
    }

    private static SatelliteWindows WithTargets(SatelliteWindows windows, Satellite satellite, Func<Viewer, int, AccessWindow[]> find)
    {
        AccessWindow[][] byMode = [.. ModeView.NamesOf(satellite).Select((name, mode) => find(Viewer.OfImages(satellite, name), mode))];
        return satellite.Modes is null ? windows with { Targets = byMode[0] }
            : windows with { Targets = WindowList.Joined(byMode), TargetsByMode = byMode };
    }

    private SatelliteWindows FindAlong(Satellite satellite, SampledTrack track)
    {
        var arcs = Arc.EarthFixed(track, sky);
        var found = new SatelliteWindows(
            satellite.Id,
            track,
            Targets: [],
            stations.FindWindows(Viewer.OfContacts(satellite), track, arcs),
            satellite.Power is null ? [] : Shadow.FindEclipses(track, sky),
            [.. OrbitWarnings.For(satellite, horizon, track)]);
        return WithTargets(found, satellite, (viewer, _) => targets.FindWindows(viewer, track, arcs));
    }
}
