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
                var site = activity.Type == ActivityType.Image ? $"target '{activity.Target}'" : $"station '{activity.Station}'";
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

/// <summary>An order is imaged at most once, across the fleet. The past may have served another order under the same id.</summary>
internal sealed class OnceRule() : Rule("once")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var firsts = new Dictionary<string, Activity>();
        return fleet.Activities.Where(fleet.ServesPresentOrder).OrderByDescending(image => image.IsSettled)
            .Where(image => !firsts.TryAdd(image.Site.Id, image.Activity) && !image.IsSettled)
            .Select(image => Broken(image.Activity, $"it repeats {firsts[image.Site.Id].Describe()}"));
    }
}

internal sealed class AllowedSatelliteRule() : ActivityCheck("satellite")
{
    protected override string? Fault(Mission mission, FlownActivity activity) =>
        activity.Site.Satellites?.Contains(activity.Satellite.Id) == false ? "the site does not list this satellite" : null;
}
