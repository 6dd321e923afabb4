using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>Finds the site that an activity names.</summary>
internal sealed class SiteDirectory(Mission mission)
{
    private readonly Dictionary<string, Target> targets = mission.Targets.ToDictionary(target => target.Id);
    private readonly Dictionary<string, Station> stations = mission.Stations.ToDictionary(station => station.Id);

    public Site? Of(Activity activity) => activity switch
    {
        { Type: ActivityType.Image, Target: { } id } => targets.GetValueOrDefault(id),
        { Type: ActivityType.Downlink, Station: { } id } => stations.GetValueOrDefault(id),
        _ => null,
    };
}
