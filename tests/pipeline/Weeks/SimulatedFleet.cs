using Orbitflow.Flight;

namespace Orbitflow.Tests;

/// <summary>
/// Satellites that fly only what reached them, in a world whose outages and failures Orbitflow may not yet know of.
/// It shares no logic with the flight record.
/// </summary>
internal sealed class SimulatedFleet(World world)
{
    private readonly Dictionary<string, Craft> fleet = [];
    private readonly Dictionary<string, Sent> waitingAtStation = [];
    private Sent ground;

    /// <summary>What really happened, in the order in which each satellite did it.</summary>
    public List<Flown> Flown { get; } = [];

    /// <summary>Images that found the recorder full, with the moment at which their plan was made.</summary>
    public List<(Activity Image, DateTimeOffset PlannedAt)> Overflows { get; } = [];

    public int UploadsHeard { get; private set; }

    public int UploadsLost { get; private set; }

    /// <summary>The end of what has been flown, which may reach past the present.</summary>
    public DateTimeOffset? FlownUntil => fleet.Values.Max(craft => craft.BusyUntil);

    public double MemoryOf(string satellite) => fleet[satellite].MemoryMegabytes;

    public bool IsIdle(string satellite, DateTimeOffset now) => fleet.TryGetValue(satellite, out var craft) && !(craft.Last?.End >= now);

    /// <summary>The ground has a new schedule. A satellite with an uplink does not, until a contact carries it.</summary>
    public void Publish(Mission mission, Schedule schedule, DateTimeOffset now)
    {
        ground = new(mission, schedule, now);
        foreach (var withdrawn in waitingAtStation.Where(upload => upload.Value.Find(upload.Key).Start >= schedule.FrozenUntil).ToList())
        {
            waitingAtStation.Remove(withdrawn.Key);
        }

        foreach (var uplink in (schedule.Uplinks ?? []).Where(uplink => uplink.Contact is not null))
        {
            waitingAtStation[uplink.Contact] = ground;
        }

        foreach (var satellite in mission.Satellites.Where(each => each.RemovedAt is null))
        {
            fleet.TryAdd(satellite.Id, new(satellite.Id));
            if (satellite.Uplink is null || schedule.FrozenUntil is null)
            {
                // An activity that is settling as the horizon moves on has begun, and the new schedule leaves it out.
                var isRolled = mission.Horizon.Start > Tiny.Start;
                var begunBy = isRolled ? mission.Horizon.Start.AddSeconds(satellite.SettleSeconds) : now;
                fleet[satellite.Id].Hear(ground, begunBy > now ? begunBy : now);
            }
        }
    }

    public void FlyUntil(DateTimeOffset until)
    {
        foreach (var satellite in ground.Mission.Satellites.Where(each => each.RemovedAt is null))
        {
            var craft = fleet[satellite.Id];
            while (Next(craft) is { } command && command.Activity.Start < until)
            {
                craft.OnBoard.Remove(command);
                Fly(craft, satellite, command);
            }
        }
    }

    /// <summary>With nothing left on board a satellite listens, and so takes a contact that brings it a plan.</summary>
    private Command Next(Craft craft) => craft.OnBoard.FirstOrDefault() ?? waitingAtStation
        .Select(upload => new Command(upload.Value.Find(upload.Key), upload.Value))
        .Where(call => call.Activity.Satellite == craft.Id && !(call.Activity.Start < craft.BusyUntil))
        .MinBy(call => call.Activity.Start);

    private void Fly(Craft craft, Satellite satellite, Command command)
    {
        var activity = command.Activity;
        craft.BusyUntil = activity.End;
        var canStart = !world.Fails(activity) && HasTurned(craft, satellite, command);
        var workedUntil = canStart ? world.WorksUntil(activity) : activity.Start;
        if (activity.Type == ActivityType.Downlink)
        {
            Contact(craft, satellite, command, workedUntil);
        }
        else if (canStart && !world.IsDownDuring(activity))
        {
            Image(craft, satellite, command);
        }
    }

    private void Image(Craft craft, Satellite satellite, Command command)
    {
        var order = command.From.Mission.Targets.Single(target => target.Id == command.Activity.Target);
        if (craft.MemoryMegabytes + order.SizeMegabytes > satellite.MemoryMegabytes + Slack.Megabytes)
        {
            Overflows.Add((command.Activity, command.From.At));
            world.Tell(EventTypes.ActivityFailed, new ActivityFailure(command.Activity.Id), command.Activity.End);
            return;
        }

        craft.MemoryMegabytes += order.SizeMegabytes;
        Record(craft, command.Activity, order);
        if (ground.Find(command.Activity.Id) is null)
        {
            // The ground had given it up, and learns otherwise from the data.
            world.Tell(EventTypes.ActivityReported, new ActivityReport(command.Activity.Id), command.Activity.End);
        }
    }

