using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>One satellite, and all that its network is made from.</summary>
internal sealed record FleetMember(Spacecraft Craft, SatelliteGraph Graph, Blackouts Blackouts, ImageTerms Terms, StartingPoint Past);

/// <summary>What stands of one satellite's frozen activities, and the state in which they leave it.</summary>
internal sealed record ReplayedFreeze(StartingPoint Start, IReadOnlyList<Activity> Kept, IReadOnlyList<FrozenLoss> Losses);

internal delegate ReplayedFreeze FreezeReplay(
    Mission mission, RequestTable requests, Spacecraft craft, SatelliteGraph graph, ImageTerms terms, IEnumerable<Activity> frozen,
    double untilSeconds);

/// <summary>The model that both solvers work on: a network for each satellite, coupled by requests and antennas.</summary>
internal sealed class Problem
{
    private ImageIndex? images;

    /// <param name="request">What to plan.</param>
    /// <param name="replayFreeze">For a satellite whose freeze the request leaves to the solver.</param>
    /// <param name="abandoned">The half-taken stereo sets and the required tasks that cannot be done, and are given up.</param>
    /// <param name="stride">Above 1, the networks keep only every so many steps. Such a problem gives plans, and proves nothing.</param>
    /// <param name="discounts">For the search in which orders that can wait count for less.</param>
    public Problem(
        SolveRequest request, FreezeReplay replayFreeze, IReadOnlySet<int>? abandoned = null, int stride = 1,
        WaitingDiscounts? discounts = null)
    {
        var frozenUntil = request.FrozenUntil ?? request.Mission.Horizon.Start;
        var settled = request.Basis?.Settled ?? [];
        Settings = request.Settings;
        Mission = WithAntennasTaken(request.Mission, request.Bookings, settled, frozenUntil);
        Cores = new() { MaxDegreeOfParallelism = Settings.Threads > 0 ? Settings.Threads : Environment.ProcessorCount };
        Stride = stride;
        Zones = new(Mission);

        var previous = request.Basis is { Record: not null } basis
            ? basis.Open
            : [.. (request.Previous?.Activities ?? []).Where(activity => activity.Start >= Mission.Horizon.Start)];
        Planned = previous.Where(activity => activity.Start >= frozenUntil).ToLookup(activity => activity.Satellite);
        RecordedIds =
            (request.Basis?.Record?.Satellites ?? []).SelectMany(record => record.Commands).Select(each => each.Activity.Id).ToHashSet();
        DroppedIds =
            (request.Basis?.Losses ?? []).Where(loss => loss.Outcome == LossOutcome.Dropped).Select(loss => loss.Activity.Id).ToHashSet();
        var forecast = new Forecast(Mission);
        Requests = new(Mission, forecast, request.Basis, abandoned ?? new HashSet<int>(), discounts);
        var frozen = previous.Where(activity => activity.Start < frozenUntil).ToLookup(activity => activity.Satellite);
        static (Agility Agility, double RestDegPerSec) TurningOf(Satellite satellite) =>
            (Agility.Of(satellite), satellite.Attitude is null ? 0 : BodyTable.FastestRestDegPerSec);
        var slews = Mission.Satellites.Select(TurningOf).Distinct()
            .ToDictionary(turning => turning, turning => new SlewTable(turning.Agility, turning.RestDegPerSec));
        List<ReplayedFreeze> replays = [];
        FleetMember[] fleet = [.. Mission.Satellites.Select((satellite, n) =>
        {
            var craft = new Spacecraft(Mission, satellite, request.Graphs[n], Settings, request.Basis?.Satellites[n])
            {
                Slews = slews[TurningOf(satellite)],
            };
            RefuseIfIdlingDrains(craft);
            var blackouts = new Blackouts(Mission, satellite);
            var terms = new ImageTerms(Mission, satellite, forecast);
            if (craft.Settled is { FreeSeconds: not null } || (craft.Settled is null && request.FrozenUntil is null))
            {
                var start = StartingPoint.Of(Mission, craft, request.Graphs[n], Requests);
                return new FleetMember(craft, request.Graphs[n], blackouts, terms, start);
            }

            var untilSeconds = Mission.Horizon.SecondsTo(frozenUntil);
            replays.Add(replayFreeze(Mission, Requests, craft, request.Graphs[n], terms, frozen[satellite.Id], untilSeconds));
            return new FleetMember(craft, request.Graphs[n], blackouts, terms, replays[^1].Start);
        })];

        var kept = replays.SelectMany(replay => replay.Kept).ToList();
        FrozenLosses = [.. replays.SelectMany(replay => replay.Losses)];
        Frozen = [.. settled, .. kept];
        EarlyContacts = [.. Frozen.Where(activity => activity.Type == ActivityType.Downlink && activity.Start < frozenUntil)];
        Bookings = new(Mission, Frozen, request.Basis?.Bookings ?? request.Previous?.Bookings ?? []);
        Budget = new(Mission, Frozen, Bookings, request.Basis?.EarlierPrices);
        FrozenObjective = fleet.Sum(member => member.Past.Objective) + Requests.EarnedSoFar - (Budget.Weight * Budget.FixedCost);
        Promises = new(Mission, Requests, request.Basis?.Guarantees ?? request.Previous?.Guarantees ?? []);
        Pins = new(Mission, Requests, [.. settled.ExceptBy(request.Basis?.Superseded ?? [], activity => activity.Id), .. kept], Promises);
        Antennas = new(Mission, EarlyContacts, Bookings);
        Quotas = new(Mission, Requests, Frozen);
        var networks = new Network[fleet.Length];
        using var drafts = new ThreadLocal<DraftNodes>(() => new());
        Parallel.For(0, fleet.Length, Cores, n => networks[n] = new NetworkBuilder(this, fleet[n], stride).Build(n, drafts.Value!));
        Networks = networks;
        NodeCount = networks.Sum(network => (long)network.Nodes.Length);
        BodyNodeCount = networks.Sum(network => (long)network.BodyNodeCount);
        images = Requests.Stereo.Count > 0 ? new(networks, Requests.Count) : null;
        Parallel.ForEach(Requests.Stereo, Cores, stereo => stereo.LinkViews(networks, Images.Of(stereo.Index)));
    }

