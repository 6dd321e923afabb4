using Orbitflow.Flight;
using Orbitflow.Orders;
using Orbitflow.Publisher;

namespace Orbitflow.Tests;

/// <summary>The stations and the control room. They track what the newest schedule has, and send up what its uploads hold.</summary>
internal sealed class Ground(World world)
{
    private readonly Dictionary<string, Craft> fleet = [];

    public Issued Newest { get; private set; }

    public IReadOnlyCollection<Craft> Fleet => fleet.Values;

    public Craft this[string satellite] => fleet.GetValueOrDefault(satellite);

    public void Publish(Mission mission, Schedule schedule, IReadOnlyList<SatelliteUpload> uploads, DateTimeOffset now)
    {
        Newest = new(mission, schedule, now);
        var underWay = FlownDays.UnderWay(mission, schedule);
        foreach (var flight in FleetFlight.Of(mission, schedule).Satellites.Where(each => each.Satellite.RemovedAt is null))
        {
            var satellite = flight.Satellite;
            fleet.TryAdd(satellite.Id, new(satellite, world, this));
            var craft = fleet[satellite.Id];
            if (satellite.Uplink is null || schedule.FrozenUntil is null)
            {
                // The turn to an activity that is under way at a roll has been made.
                var commands = flight.WithUnderWay(underWay).SelectMany(flown => SatelliteCommands.Of(flown, heardAt: null)
                    .Where(command => command.Command != CommandKind.Slew || !underWay[satellite.Id].Contains(flown)));
                craft.HearAtOnce([.. commands.OrderBy(command => command.Time)], Newest);
            }

            craft.Await(uploads.SingleOrDefault(upload => upload.Satellite == satellite.Id), Newest);
        }
    }

    public void FlyUntil(DateTimeOffset until)
    {
        foreach (var craft in fleet.Values)
        {
            if (!Newest.Mission.Satellites.Any(each => each.Id == craft.Id && each.RemovedAt is null))
            {
                craft.Retire();
            }

            craft.FlyUntil(until);
        }
    }
}

/// <summary>A schedule as the ground had it from one moment on.</summary>
internal sealed record Issued(Mission Mission, Schedule Schedule, DateTimeOffset At)
{
    private IEnumerable<CommandedActivity> Recorded => (Schedule.Record?.Satellites ?? []).SelectMany(record => record.Commands);

    /// <summary>The whole of an activity that it expects to be flown, also if that began before its horizon.</summary>
    public Activity Find(string id) => Settled(id)?.AsFlown() ?? Schedule.Activities.FirstOrDefault(activity => activity.Id == id);

    public Site SiteOf(Activity activity) => activity.Task is not null
        ? new TaskSite(Settled(activity.Id)?.Task ?? Mission.Tasks.Single(task => task.Id == activity.Task))
        : (Site)Settled(activity.Id)?.Target ?? (Site)Settled(activity.Id)?.Station
        ?? (Site)Mission.Targets.FirstOrDefault(target => target.Id == activity.Target)
        ?? Mission.Stations.Single(station => station.Id == activity.Station);

    public bool ExpectsNoChargeFor(string id) =>
        Recorded.Any(command => command.Activity.Id == id && command.LossReason == LossReason.NoBattery);

    private CommandedActivity Settled(string id) =>
        (Schedule.Record?.Satellites ?? []).SelectMany(Commands.Settled).FirstOrDefault(command => command.Activity.Id == id);
}
