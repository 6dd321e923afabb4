using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>A whole schedule, replayed. Activities that name an unknown satellite or site are not flown.</summary>
public sealed class FleetFlight
{
    private FleetFlight(Mission mission, IReadOnlyList<Activity> activities, FlightRecord? record, IReadOnlyList<SuspendedPin> suspended)
    {
        // Only the mission can say that time has passed. A schedule that claims more is judged in full.
        Record = record?.Clock <= mission.Clock ? record : null;
        SuspendedPins = suspended;
        Mission = mission;
        Scheduled = activities;
        Sites = new(mission);
        var bySatellite = activities.ToLookup(activity => activity.Satellite);
        var records = (Record?.Satellites ?? []).ToLookup(each => each.Satellite);
        Satellites = [.. mission.Satellites.Select(satellite => new SatelliteFlight(
            mission, Sites, satellite, bySatellite[satellite.Id], records[satellite.Id].FirstOrDefault(), Record?.Clock))];
        Activities = [.. Satellites.SelectMany(flight => flight.Activities).OrderBy(flown => flown.Activity, StartOrder.Instance)];
    }

    public Mission Mission { get; }

    /// <summary>In the mission's order.</summary>
    public IReadOnlyList<SatelliteFlight> Satellites { get; }

    /// <summary>Of all satellites, in time order.</summary>
    public IReadOnlyList<FlownActivity> Activities { get; }

    /// <summary>Null for a first plan, of which nothing has been flown.</summary>
    public FlightRecord? Record { get; }

    internal IReadOnlyList<SuspendedPin> SuspendedPins { get; }

    /// <summary>The activities as given, flown or not.</summary>
    internal IReadOnlyList<Activity> Scheduled { get; }

    internal SiteDirectory Sites { get; }

    /// <summary>Whether it is an image of the order that the mission now has under that id.</summary>
    public bool ServesPresentOrder(FlownActivity flown) =>
        flown.Site is Target imaged && Sites.Of(flown.Activity) is Target order && order.IsSameOrderAs(imaged);

    /// <summary>Replays the activities as a plan of which nothing has been flown.</summary>
    public static FleetFlight Replay(Mission mission, IReadOnlyList<Activity> activities) => new(mission, activities, null, []);

    /// <summary>Replays the past as the schedule's record has it, and the rest by the mission as it is now.</summary>
    public static FleetFlight Of(Mission mission, Schedule schedule) =>
        new(mission, schedule.Activities, schedule.Record, schedule.FrozenUntil is null ? [] : schedule.SuspendedPins ?? []);
}
