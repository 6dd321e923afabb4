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
        var frozenUntil = request.FrozenUntil ?? request.Mission.Horizon.Start;
        var settled = request.Basis?.Settled ?? [];
        Settings = request.Settings;
        Mission = WithAntennasTaken(request.Mission, request.Bookings, settled.Where(activity => activity.Start >= frozenUntil));
        Cores = new() { MaxDegreeOfParallelism = Settings.Threads > 0 ? Settings.Threads : Environment.ProcessorCount };
        Sites = new(Mission);
        var previous = request.Basis is { Record: not null } basis
            ? basis.Open
            : [.. (request.Previous?.Activities ?? []).Where(activity => activity.Start >= Mission.Horizon.Start)];
        var superseded = (request.Basis?.Superseded ?? []).ToHashSet();
        List<Activity> served = [.. settled.Where(activity => !superseded.Contains(activity.Id))];
        var finished = served.Select(activity => activity.Target).OfType<string>().ToHashSet();
        var frozen = previous.Where(activity => activity.Start < frozenUntil).ToLookup(activity => activity.Satellite);
        Planned = previous.Where(activity => activity.Start >= frozenUntil).ToLookup(activity => activity.Satellite);

        var fleet = Mission.Satellites.Select((satellite, n) =>
        {
            var craft = new Spacecraft(Mission, satellite, request.Graphs[n], Settings, request.Basis?.Satellites[n]);
            var blackouts = new Blackouts(Mission, satellite);
            RefuseIfIdlingDrains(craft);
            var past = new PastReplay(Mission, Sites, craft, request.Graphs[n], blackouts)
                .Run(frozen[satellite.Id], Mission.Horizon.SecondsTo(frozenUntil), finished);
            return (Craft: craft, Blackouts: blackouts, Past: past);
        }).ToArray();
        var kept = fleet.SelectMany(member => member.Past.Kept).ToList();
        Frozen = [.. settled, .. kept];
        EarlyContacts = [.. Frozen.Where(activity => activity.Type == ActivityType.Downlink && activity.Start < frozenUntil)];
        FrozenObjective = fleet.Sum(member => member.Past.Objective);
        Tasks = new(Mission, Sites.Targets, [.. served, .. kept]);
        Antennas = new(Mission, EarlyContacts);
        var networks = new Network[fleet.Length];
        Parallel.For(0, fleet.Length, Cores, n =>
            networks[n] = new NetworkBuilder(this, fleet[n].Craft, request.Graphs[n], fleet[n].Blackouts, fleet[n].Past).Build(n));
        Networks = networks;
    }

    public Mission Mission { get; }
    public SolverSettings Settings { get; }
    public ParallelOptions Cores { get; }
    public SiteIndex Sites { get; }

    /// <summary>What the plan holds whatever the search finds: the settled past, and what stands of the freeze.</summary>
    public IReadOnlyList<Activity> Frozen { get; }

    /// <summary>Of those, the contacts that start before any new one can.</summary>
    public IReadOnlyList<Activity> EarlyContacts { get; }
    public double FrozenObjective { get; }

    /// <summary>By satellite id, the previous schedule's activities that may still change.</summary>
    public ILookup<string, Activity> Planned { get; }
    public TaskTable Tasks { get; }
    public AntennaPools Antennas { get; }
    public IReadOnlyList<Network> Networks { get; }

    public long NodeCount => Networks.Sum(network => (long)network.Nodes.Length);

    public bool RewardsStability => Planned.Count > 0 && Mission.Planning.StabilityWeight > 0;

    /// <summary>To the search, an antenna that a later contact holds for good is as if it were out of service.</summary>
    private static Mission WithAntennasTaken(Mission mission, IEnumerable<AntennaBooking> bookings, IEnumerable<Activity> committed)
    {
        var booked = bookings.ToLookup(booking => booking.Station);
        var contacts = committed.Where(activity => activity.Type == ActivityType.Downlink).ToLookup(contact => contact.Station);
        IEnumerable<Outage> Taken(Station station) => contacts[station.Id]
            .Select(contact => new AntennaBooking(station.Id, contact.Antenna ?? 1, contact.Start, contact.End, station.SetupSeconds))
            .Concat(booked[station.Id])
            .Select(booking => booking.AsOutage(station.SetupSeconds));

        return booked.Count + contacts.Count == 0
            ? mission
            : mission with { Stations = [.. mission.Stations.Select(each => each with { Outages = [.. each.Outages, .. Taken(each)] })] };
    }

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
