using System.Security.Cryptography;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>The events that Orbitflow sends. Each id follows from what it announces, so a repeat carries the same one.</summary>
public static class Announcements
{
    public const string Source = "/orbitflow";

    /// <summary>For a run that has a checked schedule or a failure.</summary>
    public static async Task<CloudEvent> ForAsync(PlanningStore store, RunRecord run)
    {
        var events = (await store.ListEventsAsync(run)).Select(revision => revision.Reference()).ToList();
        var envelope = new CloudEvent
        {
            Id = $"{run.Mission}/{run.Number}",
            Source = Source,
            Type = run.Failure is null ? EventTypes.SchedulePublished : EventTypes.RunFailed,
            Subject = run.Mission,
            Time = run.Steps.SkipLast(1).Max(step => step.FinishedAt) ?? run.CreatedAt,
            TraceParent = run.TraceParent,
        };
        if (run.Failure is { } failure)
        {
            return envelope.WithData(new RunFailure(run.Mission, run.Revision, run.Number, events, failure.Reason));
        }

        var schedule = await store.Artifacts.GetAsync<Schedule>(run.Schedule!);
        var change = await store.Artifacts.GetAsync<ScheduleChange>(run.Change!);
        return envelope.WithData(
            new SchedulePublication(run.Mission, run.Revision, run.Number, events, change, schedule.Objective, schedule.Bound));
    }

    /// <summary>For a run that has a checked schedule.</summary>
    public static CloudEvent ForOrders(RunRecord run, OrdersChange change) =>
        AfterSchedule(run, "orders", EventTypes.OrdersChanged).WithData(change);

    /// <summary>For a run that has a checked schedule.</summary>
    public static CloudEvent ForBookings(RunRecord run, BookingsChange change) =>
        AfterSchedule(run, "bookings", EventTypes.BookingsChanged).WithData(change);

    public static CloudEvent Rejected(EventRejection rejection, byte[] rejectedBody, DateTimeOffset now) => new CloudEvent
    {
        Id = $"rejected/{Convert.ToHexStringLower(SHA256.HashData(rejectedBody), 0, 16)}",
        Source = Source,
        Type = EventTypes.EventRejected,
        Subject = rejection.Mission,
        Time = now,
    }.WithData(rejection);

    private static CloudEvent AfterSchedule(RunRecord run, string name, string type) => new()
    {
        Id = $"{run.Mission}/{run.Number}/{name}",
        Source = Source,
        Type = type,
        Subject = run.Mission,
        Time = run.Step(Stage.Check).FinishedAt,
        TraceParent = run.TraceParent,
    };
}
