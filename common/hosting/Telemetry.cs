using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>Every span, metric and log line. Nothing leaves the process unless an exporter is configured.</summary>
public static partial class Telemetry
{
    public const string Name = "Orbitflow";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);

    public static Histogram<double> StageSeconds { get; } = Meter.CreateHistogram<double>(
        "orbitflow.stage.duration",
        "s",
        "One step of a run.",
        null,
        new() { HistogramBucketBoundaries = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100] });

    public static Histogram<double> Gap { get; } = Meter.CreateHistogram<double>(
        "orbitflow.schedule.gap",
        "1",
        "Of each published schedule.",
        null,
        new() { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.02, 0.1] });

    public static Counter<long> RunFailures { get; } = Meter.CreateCounter<long>("orbitflow.run.failures", "{run}");

    public static Counter<long> Events { get; } = Meter.CreateCounter<long>("orbitflow.events", "{event}");

    internal static Gauge<long> AnnouncementsOwed { get; } =
        Meter.CreateGauge<long>("orbitflow.announcements.owed", "{announcement}", "Stored, and not yet confirmed by the broker.");

    internal static Gauge<double> OldestOwedSeconds { get; } =
        Meter.CreateGauge<double>("orbitflow.announcements.oldest_age", "s", "Of those that are owed.");

    /// <summary>The parent comes from the store, so a trace survives a restart or a message sent again.</summary>
    public static Activity? StartSpan(string name, string? traceParent, string? mission) =>
        Source.StartActivity(
            name, ActivityKind.Internal, ActivityContext.TryParse(traceParent, null, true, out var parent) ? parent : default)
            ?.SetTag("orbitflow.mission", mission);

    [LoggerMessage(LogLevel.Information, "Mission {Mission}: {EventType} {EventKey} made revision {Revision}")]
    public static partial void EventAccepted(this ILogger log, string mission, string eventType, string eventKey, int revision);

    [LoggerMessage(LogLevel.Warning, "Mission {Mission}: event {EventKey} was rejected: {Reason}")]
    public static partial void EventRejected(this ILogger log, string? mission, string? eventKey, string reason);

    [LoggerMessage(LogLevel.Information, "Mission {Mission} run {Run}: {Stage} batch {Batch} took {Seconds:0.000} s")]
    public static partial void StepFinished(this ILogger log, string mission, int run, Stage stage, int batch, double seconds);

    [LoggerMessage(LogLevel.Warning, "Mission {Mission} run {Run}: {Stage} was interrupted: {Reason}")]
    public static partial void StepInterrupted(this ILogger log, string mission, int run, Stage stage, string reason);

    [LoggerMessage(LogLevel.Error, "Mission {Mission} run {Run}: {Stage} met an internal error")]
    public static partial void StepCrashed(this ILogger log, Exception fault, string mission, int run, Stage stage);

    [LoggerMessage(LogLevel.Information, "Mission {Mission} run {Run}: published revision {Revision}, objective {Objective:0.##}")]
    public static partial void RunPublished(this ILogger log, string mission, int run, int revision, double objective);

    [LoggerMessage(LogLevel.Error, "Mission {Mission} run {Run}: failed: {Reason}")]
    public static partial void RunFailed(this ILogger log, string mission, int run, string reason);

    [LoggerMessage(LogLevel.Error, "The webhook at {Host} has not taken an announcement since {Since}, so that one is dropped")]
    public static partial void WebhookGivenUp(this ILogger log, string host, DateTimeOffset since);

    [LoggerMessage(LogLevel.Error, "The webhook at {Host} answered 410 Gone, so it gets no more posts until this service restarts")]
    public static partial void WebhookGone(this ILogger log, string host);

    [LoggerMessage(LogLevel.Warning, "{Work} will be tried again: {Reason}")]
    public static partial void WillRetry(this ILogger log, string work, string reason);

    [LoggerMessage(LogLevel.Error, "A message from {Queue} is now a dead letter: {Reason}")]
    internal static partial void SetAside(this ILogger log, string queue, string reason);

    [LoggerMessage(LogLevel.Warning, "Mission {Mission} was deleted, with {Records} records")]
    internal static partial void MissionDeleted(this ILogger log, string mission, int records);

    [LoggerMessage(LogLevel.Warning, "The bus is in memory, so only the services in this process ({Services}) can take part in a run")]
    internal static partial void PartOfPipeline(this ILogger log, string services);
}
