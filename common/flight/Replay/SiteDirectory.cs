using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>Finds the site that an activity names.</summary>
internal sealed class SiteDirectory(Mission mission)
{
    private readonly Dictionary<string, Target> targets = mission.Targets.ToDictionary(target => target.Id);
    private readonly Dictionary<string, Station> stations = mission.Stations.ToDictionary(station => station.Id);
    private readonly Dictionary<string, TaskSite> tasks = (mission.Tasks ?? []).ToDictionary(task => task.Id, task => new TaskSite(task));

    public CloudCover Clouds { get; } = new(mission.Clouds);

    /// <summary>As it was when the command was given.</summary>
    public Site? Of(CommandedActivity command) =>
        command.Task is { } task ? new TaskSite(task) : command.Target ?? command.Station ?? Of(command.Activity);

    public Site? Of(Activity activity) => activity switch
    {
        { Type: ActivityType.Image, Target: { } id } => targets.GetValueOrDefault(id),
        { Type: ActivityType.Downlink, Station: { } id } => stations.GetValueOrDefault(id),
        { Type: ActivityType.Task, Task: { } id } => tasks.GetValueOrDefault(id),
        _ => null,
    };
}