    public Mission Mission { get; }
    public SolverSettings Settings { get; }
    public ParallelOptions Cores { get; }
    public int Stride { get; }

    /// <summary>What the plan holds whatever the search finds: the settled past, and what stands of the freeze.</summary>
    public IReadOnlyList<Activity> Frozen { get; }

    /// <summary>The frozen contacts that start before any new one can.</summary>
    public IReadOnlyList<Activity> EarlyContacts { get; }

    /// <summary>The frozen activities that no longer stand. It is empty unless the request left the freeze to the solver.</summary>
    public IReadOnlyList<FrozenLoss> FrozenLosses { get; }

    public double FrozenObjective { get; }

    /// <summary>Indexed by satellite id, the previous schedule's activities that may still change.</summary>
    public ILookup<string, Activity> Planned { get; }

    /// <summary>
    /// The ids of the flight record's commands, lost ones too. A late report may name them, so no new activity may take one.
    /// </summary>
    public IReadOnlySet<string> RecordedIds { get; }

    /// <summary>The ids of activities that the schedule will list as dropped. One that is planned again gets a new id.</summary>
    public IReadOnlySet<string> DroppedIds { get; }

    public RequestTable Requests { get; }
    public PinTable Pins { get; }
    public PromiseTable Promises { get; }
    public ZoneMap Zones { get; }
    public AntennaPools Antennas { get; }

    public BookingTable Bookings { get; }

    public Budget Budget { get; }
    public QuotaTable Quotas { get; }

    public IReadOnlyList<Network> Networks { get; }
    public long NodeCount { get; }

    /// <inheritdoc cref="Network.BodyNodeCount"/>
    public long BodyNodeCount { get; }

    /// <summary>Whether only single images and antennas tie the satellites together. The exact methods know no other shared rule.</summary>
    public bool SharesOnlySingleImages => Pins.Count + Quotas.Count + Requests.Stereo.Count + Requests.Areas.Count == 0;

    public ImageIndex Images => LazyInitializer.EnsureInitialized(ref images, () => new(Networks, Requests.Count));

    /// <summary>
    /// Whether the search gains by something that the objective lacks: a plan that stays as it was, or a task done early.
    /// </summary>
    public bool RewardsStability => (Planned.Count > 0 && Mission.Planning.StabilityWeight > 0) || Requests.Tasks.Any(task => task.MayWait);

    public ref readonly Node this[NodeRef node] => ref Networks[node.Satellite].Nodes[node.Node];

    public float StabilityBonus(double score) => (float)(Mission.Planning.StabilityWeight * Math.Max(0, score));

    /// <summary>
    /// What the search gains by keeping a booking or a request. Changing one must gain a share of all that is at stake in it: its price,
    /// its data, and the images in that data.
    /// </summary>
    public float CommitmentBonus(double price, double megabytes, ContactWindow window) => StabilityBonus(
        Requests.TypicalScore + (Budget.Weight * price) + (megabytes * (window.ScorePerMegabyte + Requests.TypicalScorePerMegabyte)));

    /// <summary>The step that falls on a moment of the horizon, or <see cref="Node.None"/>.</summary>
    public int StepOf(DateTimeOffset? moment) =>
        moment is { } at && at >= Mission.Horizon.Start && at <= Mission.Horizon.End
            ? PlanningGrid.Of(Mission).StepAt(Mission.Horizon.SecondsTo(at)) ?? Node.None
            : Node.None;

    /// <summary>
    /// Adds the times in which an antenna is booked by another mission, or held for a fixed contact and the booking around it.
    /// </summary>
    private static Mission WithAntennasTaken(
        Mission mission, IEnumerable<AntennaBooking> bookings, IEnumerable<Activity> settled, DateTimeOffset frozenUntil)
    {
        var booked = bookings.ToLookup(booking => booking.Station);
        var contacts = settled.Where(activity => activity.Type == ActivityType.Downlink).ToLookup(contact => contact.Station);
        IEnumerable<AntennaBooking> Held(Station station) =>
            from contact in contacts[station.Id]
            let around = station.BookingOf(contact)
            where contact.Start >= frozenUntil || around?.End > frozenUntil
            select new AntennaBooking(
                station.Id, contact.Antenna ?? 1, around?.Start ?? contact.Start, around?.End ?? contact.End, station.SetupSeconds);
        IEnumerable<Outage> Taken(Station station) =>
            Held(station).Select(held => held.AsOutage(station.SetupSeconds) with { Kind = Unavailability.Held })
                .Concat(booked[station.Id].Select(other => other.AsOutage(station.SetupSeconds) with { Kind = Unavailability.Booked }));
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
