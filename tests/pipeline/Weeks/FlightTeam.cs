namespace Orbitflow.Tests;

/// <summary>Customers, operators and bad luck: draws what happens next in a simulated week.</summary>
internal sealed class FlightTeam(Random random, World world, Post post, Ground ground)
{
    public const double HorizonHours = 10;

    /// <summary>A simulated satellite looks this far ahead for outages, so none may be drawn to begin sooner.</summary>
    private static readonly TimeSpan Notice = TimeSpan.FromMinutes(5);

    private readonly WeekDraw draw = new(random);
    private readonly List<CloudEvent> withdrawable = [];
    private int lastName;

    /// <summary>Every order placed, by id.</summary>
    public Dictionary<string, Target> Orders { get; } = [];

    public HashSet<string> Cancelled { get; } = [];

    private Mission Mission => ground.Newest.Mission;

    private IReadOnlyList<Activity> Planned => ground.Newest.Schedule.Activities;

    /// <summary>The next replan comes minutes or hours later, most often in an activity or just before one.</summary>
    public DateTimeOffset NextMoment(DateTimeOffset now) =>
        draw.Chance(20) ? MomentIn(now.AddSeconds(5), now.AddMinutes(15)) : MomentIn(now.AddMinutes(30), now.AddMinutes(330));

    /// <summary>Orders always come on time, and so keep the mission's clock at the true time.</summary>
    public void PlaceOrders(DateTimeOffset now)
    {
        List<Target> orders = [.. Enumerable.Range(0, 8).Select(_ => draw.Order($"order-{++lastName}", now))];
        orders.ForEach(order => Orders.Add(order.Id, order));
        post.Tell(EventTypes.TargetsAdded, new TargetList(orders), now, promptly: true);
    }

    /// <summary>Some rolls are early, and some land in the middle of an activity.</summary>
    public void RollIfDue(DateTimeOffset now)
    {
        if (Mission.Horizon.End < now.AddHours(HorizonHours - 4))
        {
            var start = random.Next(3) == 0 ? now.AddHours(1) : now;
            post.Tell(EventTypes.HorizonMoved, new Horizon(start, start.AddHours(HorizonHours)), now, promptly: true);
        }
    }

    /// <summary>Decides on one thing that happens between two moments.</summary>
    public void Act(DateTimeOffset now, DateTimeOffset next)
    {
        if (next <= now + Notice)
        {
            return;
        }

        var time = draw.Chance(30) ? next : MomentIn(now + Notice, next);
        var busy = Planned.FirstOrDefault(activity => activity.Start <= time && time < activity.End);
        List<Satellite> satellites = [.. Mission.Satellites.Where(each => each.RemovedAt is null)];
        List<Station> stations = [.. Mission.Stations.Where(each => each.RemovedAt is null)];
        var satellite = satellites.Find(each => each.Id == busy?.Satellite) ?? draw.Pick<Satellite>(satellites);
        var station = stations.Find(each => each.Id == busy?.Station) ?? draw.Pick<Station>(stations);
        var span = new Outage(time, time.AddSeconds(draw.Chance(30) ? random.Next(20, 300) : random.Next(600, 12_000)));
        var saidAt = draw.Chance(20) ? now.AddSeconds(1) : time;
        switch (random.Next(18))
        {
            case 0 or 1:
                world.BreakStation(station.Id, span, saidAt);
                break;
            case 2:
                world.BreakSatellite(satellite.Id, span, saidAt);
                break;
            case 3:
                world.BreakSatellite(satellite.Id, span, time, new(time, draw.Chance(40) ? true : null));
                break;
            case 4:
                var fresher = satellite.Kepler with { TrueAnomalyDeg = satellite.Kepler.TrueAnomalyDeg + 0.01 };
                post.Tell(EventTypes.OrbitUpdated, new OrbitUpdate(satellite.Id, Kepler: fresher), time);
                break;
            case 5:
                var ban = new ActivityRule { Station = station.Id, Satellite = satellite.Id, End = span.End };
                withdrawable.Add(post.Tell(EventTypes.ActivityForbidden, ban, time));
                break;
            case 6 when Mission.Pinned.Concat(Mission.Forbidden).LastOrDefault() is { } rule:
                post.Tell(EventTypes.ActivityReleased, rule, time, promptly: true);
                break;
            case 7 when withdrawable.LastOrDefault(word => word.Time > now.AddHours(-8)) is { } mistake:
                withdrawable.Clear();
                post.Tell(EventTypes.EventWithdrawn, new EventIdentity(mistake.Source, mistake.Id), time);
                break;
            case 8:
                ChangeSatellites(time);
                break;
            case 9:
                ChangeStations(time);
                break;
            case 10:
                post.Tell(EventTypes.CloudsUpdated, OrderBook.Clouds(random, time), time);
                break;
            case 11 or 12 or 13:
                ChangeOrders(time, next);
                break;
            case 14 when station.Booking is not null:
                post.Tell(EventTypes.OffersUpdated, new OfferList(station.Id, draw.Offers(time)), time);
                break;
            case 16 or 17:
                _ = Mission.Tasks?.FirstOrDefault(task => task.CancelledAt is null && task.End > next) is { } wanted && draw.Chance(30)
                    ? post.Tell(EventTypes.TasksCancelled, new RemovedIds([wanted.Id]), time, promptly: true)
                    : post.Tell(EventTypes.TasksAdded, new TaskList([draw.Task($"task-{++lastName}", time)]), time);
                break;
            case 15:
                var zone = Mission.Zones is [var old, ..] && draw.Chance(50) ? old : null;
                _ = zone is null
                    ? post.Tell(EventTypes.ZonesAdded, new ZoneList([draw.Zone($"zone-{++lastName}")]), time)
                    : post.Tell(EventTypes.ZonesRemoved, new RemovedIds([zone.Id]), time, promptly: true);
                break;
        }
    }

