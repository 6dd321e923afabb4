using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>Finds the site that an activity names.</summary>
internal sealed class SiteDirectory(Mission mission)
{
    private readonly Dictionary<string, Target> targets = mission.Targets.ToDictionary(target => target.Id);
    private readonly Dictionary<string, Station> stations = mission.Stations.ToDictionary(station => station.Id);

    public CloudCover Clouds { get; } = new(mission.Clouds);

    /// <summary>As it was when the command was given, and with the size that an image was reported to have.</summary>
    public Site? Of(CommandedActivity command) => (command.Target ?? command.Station ?? Of(command.Activity)) switch
    {
        Target { Area: null } target when command.Megabytes is { } stored => target with { SizeMegabytes = stored },
        var site => site,
    };

    public Site? Of(Activity activity) => activity switch
    {
        { Type: ActivityType.Image, Target: { } id } => targets.GetValueOrDefault(id),
        { Type: ActivityType.Downlink, Station: { } id } => stations.GetValueOrDefault(id),
        _ => null,
    };
}
