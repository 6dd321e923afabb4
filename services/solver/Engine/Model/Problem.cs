using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>Where each id stands in the mission's lists.</summary>
internal sealed class SiteIndex(Mission mission)
{
    public Dictionary<string, int> Targets { get; } = mission.Targets.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
    public Dictionary<string, int> Stations { get; } = mission.Stations.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
}

/// <summary>The model that both solvers work on: a network for each satellite, coupled by tasks and antennas.</summary>
internal sealed class Problem
{
    public Problem(SolveRequest request)
    {
        (Mission, Settings) = (request.Mission, request.Settings);
        Cores = new() { MaxDegreeOfParallelism = Settings.Threads > 0 ? Settings.Threads : Environment.ProcessorCount };
        Sites = new(Mission);
        var frozenUntil = request.FrozenUntil ?? Mission.Horizon.Start;
        var previous = (request.Previous?.Activities ?? []).Where(activity => activity.Start >= Mission.Horizon.Start).ToList();
        var frozen = previous.Where(activity => activity.Start < frozenUntil).ToLookup(activity => activity.Satellite);
        Planned = previous.Where(activity => activity.Start >= frozenUntil).ToLookup(activity => activity.Satellite);

        var fleet = Mission.Satellites.Select((satellite, n) =>
        {
            var (craft, blackouts) = (new Spacecraft(Mission, satellite, request.Graphs[n], Settings), new Blackouts(Mission, satellite));
            RefuseIfIdlingDrains(craft);
            var past = new PastReplay(Mission, Sites, craft, request.Graphs[n], blackouts)
                .Run(frozen[satellite.Id], Mission.Horizon.SecondsTo(frozenUntil));
            return (Craft: craft, Blackouts: blackouts, Past: past);
        }).ToArray();
        Frozen = [.. fleet.SelectMany(member => member.Past.Kept)];
        FrozenObjective = fleet.Sum(member => member.Past.Objective);
        Tasks = new(Mission, Sites.Targets, Frozen);
        Antennas = new(Mission, Frozen);
        var networks = new Network[fleet.Length];
        Parallel.For(0, fleet.Length, Cores, n =>
            networks[n] = new NetworkBuilder(this, fleet[n].Craft, request.Graphs[n], fleet[n].Blackouts, fleet[n].Past).Build(n));
        Networks = networks;
    }

    public Mission Mission { get; }
    public SolverSettings Settings { get; }
    public ParallelOptions Cores { get; }
    public SiteIndex Sites { get; }
    public IReadOnlyList<Activity> Frozen { get; }
    public double FrozenObjective { get; }

    /// <summary>By satellite id, the previous schedule's activities that may still change.</summary>
    public ILookup<string, Activity> Planned { get; }
    public TaskTable Tasks { get; }
    public AntennaPools Antennas { get; }
    public IReadOnlyList<Network> Networks { get; }

    public long NodeCount => Networks.Sum(network => (long)network.Nodes.Length);

    public bool RewardsStability => Planned.Count > 0 && Mission.Planning.StabilityWeight > 0;

    private void RefuseIfIdlingDrains(Spacecraft craft)
    {
        if (craft.Spec.Reports.All(report => report.BatteryWattHours is null) && craft.ExactBattery?.IdleFailureSeconds() is { } seconds)
        {
            throw new MissionRefusedException(
                $"Satellite {craft.Spec.Id}: even with nothing to do, its battery is under minWattHours "
                + $"({craft.ExactBattery.Power.MinWattHours}) by {OrbitflowJson.FormatTime(Mission.Horizon.At(Math.Floor(seconds)))}. "
                + "Check the figures in its power.");
        }
    }
}
