using Orbitflow.Contracts;

namespace Orbitflow.Flight.Rules;

internal sealed class KnownNamesRule() : Rule("unknown-name")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var satellites = fleet.Mission.Satellites.Select(satellite => satellite.Id).ToHashSet();
        foreach (var activity in fleet.Scheduled)
        {
            if (!satellites.Contains(activity.Satellite))
            {
                yield return Broken(activity, $"the mission has no satellite '{activity.Satellite}'");
            }

            if (fleet.Sites.Of(activity) is null)
            {
                var site = activity.Type switch
                {
                    ActivityType.Image => $"target '{activity.Target}'",
                    ActivityType.Task => $"task '{activity.Task}'",
                    _ => $"station '{activity.Station}'",
                };
                yield return Broken(activity, $"the mission has no {site}");
            }
        }
    }
}

internal sealed class DistinctIdsRule() : Rule("duplicate-id")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var owners = new Dictionary<string, Activity>();
        return fleet.Scheduled
            .Where(activity => !owners.TryAdd(activity.Id, activity))
            .Select(activity => Broken(activity, $"the id '{activity.Id}' already belongs to {owners[activity.Id].Describe()}"));
    }
}

internal sealed class AllowedSatelliteRule() : ActivityCheck("satellite")
{
    protected override string? Fault(Mission mission, FlownActivity activity) =>
        activity.Site.Satellites?.Contains(activity.Satellite.Id) == false ? "the site does not list this satellite" : null;
}
