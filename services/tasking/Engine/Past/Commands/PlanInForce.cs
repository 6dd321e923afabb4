using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>The published schedule, and the mission that it was made for.</summary>
internal sealed class PlanInForce(Mission mission, Schedule schedule)
{
    private readonly ILookup<string, Activity> activities = schedule.Activities.ToLookup(activity => activity.Satellite);
    private readonly ILookup<string, SatelliteRecord> records = (schedule.Record?.Satellites ?? []).ToLookup(record => record.Satellite);
    private readonly Dictionary<string, Satellite> satellites = mission.Satellites.ToDictionary(satellite => satellite.Id);
    private readonly ILookup<string, UplinkContact> uplinks = (schedule.Uplinks ?? []).ToLookup(uplink => uplink.Satellite);
    private readonly RecordedSites sites = new(mission);

    public Mission Mission => mission;

    public Schedule Schedule => schedule;

    public IEnumerable<Activity> ActivitiesOf(string satellite) => activities[satellite];

    public Satellite? SatelliteWith(string id) => satellites.GetValueOrDefault(id);

    public UplinkContact? UplinkOf(string satellite) => uplinks[satellite].FirstOrDefault();

    /// <summary>Its guarantees that bind the next plan. An order that was refused is tried again once its window has changed.</summary>
    public List<Guarantee>? GuaranteesStandingIn(Mission next) => schedule.Guarantees is not { } guarantees ? null :
    [
        .. from guarantee in guarantees
           join before in mission.Targets on guarantee.Target equals before.Id
           join order in next.Targets on guarantee.Target equals order.Id
           where order.IsSameOrderAs(before)
               && (guarantee.State != GuaranteeState.Refused || (order.Start, order.End) == (before.Start, before.End))
           select guarantee,
    ];

    public SatelliteRecord? RecordOf(string satellite) => records[satellite].FirstOrDefault();

    /// <summary>
    /// The pins that were kept before the horizon. Each has left the mission, and a late report of a failure can bring it back.
    /// </summary>
    public IEnumerable<ActivityRule> KeptBefore(IEnumerable<ActivityRule> pins)
    {
        var behind = records.SelectMany(own => own).SelectMany(record => record.Commands)
            .Where(command => command.Lost is null && command.Activity.Start < mission.Horizon.Start)
            .ToLookup(command => (command.Activity.Target, command.Activity.Station), command => command.Activity);
        return pins.Where(pin => behind[(pin.Target, pin.Station)].Any(activity => activity.Keeps(pin)));
    }

    public CommandedActivity WithSite(CommandedActivity command) => sites.Fill(command);
}

/// <summary>A stored record leaves out each site that its mission still has unchanged. This puts them in, and takes them out.</summary>
internal sealed class RecordedSites(Mission mission)
{
    private readonly Dictionary<string, Target> targets = mission.Targets.ToDictionary(target => target.Id, Snapshots.Of);
    private readonly Dictionary<string, Station> stations = mission.Stations.ToDictionary(station => station.Id, Snapshots.Of);
    private readonly Dictionary<string, SatelliteTask> tasks = (mission.Tasks ?? []).ToDictionary(task => task.Id, Snapshots.Of);

    public CommandedActivity Fill(CommandedActivity command) => command.Activity.Target is { } target
        ? command with { Target = command.Target ?? targets.GetValueOrDefault(target) }
        : command.Activity.Task is { } task ? command with { Task = command.Task ?? tasks.GetValueOrDefault(task) }
        : command with { Station = command.Station ?? stations.GetValueOrDefault(command.Activity.Station ?? "") };

    public SatelliteRecord Strip(SatelliteRecord record) => record with { Commands = [.. record.Commands.Select(Strip)] };

    private CommandedActivity Strip(CommandedActivity command) => command with
    {
        Target = command.Target is { } target && target == targets.GetValueOrDefault(target.Id) ? null : command.Target,
        Task = command.Task is { } task && task == tasks.GetValueOrDefault(task.Id) ? null : command.Task,
        Station = command.Station is { } station && Snapshots.AreAlike(Snapshots.Of(station), stations.GetValueOrDefault(station.Id))
            ? null
            : command.Station,
    };
}
