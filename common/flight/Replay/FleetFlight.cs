using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>A whole schedule, replayed. Activities that name an unknown satellite or site are not flown.</summary>
public sealed class FleetFlight
{
    private FleetFlight(Mission mission, IReadOnlyList<Activity> activities)
    {
        Mission = mission;
        Scheduled = activities;
        Sites = new(mission);
        var bySatellite = activities.ToLookup(activity => activity.Satellite);
        Satellites = [.. mission.Satellites.Select(satellite => new SatelliteFlight(mission, Sites, satellite, bySatellite[satellite.Id]))];
        Activities = [.. Satellites.SelectMany(flight => flight.Activities).OrderBy(flown => flown.Activity, StartOrder.Instance)];
    }

    public Mission Mission { get; }

    /// <summary>In the mission's order.</summary>
    public IReadOnlyList<SatelliteFlight> Satellites { get; }

    /// <summary>Of all satellites, in time order.</summary>
    public IReadOnlyList<FlownActivity> Activities { get; }

    /// <summary>The activities as given, flown or not.</summary>
    internal IReadOnlyList<Activity> Scheduled { get; }

    internal SiteDirectory Sites { get; }

    public static FleetFlight Replay(Mission mission, IReadOnlyList<Activity> activities) => new(mission, activities);
}