    /// <summary>What is said from the state of this very moment: telemetry, and now and then the whole mission anew.</summary>
    public void Report(DateTimeOffset now)
    {
        var satellite = draw.Pick<Satellite>([.. Mission.Satellites.Where(each => each.RemovedAt is null)]);
        if (draw.Chance(15) && ground[satellite.Id].IsIdle(now))
        {
            var megabytes = Math.Clamp(ground[satellite.Id].Recorder.Megabytes, 0, satellite.MemoryMegabytes);
            post.Tell(EventTypes.SatelliteReported, new SatelliteReport(satellite.Id, megabytes), now);
        }
        else if (draw.Chance(10) && satellite.Power is { } power)
        {
            var low = new SatelliteReport(satellite.Id, BatteryWattHours: power.MinWattHours * (0.5 + random.NextDouble()));
            post.Tell(EventTypes.SatelliteReported, low, now, promptly: true);
        }

        if (draw.Chance(25) && post.IsEmpty)
        {
            post.Tell(EventTypes.MissionSubmitted, Mission, now, promptly: true);
        }
    }

    private static bool IsGuest(string satellite) => satellite.StartsWith("guest", StringComparison.Ordinal);

    private DateTimeOffset MomentIn(DateTimeOffset from, DateTimeOffset until)
    {
        List<Activity> inside = [.. Planned.Where(activity => activity.Start.AddMinutes(-2) > from && activity.End < until)];
        if (inside.Count > 0 && draw.Chance(80) && draw.Pick<Activity>(inside) is var chosen)
        {
            (from, until) = draw.Chance(70) ? (chosen.Start, chosen.End) : (chosen.Start.AddMinutes(-2), chosen.Start);
        }

        return from.AddSeconds(random.Next((int)(until - from).TotalSeconds + 1));
    }

    /// <summary>Cancels or pins an image that is to come, or pins an order for tomorrow.</summary>
    private void ChangeOrders(DateTimeOffset time, DateTimeOffset next)
    {
        List<Activity> coming = [.. Planned.Where(activity => activity.Target is not null && activity.Start >= next)];
        var image = coming.Count == 0 ? null : draw.Chance(50) ? coming[0] : draw.Pick<Activity>(coming);
        var order = Orders.GetValueOrDefault(image?.Target ?? "");
        switch (random.Next(7))
        {
            case 6 when ground.Fleet.SelectMany(craft => craft.Flown).Select(each => each.Activity)
                .LastOrDefault(flown => flown.Target is not null && Planned.Any(each => each.Id == flown.Id)) is { } cloudy:
                post.Tell(EventTypes.ImageRejected, new ImageRejection(cloudy.Id, "cloud"), time, promptly: true);
                break;
            case 5 when order is not null:
                post.Tell(EventTypes.TargetsChanged, new { targets = new[] { new { id = order.Id, score = random.Next(1, 20) } } }, time);
                break;
            case 0 or 1 when order is not null:
                Cancelled.Add(order.Id);
                post.Tell(EventTypes.TargetsCancelled, new TargetIds([order.Id]), time, promptly: true);
                break;
            case 2 or 3 when order is { Area: null }:
                var satellite = draw.Chance(50) && !IsGuest(image.Satellite) ? image.Satellite : null;
                var pin = new ActivityRule { Target = order.Id, Satellite = satellite };
                post.Tell(EventTypes.ActivityPinned, pin, time, promptly: true);
                break;
            case 4:
                var later = Tiny.Target($"order-{++lastName}", random) with { Start = time.AddHours(20), End = time.AddHours(36) };
                Orders.Add(later.Id, later);
                post.Tell(EventTypes.TargetsAdded, new TargetList([later]), time, promptly: true);
                post.Tell(EventTypes.ActivityPinned, new ActivityRule { Target = later.Id }, time);
                break;
        }
    }

    private void ChangeSatellites(DateTimeOffset time)
    {
        if (Mission.Satellites.FirstOrDefault(each => each.RemovedAt is null && IsGuest(each.Id)) is { } guest)
        {
            post.Tell(EventTypes.SatellitesRemoved, new RemovedIds([guest.Id]), time, promptly: true);
            return;
        }

        post.Tell(EventTypes.SatellitesAdded, new SatelliteEntries([draw.Satellite($"guest-{++lastName}", plane: 3)]), time);
    }

    private void ChangeStations(DateTimeOffset time)
    {
        if (Mission.Stations.FirstOrDefault(
            each => each.RemovedAt is null && each.Id.StartsWith("leased", StringComparison.Ordinal)) is { } leased)
        {
            post.Tell(EventTypes.StationsRemoved, new RemovedIds([leased.Id]), time, promptly: true);
            return;
        }

        var built = Tiny.Mission().Stations[1] with { Id = $"leased-{++lastName}", Lat = 68, Lon = -134, Uplink = draw.Chance(50) };
        post.Tell(EventTypes.StationsAdded, new StationEntries([built]), time);
    }
}
