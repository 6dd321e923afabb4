using Orbitflow.Contracts;
using Orbitflow.Flight.Rules;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>A whole schedule, replayed. Activities that name an unknown satellite or site are not flown.</summary>
public sealed class FleetFlight
{
    private FleetFlight(
        Mission mission, IReadOnlyList<Activity> activities, Schedule? schedule, IReadOnlyDictionary<string, double>? relisted = null)
    {
        // Only the mission can say that time has passed. A schedule that claims more is judged in full.
        Record = schedule?.Record?.Clock <= mission.Clock ? schedule!.Record : null;
        var frozenUntil = schedule?.FrozenUntil <= mission.Clock?.AddSeconds(mission.Planning.FreezeSeconds) ? schedule!.FrozenUntil : null;
        SuspendedPins =
            [.. (schedule?.SuspendedPins ?? []).Where(each => schedule!.FrozenUntil is not null || each.Pin.IsForLater(mission))];
        Uplinks = schedule?.Rules >= CommandingRule.FirstEdition && Record is not null ? schedule.Uplinks ?? [] : [];
        SuspendedTasks = schedule?.SuspendedTasks ?? [];
        Guarantees = schedule?.Guarantees ?? [];
        IsWholeSchedule = schedule is not null;
        Bookings = schedule?.Bookings ?? [];
        Mission = mission;
        Scheduled = activities;
        Sites = new(mission);
        var bySatellite = activities.ToLookup(activity => activity.Satellite);
        var records = (Record?.Satellites ?? []).ToLookup(each => each.Satellite);
        KnownPast PastOf(Satellite satellite)
        {
            var record = records[satellite.Id].FirstOrDefault();
            return new(record, Record?.Clock, new[] { frozenUntil, record?.FrozenUntil }.Max()) { Relisted = relisted };
        }

        Satellites = SideBySide.Map(
            mission.Satellites,
            activities.Count,
            satellite => new SatelliteFlight(mission, Sites, satellite, bySatellite[satellite.Id], PastOf(satellite)));
        Activities = [.. Satellites.SelectMany(flight => flight.Activities).OrderBy(flown => flown.Activity, StartOrder.Instance)];
    }

    public Mission Mission { get; }

    /// <summary>In the mission's order.</summary>
    public IReadOnlyList<SatelliteFlight> Satellites { get; }

    /// <summary>Of all satellites, in time order.</summary>
    public IReadOnlyList<FlownActivity> Activities { get; }

    /// <summary>Null for a first plan, of which nothing has been flown.</summary>
    public FlightRecord? Record { get; }

    /// <summary>What has come of each period of a stereo order or an area that has an image.</summary>
    public IReadOnlyList<OrderPeriod> Orders => field ??= OrderPeriod.AllOf(Activities, Sites.Of, Sites.Clouds, Mission.Horizon);

    /// <summary>
    /// False for bare activities, as when a caller tries a change to a schedule. Their file lists are not held against them.
    /// </summary>
    internal bool IsWholeSchedule { get; }

    internal IReadOnlyList<SuspendedPin> SuspendedPins { get; }

    internal IReadOnlyList<SuspendedTask> SuspendedTasks { get; }

    internal IReadOnlyList<Guarantee> Guarantees { get; }

    /// <summary>How each satellite is said to hear of the schedule. Empty if that is older than the rules on commanding.</summary>
    internal IReadOnlyList<UplinkContact> Uplinks { get; }

    /// <summary>The activities as given, flown or not.</summary>
    internal IReadOnlyList<Activity> Scheduled { get; }

    internal SiteDirectory Sites { get; }

    /// <summary>The requests and bookings that the schedule lists.</summary>
    internal IReadOnlyList<BookingEntry> Bookings { get; }

    internal IReadOnlyList<Bill> Bills => field ??= Bill.AllOf(this);

    private Dictionary<FlownActivity, OrderPeriod> PeriodsByImage =>
        field ??= Orders.SelectMany(period => period.Images.Select(image => (image, period))).ToDictionary();

    /// <summary>Whether it is an image of the order that the mission now has under that id.</summary>
    public bool ServesPresentOrder(FlownActivity flown) =>
        flown.Site is Target imaged && Sites.Of(flown.Activity) is Target order && order.IsSameOrderAs(imaged);

    /// <summary>
    /// Whether an image fulfils its order's period. One that was lost or rejected does not, and nor does a view of an unfinished set.
    /// </summary>
    internal bool Fulfils(FlownActivity image) => ServesPresentOrder(image) && !image.Command.CallsForRetake()
        && (PeriodOf(image) is not StereoPeriod set || set.Paid.Contains(image));

    /// <summary>What an activity adds to the objective, before the slew and latency penalties.</summary>
    public double EarnedBy(FlownActivity flown) => PeriodOf(flown) switch
    {
        AreaPeriod area => area.EarnedBy(flown),
        StereoPeriod set when !set.Paid.Contains(flown) => 0,
        _ => FlightTotals.ScoreOf(flown),
    };

    /// <summary>Null unless it is a stereo view or a sweep.</summary>
    public OrderPeriod? PeriodOf(FlownActivity flown) => PeriodsByImage.GetValueOrDefault(flown);

    /// <summary>Replays the activities as a plan of which nothing has been flown.</summary>
    public static FleetFlight Replay(Mission mission, IReadOnlyList<Activity> activities) => new(mission, activities, null);

    /// <summary>Replays the past as the schedule's record has it, and the rest by the mission as it is now.</summary>
    public static FleetFlight Of(Mission mission, Schedule schedule) => new(mission, schedule.Activities, schedule);

    /// <summary>The same for a draft, some of whose frozen contacts have lists still to be finished: see <see cref="KnownPast"/>.</summary>
    internal static FleetFlight OfDraft(Mission mission, Schedule draft, IReadOnlyDictionary<string, double> relisted) =>
        new(mission, draft.Activities, draft, relisted);
}
