using MassTransit;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Contracts.Messages;
using Orbitflow.Desk;
using Orbitflow.Hosting;
using Orbitflow.Orders;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Checks each plan against the rules, publishes it if it keeps them, and announces how every run ended.</summary>
public sealed class PublisherService(ServiceContext service)
    : Service, IConsumer<CheckPlan>, IMessageHandler<CheckPlan>, IConsumer<AnnounceRun>, IMessageHandler<AnnounceRun>
{
    private const int ViolationsKept = 100;

    /// <summary>A contact this near the horizon's start may be part of the satellite's initial state, and so in no schedule.</summary>
    private static readonly TimeSpan HandoverMargin = TimeSpan.FromMinutes(5);

    public override string Name => "publisher";

    private ArtifactStore Artifacts => service.Store.Artifacts;

    public override void Consume(IReceiveEndpointConfigurator queue) => queue.Instance(this);

    public override void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes.MapSchedules();
        routes.MapReview();
        routes.MapDesk();
        routes.MapExports();
        routes.MapConsole(service.Options);
    }

    public Task Consume(ConsumeContext<CheckPlan> context) => HandleAsync(context.Message);

    Task IMessageHandler<CheckPlan>.HandleAsync(CheckPlan message) => HandleAsync(message);

    private Task HandleAsync(CheckPlan message) =>
        service.RunStepAsync(message.Mission, message.Run, Stage.Check, batch: 0, lease => CheckAsync(lease.Run));

    public Task Consume(ConsumeContext<AnnounceRun> context) => HandleAsync(context.Message);

    Task IMessageHandler<AnnounceRun>.HandleAsync(AnnounceRun message) => HandleAsync(message);

    private Task HandleAsync(AnnounceRun message) =>
        service.RunStepAsync(message.Mission, message.Run, Stage.Announce, batch: 0, lease => AnnounceAsync(lease.Run));

    private async Task<StepResult> CheckAsync(RunRecord run)
    {
        var mission = await Artifacts.GetMissionAsync(run.MissionArtifact);
        var plan = await Artifacts.GetAsync<Plan>(run.Plan!);
        var windows = await Artifacts.GetAllAsync<SatelliteWindows>(run.Windows);
        var basis = await service.Store.GetBasisAsync(run);
        var (schedule, check) = run.FollowsFailure == true
            ? Salvage.Publish(mission, plan, windows, run.FrozenUntil, basis)
            : PublisherEngine.Publish(mission, plan, windows, run.FrozenUntil, basis);
        var record = new CheckRecord(
            [.. check.Violations.Take(ViolationsKept).Select(broken => broken.ToString())], check.Objective, check.MissedContacts.Count);
        if (!check.Passed)
        {
            return new()
            {
                Check = record,
                Failure = new(Stage.Check, $"the plan fails its check in {check.Violations.Count} places; {check.Violations[0]}"),
            };
        }

        if (run.FrozenUntil >= mission.Horizon.End)
        {
            schedule = schedule with
            {
                Warnings = [.. schedule.Warnings, "The newest event's time freezes the whole horizon, so nothing new can be planned."],
            };
        }

        var storing = Task.Run(() => Artifacts.AddAsync("schedule", schedule));
        var previous = await PreviousScheduleAsync(run);
        var change = ScheduleChange.Between(previous is null ? [] : RunQueries.StillToFly(previous, mission), schedule.Activities);
        Task<ArtifactRef>[] bookings = BookingChanges.Between(previous, schedule, mission, run.Number) is { } changed
            ? [Artifacts.AddAsync("bookings", changed)]
            : [];
        return new(await Task.WhenAll([storing, Artifacts.AddAsync("change", change), .. bookings])) { Check = record };
    }

    private async Task<Schedule?> PreviousScheduleAsync(RunRecord run)
    {
        try
        {
            return run.Previous is null ? null : await Artifacts.GetAsync<Schedule>(run.Previous.Schedule);
        }
        catch (ArtifactDamagedException damage) when (run.FrozenUntil is null)
        {
            // Submitting a mission anew is the way out of a damaged schedule, so it must not depend on that schedule.
            await Artifacts.DiscardAsync(damage.Artifact);
            return null;
        }
    }

    private async Task<StepResult> AnnounceAsync(RunRecord run)
    {
        if (run.IsTrial)
        {
            return new();
        }

        if (run.Failure is { } failure)
        {
            await ReleaseAntennasAsync(run, run.Previous);
            await service.Bus.AnnounceAsync(() => Announcements.ForAsync(service.Store, run));
            Telemetry.RunFailures.Add(1, new KeyValuePair<string, object?>("stage", failure.Stage.ToString()));
            service.Log.RunFailed(run.Mission, run.Number, failure.Reason);
            return new();
        }

        // The comparison and the write are one operation, so an older revision never replaces a newer one.
        var published = new PublishedSchedule(run.Revision, run.Number, run.MissionArtifact, run.Schedule!, run.Plan);
        await service.Store.UpdateMissionAsync(
            run.Mission,
            mission => mission is null || mission.Published?.Revision >= run.Revision ? null : mission with { Published = published });
        await ReleaseAntennasAsync(run, published);
        await service.Bus.AnnounceAsync(() => Announcements.ForAsync(service.Store, run));

        var schedule = await Artifacts.GetAsync<Schedule>(run.Schedule!);
        if (schedule.Bound is > 0 and var bound)
        {
            Telemetry.Gap.Record((bound - schedule.Objective) / bound);
        }

        service.Log.RunPublished(run.Mission, run.Number, run.Revision, schedule.Objective);

        if (run.BookingsChange is { } bookings)
        {
            await service.Bus.AnnounceAsync(async () => Announcements.ForBookings(run, await Artifacts.GetAsync<BookingsChange>(bookings)));
        }

        // Nobody follows a command's orders while it runs, and a reader works them out from its runs.
        if (run.Settings.Deadline is not null || await OrderBook.RecordAsync(service.Store, run) is not { } orders)
        {
            return new();
        }

        await service.Bus.AnnounceAsync(async () => Announcements.ForOrders(run, await Artifacts.GetAsync<OrdersChange>(orders)));
        return new(orders);
    }

    /// <summary>
    /// Frees the shared antennas that the mission has booked and that its schedule, now that the run has ended, does not use.
    /// </summary>
    private async Task ReleaseAntennasAsync(RunRecord run, PublishedSchedule? standing)
    {
        if (!await service.Store.HasBookingsAsync(run.Mission))
        {
            return;
        }

        try
        {
            var mission = standing is null ? null : await Artifacts.GetMissionAsync(standing.MissionArtifact);
            var activities = standing is null ? [] : (await Artifacts.GetAsync<Schedule>(standing.Schedule)).Activities;
            var shared = (mission?.Stations ?? []).Where(station => station.Shared == true).Select(station => station.Id).ToHashSet();
            var contacts = activities.Select(activity => (activity.Station, activity.Antenna, activity.Start, activity.End)).ToHashSet();
            bool IsUnderWayAtTheStart(AntennaBooking booking) =>
                booking.Start < mission!.Horizon.Start + HandoverMargin && booking.End > mission.Horizon.Start - HandoverMargin;
            await service.Store.ReleaseBookingsAsync(run, booking => shared.Contains(booking.Station)
                && (contacts.Contains((booking.Station, booking.Antenna, booking.Start, booking.End)) || IsUnderWayAtTheStart(booking)));
        }
        catch (ArtifactDamagedException) when (run.Failure is not null)
        {
            // With no way to tell what the schedule in force uses, it keeps all; the failure must still be announced.
        }
    }
}
