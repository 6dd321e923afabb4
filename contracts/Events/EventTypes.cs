namespace Orbitflow.Contracts;

/// <summary>Every value of <see cref="CloudEvent.Type"/>, and the shape of its data.</summary>
public static class EventTypes
{
    public const string MissionSubmitted = "orbitflow.mission.submitted";
    public const string TargetsAdded = "orbitflow.targets.added";
    public const string TargetsCancelled = "orbitflow.targets.cancelled";
    public const string StationDown = "orbitflow.station.down";
    public const string StationUp = "orbitflow.station.up";
    public const string SatelliteDown = "orbitflow.satellite.down";
    public const string SatelliteUp = "orbitflow.satellite.up";
    public const string OrbitUpdated = "orbitflow.orbit.updated";
    public const string SatelliteReported = "orbitflow.satellite.reported";
    public const string ActivityFailed = "orbitflow.activity.failed";
    public const string ActivityPinned = "orbitflow.activity.pinned";
    public const string ActivityForbidden = "orbitflow.activity.forbidden";
    public const string ActivityReleased = "orbitflow.activity.released";
    public const string HorizonMoved = "orbitflow.horizon.moved";
    public const string SatellitesAdded = "orbitflow.satellites.added";
    public const string SatellitesRemoved = "orbitflow.satellites.removed";
    public const string StationsAdded = "orbitflow.stations.added";
    public const string StationsRemoved = "orbitflow.stations.removed";
    public const string ActivityReported = "orbitflow.activity.reported";
    public const string EventWithdrawn = "orbitflow.event.withdrawn";
    public const string CloudsUpdated = "orbitflow.clouds.updated";
    public const string UploadFailed = "orbitflow.upload.failed";
    public const string BookingConfirmed = "orbitflow.booking.confirmed";
    public const string BookingRefused = "orbitflow.booking.refused";
    public const string BookingCancelled = "orbitflow.booking.cancelled";
    public const string OffersUpdated = "orbitflow.offers.updated";
    public const string ZonesAdded = "orbitflow.zones.added";
    public const string ZonesRemoved = "orbitflow.zones.removed";
    public const string TasksAdded = "orbitflow.tasks.added";
    public const string TasksCancelled = "orbitflow.tasks.cancelled";
    public const string TargetsChanged = "orbitflow.targets.changed";
    public const string CustomersAdded = "orbitflow.customers.added";
    public const string ImageRejected = "orbitflow.image.rejected";
    public const string ClockMoved = "orbitflow.clock.moved";

    public const string SchedulePublished = "orbitflow.schedule.published";
    public const string EventRejected = "orbitflow.event.rejected";
    public const string RunFailed = "orbitflow.run.failed";

    /// <summary>An <see cref="OrdersChange"/>. It goes only to those who ask for it, and so is not among <see cref="Outgoing"/>.</summary>
    public const string OrdersChanged = "orbitflow.orders.changed";

    /// <summary>A <see cref="BookingsChange"/>. Like <see cref="OrdersChanged"/>, it goes only to those who ask for it.</summary>
    public const string BookingsChanged = "orbitflow.bookings.changed";

    /// <summary>Orbitflow's own reason for a revision: by the wall clock, the time to answer a request has run out.</summary>
    public const string RequestLapsed = "orbitflow.request.lapsed";

    /// <summary>Orbitflow's own reason for a revision: it went on searching, and found a plan that is worth the change.</summary>
    public const string PlanImproved = "orbitflow.plan.improved";

    /// <summary>What a ground system sends.</summary>
    public static IReadOnlyDictionary<string, Type> Incoming { get; } = new Dictionary<string, Type>
    {
        [MissionSubmitted] = typeof(Mission),
        [TargetsAdded] = typeof(TargetList),
        [TargetsCancelled] = typeof(TargetIds),
        [StationDown] = typeof(StationAvailability),
        [StationUp] = typeof(StationAvailability),
        [SatelliteDown] = typeof(SatelliteAvailability),
        [SatelliteUp] = typeof(SatelliteAvailability),
        [OrbitUpdated] = typeof(OrbitUpdate),
        [SatelliteReported] = typeof(SatelliteReport),
        [ActivityFailed] = typeof(ActivityFailure),
        [ActivityPinned] = typeof(ActivityRule),
        [ActivityForbidden] = typeof(ActivityRule),
        [ActivityReleased] = typeof(ActivityRule),
        [HorizonMoved] = typeof(Horizon),
        [SatellitesAdded] = typeof(SatelliteEntries),
        [SatellitesRemoved] = typeof(RemovedIds),
        [StationsAdded] = typeof(StationEntries),
        [StationsRemoved] = typeof(RemovedIds),
        [ActivityReported] = typeof(ActivityReport),
        [EventWithdrawn] = typeof(EventIdentity),
        [CloudsUpdated] = typeof(CloudForecast),
        [UploadFailed] = typeof(ActivityFailure),
        [BookingConfirmed] = typeof(BookingConfirmation),
        [BookingRefused] = typeof(BookingRefusal),
        [BookingCancelled] = typeof(BookingCancellation),
        [OffersUpdated] = typeof(OfferList),
        [ZonesAdded] = typeof(ZoneList),
        [ZonesRemoved] = typeof(RemovedIds),
        [TasksAdded] = typeof(TaskList),
        [TasksCancelled] = typeof(RemovedIds),
        [TargetsChanged] = typeof(TargetChanges),
        [CustomersAdded] = typeof(CustomerList),
        [ImageRejected] = typeof(ImageRejection),
        [ClockMoved] = typeof(ClockMove),
    };

    /// <summary>What Orbitflow announces.</summary>
    public static IReadOnlyDictionary<string, Type> Outgoing { get; } = new Dictionary<string, Type>
    {
        [SchedulePublished] = typeof(SchedulePublication),
        [EventRejected] = typeof(EventRejection),
        [RunFailed] = typeof(RunFailure),
    };

    /// <summary>What Orbitflow announces only to those who ask for it.</summary>
    public static IReadOnlyDictionary<string, Type> OnRequest { get; } = new Dictionary<string, Type>
    {
        [OrdersChanged] = typeof(OrdersChange),
        [BookingsChanged] = typeof(BookingsChange),
    };
}
