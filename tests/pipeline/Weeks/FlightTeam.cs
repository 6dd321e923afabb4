namespace Orbitflow.Tests;

/// <summary>Customers, operators and bad luck: draws what happens next in a simulated week.</summary>
internal sealed class FlightTeam(Random random, World world, SimulatedFleet fleet)
{
    public const double HorizonHours = 10;

    private readonly List<CloudEvent> withdrawable = [];
    private int lastName;

    /// <summary>Every order placed, by id.</summary>
    public Dictionary<string, Target> Orders { get; } = [];

    public HashSet<string> Cancelled { get; } = [];

    /// <summary>Orders always come on time, and so keep the mission's clock at the true time.</summary>
    public void PlaceOrders(DateTimeOffset now)
    {
        List<Target> orders =
            [.. Enumerable.Range(0, 12).Select(_ => Tiny.Target($"order-{++lastName}", random) with { End = now.AddHours(16) })];
        orders.ForEach(order => Orders.Add(order.Id, order));
        world.Tell(EventTypes.TargetsAdded, new TargetList(orders), now, promptly: true);
    }

    /// <summary>Some rolls are early, and some land in the middle of an activity.</summary>
    public void RollIfDue(Mission mission, DateTimeOffset now)
    {
        if (mission.Horizon.End < now.AddHours(HorizonHours - 4))
        {
            var start = random.Next(3) == 0 ? now.AddHours(1) : now;
            world.Tell(EventTypes.HorizonMoved, new Horizon(start, start.AddHours(HorizonHours)), now, promptly: true);
        }
    }

    /// <summary>Decides on one thing that happens between two moments.</summary>
    public void Act(Mission mission, Schedule schedule, DateTimeOffset now, DateTimeOffset next)
    {
        var time = now.AddMinutes(random.Next(1, (int)(next - now).TotalMinutes));
        var satellite = Pick([.. mission.Satellites.Where(each => each.RemovedAt is null)]);
        var station = Pick([.. mission.Stations.Where(each => each.RemovedAt is null)]);
        var coming =
            schedule.Activities.LastOrDefault(activity => activity.Target is not null && activity.Start > next.AddHours(1))?.Target;
        time = fleet.FlownUntil > time ? fleet.FlownUntil.Value : time;
        var outageEnd = time.AddMinutes(random.Next(10, 200));
        switch (random.Next(12))
        {
            case 0 or 1:
                world.Break(station.Id, isStation: true, time, outageEnd);
                break;
            case 2:
                world.Break(satellite.Id, isStation: false, time, outageEnd);
                break;
            case 3 when coming is not null:
                Cancelled.Add(coming);
                world.Tell(EventTypes.TargetsCancelled, new TargetIds([coming]), time, promptly: true);
                break;
            case 4:
                var fresher = satellite.Kepler with { TrueAnomalyDeg = satellite.Kepler.TrueAnomalyDeg + 0.01 };
                world.Tell(EventTypes.OrbitUpdated, new OrbitUpdate(satellite.Id, Kepler: fresher), time);
                break;
            case 5 when coming is not null:
                world.Tell(EventTypes.ActivityPinned, new ActivityRule { Target = coming }, time, promptly: true);
                break;
            case 6:
                var ban = new ActivityRule { Station = station.Id, Satellite = satellite.Id, End = outageEnd };
                withdrawable.Add(world.Tell(EventTypes.ActivityForbidden, ban, time));
                break;
            case 7 when mission.Pinned.Concat(mission.Forbidden).LastOrDefault() is { } rule:
                world.Tell(EventTypes.ActivityReleased, rule, time, promptly: true);
                break;
            case 8 when withdrawable.LastOrDefault(word => word.Time > now.AddHours(-8)) is { } mistake:
                withdrawable.Clear();
                world.Tell(EventTypes.EventWithdrawn, new EventIdentity(mistake.Source, mistake.Id), time);
                break;
            case 9:
                ChangeSatellites(mission, time);
                break;
            case 10:
                ChangeStations(mission, time);
                break;
        }
    }

    /// <summary>What is said from the state of this very moment: telemetry, and now and then the whole mission anew.</summary>
    public void Report(Mission mission, DateTimeOffset now)
    {
        var satellite = mission.Satellites[0];
        if (random.Next(6) == 0 && fleet.IsIdle(satellite.Id, now))
        {
            var megabytes = Math.Clamp(fleet.MemoryOf(satellite.Id), 0, satellite.MemoryMegabytes);
            world.Tell(EventTypes.SatelliteReported, new SatelliteReport(satellite.Id, megabytes), now);
        }

        if (random.Next(4) == 0 && !world.HasPost)
        {
            world.Tell(EventTypes.MissionSubmitted, mission, now, promptly: true);
        }
    }

    private void ChangeSatellites(Mission mission, DateTimeOffset time)
    {
        if (mission.Satellites.Skip(2).FirstOrDefault(each => each.RemovedAt is null) is { } guest)
        {
            world.Tell(EventTypes.SatellitesRemoved, new RemovedIds([guest.Id]), time, promptly: true);
            return;
        }

        var launched = Tiny.Mission(satellites: 3).Satellites[2] with { Id = $"guest-{++lastName}", Uplink = new(60) };
        world.Tell(EventTypes.SatellitesAdded, new SatelliteEntries([launched]), time);
    }

    private void ChangeStations(Mission mission, DateTimeOffset time)
    {
        if (mission.Stations.Skip(2).FirstOrDefault(each => each.RemovedAt is null) is { } leased)
        {
            world.Tell(EventTypes.StationsRemoved, new RemovedIds([leased.Id]), time, promptly: true);
            return;
        }

        var built = Tiny.Mission().Stations[1] with { Id = $"leased-{++lastName}", Lat = 68, Lon = -134, Uplink = random.Next(2) == 0 };
        world.Tell(EventTypes.StationsAdded, new StationEntries([built]), time);
    }

    private T Pick<T>(T[] entries) => entries[random.Next(entries.Length)];
}