    private void Contact(Craft craft, Satellite satellite, Command command, DateTimeOffset workedUntil)
    {
        // A station tracks only what the ground's schedule has.
        var contact = ground.Find(command.Activity.Id);
        workedUntil = contact is null ? command.Activity.Start : new[] { workedUntil, contact.End }.Min();
        var seconds = (workedUntil - command.Activity.Start).TotalSeconds;
        if (waitingAtStation.Remove(command.Activity.Id, out var upload))
        {
            var isHeard = seconds >= satellite.Uplink.Seconds;
            UploadsHeard += isHeard ? 1 : 0;
            UploadsLost += isHeard ? 0 : 1;
            if (isHeard)
            {
                craft.Hear(upload, command.Activity.Start.AddSeconds(satellite.Uplink.Seconds));
            }
        }

        var station = command.From.Mission.Stations.Single(each => each.Id == command.Activity.Station);
        if (seconds < station.MinContactSeconds)
        {
            return;
        }

        // The station reports an amount that Orbitflow could not work out for itself.
        var most = Math.Min(craft.MemoryMegabytes, satellite.DownlinkMbps / 8 * seconds);
        var (sent, expected) = (Math.Min(command.Activity.Megabytes.Value, most), Math.Min(contact.Megabytes.Value, most));
        sent /= workedUntil == command.Activity.End && world.Fades(contact) ? 2 : 1;
        if (sent != expected)
        {
            world.Tell(EventTypes.ActivityReported, new ActivityReport(contact.Id, sent), contact.End);
        }

        craft.MemoryMegabytes -= sent;
        Record(craft, contact with { End = workedUntil, Megabytes = sent }, station);
    }

    private bool HasTurned(Craft craft, Satellite satellite, Command command)
    {
        if (world.BackInService(craft.Id, command.Activity.Start) is not { } back || command.Activity.Start > back.AddMinutes(5))
        {
            return true;
        }

        var flown = Flown.Where(each => each.Activity == craft.Last).ToList();
        var sites = flown.Select(each => each.Site).Concat(command.From.Mission.Targets).Concat(command.From.Mission.Stations);
        var alone = command.From.Mission with
        {
            Targets = [.. sites.OfType<Target>().DistinctBy(site => site.Id)],
            Stations = [.. sites.OfType<Station>().DistinctBy(site => site.Id)],
        };
        var turn =
            SatelliteFlight.Replay(alone, satellite with { Power = null }, [.. flown.Select(each => each.Activity), command.Activity]);
        return turn.Activities[^1].Slew.FitsIn((command.Activity.Start - back).TotalSeconds, satellite);
    }

    private void Record(Craft craft, Activity activity, Site site)
    {
        craft.Last = activity with { DeliveredAt = null };
        Flown.Add(new(craft.Last, site));
    }

    /// <summary>A schedule as the ground had it.</summary>
    private sealed record Sent(Mission Mission, Schedule Schedule, DateTimeOffset At)
    {
        public Activity Find(string id) => Schedule.Activities.Concat(BegunAtRoll).FirstOrDefault(activity => activity.Id == id);

        private IEnumerable<Activity> BegunAtRoll => (Schedule.Record?.Satellites ?? []).SelectMany(record => record.Settled())
            .Select(command => command.AsFlown())
            .Where(activity => activity.Start == Mission.Horizon.Start);
    }

    private sealed record Command(Activity Activity, Sent From);

    private sealed class Craft(string id)
    {
        public string Id => id;

        public List<Command> OnBoard { get; } = [];

        public double MemoryMegabytes { get; set; }

        public Activity Last { get; set; }

        public DateTimeOffset? BusyUntil { get; set; }

        public void Hear(Sent plan, DateTimeOffset from)
        {
            OnBoard.RemoveAll(command => command.Activity.Start >= from);
            var own = plan.Schedule.Activities.Where(activity => activity.Satellite == id && activity.Start >= from);
            OnBoard.AddRange(own.Select(activity => new Command(activity, plan)));
        }
    }
}

internal sealed record Flown(Activity Activity, Site Site);
