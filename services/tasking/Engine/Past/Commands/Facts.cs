using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>What the events have said by the clock, arranged for judging commands.</summary>
internal sealed class Facts(MissionInputs inputs, DateTimeOffset clock, PlanInForce? published)
{
    public const int FirstRulesWithCalls = 3;

    private readonly HashSet<ActivitySlot> failed = [.. inputs.Mission.Failed.Select(ActivitySlot.Of)];
    private readonly HashSet<ActivitySlot> failedUploads = [.. (inputs.Mission.FailedUploads ?? []).Select(ActivitySlot.Of)];
    private readonly HashSet<ActivitySlot> rejected = [.. (inputs.Mission.Rejected ?? []).Select(each => ActivitySlot.Of(each.Image))];
    private readonly ILookup<string, Activity> reported = (inputs.Mission.Reported ?? []).ToLookup(activity => activity.Id);
    private readonly Dictionary<string, Station> stations = inputs.Mission.Stations.ToDictionary(station => station.Id);
    private readonly Dictionary<string, Target> orders = inputs.Mission.Targets.ToDictionary(target => target.Id);
    private readonly Dictionary<string, SatelliteTask> tasks = (inputs.Mission.Tasks ?? []).ToDictionary(task => task.Id);

    public MissionInputs Inputs => inputs;

    public Mission Mission => inputs.Mission;

    public bool HasRolled => inputs.HasRolled;

    public DateTimeOffset Clock => clock;

    public Grants Grants { get; } = new(clock, published?.Schedule.Bookings ?? []);

    public DateTimeOffset FrozenUntil { get; } = clock.AddSeconds(inputs.Mission.Planning.FreezeSeconds);

    public bool HasFailed(Activity activity) => failed.Contains(ActivitySlot.Of(activity));

    public bool IsRejected(Activity image) => rejected.Contains(ActivitySlot.Of(image));

    public bool UploadFailedIn(Activity contact) => failedUploads.Contains(ActivitySlot.Of(contact));

    /// <summary>A report of a whole contact does not apply to the rest of it that the record's opening has left.</summary>
    public Activity? ReportOf(Activity activity) => reported[activity.Id].FirstOrDefault(report => report.Start >= activity.Start);

    public Station? StationOf(Activity contact) => stations.GetValueOrDefault(contact.Station ?? "");

    /// <summary>The order that an image of this site serves, if the inputs still have it.</summary>
    public Target? PresentOrder(Site? site) =>
        site is Target imaged && orders.GetValueOrDefault(imaged.Id) is { } order && order.IsSameOrderAs(imaged) ? order : null;

    /// <summary>The same for a task, even if it has been cancelled.</summary>
    public SatelliteTask? PresentTask(SatelliteTask? done) =>
        done is not null && tasks.GetValueOrDefault(done.Id) is { } task && TaskPeriod.AreSame(task, done) ? task : null;

    /// <summary>A command's site as the inputs now have it. Null if they no longer ask for it.</summary>
    public Site? PresentSite(Command command) => command.Activity.Type switch
    {
        ActivityType.Image => PresentOrder(command.Site),
        ActivityType.Task => PresentTask((command.Site as TaskSite)?.Task) is { CancelledAt: null } task ? new TaskSite(task) : null,
        _ => StationOf(command.Activity),
    };

    /// <summary>Those that have happened by the clock.</summary>
    public IEnumerable<SafeMode> SafeModesOf(Satellite satellite) => (satellite.SafeModes ?? []).Where(fall => fall.Time <= clock);

    /// <summary>When the first of these outages that an activity runs into begins. An antenna that is held for it is no outage.</summary>
    public DateTimeOffset? FirstOutageIn(Activity activity, IReadOnlyList<Outage> outages)
    {
        var horizon = Mission.Horizon;
        var (start, end) = (horizon.SecondsTo(activity.Start), horizon.SecondsTo(activity.End));
        return outages
            .Where(outage => (outage.Antenna ?? activity.Antenna) == activity.Antenna && outage.Start != outage.End)
            .Where(outage => outage.Kind != Unavailability.Held)
            .Where(outage => Period.Of(horizon, outage.Start, outage.End).Meets(start, end, slackSeconds: 2e-6))
            .Min(outage => (DateTimeOffset?)outage.Start);
    }

    /// <summary>Whether a contact could bring its satellite a new plan, were the satellite to hear it.</summary>
    public bool CanCarry(Activity contact, Satellite satellite) => CanCarry(contact, satellite, StationOf(contact));

    /// <summary>Whether it could, once its provider has confirmed it.</summary>
    public bool CanCarryOnceBooked(Activity contact, Satellite satellite) =>
        StationOf(contact) is { } station && CanCarry(contact, satellite, station with { Booking = null });

    private bool CanCarry(Activity contact, Satellite satellite, Station? station) =>
        satellite.Uplink is { } uplink && contact.Start >= FrozenUntil && contact.End <= Mission.Horizon.End
        && contact.CanCarry(uplink, station) && !UploadFailedIn(contact) && FirstOutageIn(contact, satellite.Outages) is null;
}
