using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Hosting;

/// <summary>The <c>Orbitflow</c> section of the configuration.</summary>
public sealed class PipelineOptions
{
    public const string Section = "Orbitflow";
    public const string MemoryBus = "memory";

    /// <summary>RabbitMQ takes a message back after 30 minutes, whether or not its consumer is still at work.</summary>
    public const double MaxSolveSeconds = 20 * 60;

    /// <summary>An announcement waits in one document, and MongoDB's hold 16 MiB.</summary>
    private const int LargestAnnouncementKilobytes = 16_000;

    public string Store { get; set; } = "sqlite:orbitflow.db";
    public string Bus { get; set; } = MemoryBus;
    public SolveLimits FirstPlan { get; set; } = new() { Gap = 0.005, TimeLimitSeconds = 60 };
    public SolveLimits Replan { get; set; } = new() { Gap = 0.01 };
    public SolverKind Solver { get; set; }
    public int Seed { get; set; }

    /// <summary>Zero means every core.</summary>
    public int Threads { get; set; }
    public int ConcurrentSolves { get; set; } = 4;
    public int SatellitesPerBatch { get; set; } = 25;

    /// <summary>How long a silent worker keeps its step, and how long an unanswered message waits to be sent again.</summary>
    public double LeaseSeconds { get; set; } = 15;
    public int MaxAttempts { get; set; } = 5;

    /// <summary>How long a solve may go on after SIGTERM before it hands in its best plan.</summary>
    public double DrainSeconds { get; set; } = 10;
    public int CacheMegabytes { get; set; } = 512;
    public int MaxEventMegabytes { get; set; } = 64;

    /// <summary>A larger announcement is truncated. The default, which is also the most, is just under RabbitMQ 4's 16 MiB.</summary>
    public int MaxAnnouncementKilobytes { get; set; } = LargestAnnouncementKilobytes;

    /// <summary>
    /// Whether tasking releases the newest of the pins that made a replan fail, so that the other events still get a schedule.
    /// </summary>
    public bool ReleaseClashingPins { get; set; } = true;

    /// <summary>Whether each live mission's clock keeps up with the wall clock, and its horizon rolls by itself.</summary>
    public bool FollowWallClock { get; set; }

    /// <summary>How often it then rolls. Null means every half of the horizon's length.</summary>
    public double? RollEverySeconds { get; set; }

    /// <summary>Separated by commas.</summary>
    public string ReadKeys { get; set; } = "";

    /// <summary>Separated by commas. A write key can also read.</summary>
    public string WriteKeys { get; set; } = "";

    public IList<KeyOptions> Keys { get; } = [];

    /// <summary>How many opportunity searches each customer may make.</summary>
    public int CustomerSearchesPerMinute { get; set; } = 30;

    public IList<WebhookOptions> Webhooks { get; } = [];

    /// <summary>
    /// Whether a replan that stopped short of a first plan's gap is searched further, within a first plan's limits, while nothing else
    /// is to do. What that finds is published as a revision of its own.
    /// </summary>
    public bool KeepImproving { get; set; }

    /// <summary>The share of the objective that such a plan must gain to be worth the disturbance.</summary>
    public double LeastImprovement { get; set; } = 0.002;

    /// <summary>Where a publisher in a process of its own passes events, what-ifs and STAPI, so that its live page has them.</summary>
    public Uri? TaskingUrl { get; set; }

    /// <summary>A second address for tasking to listen on, at whose root it serves the STAPI of <see cref="StapiMission"/>.</summary>
    public Uri? StapiUrl { get; set; }

    public string? StapiMission { get; set; }

    internal TimeSpan Lease => TimeSpan.FromSeconds(LeaseSeconds);

    internal IEnumerable<string> Problems()
    {
        (string Name, double Value, double Min, double Max)[] ranges =
        [
            ("FirstPlan:Gap", FirstPlan.Gap, 0, 1),
            ("FirstPlan:TimeLimitSeconds", FirstPlan.TimeLimitSeconds ?? 1, 0.01, MaxSolveSeconds),
            ("Replan:Gap", Replan.Gap, 0, 1),
            ("Replan:TimeLimitSeconds", Replan.TimeLimitSeconds ?? 1, 0.01, MaxSolveSeconds),
            (nameof(RollEverySeconds), RollEverySeconds ?? 1, 1, 31 * TimeSpan.SecondsPerDay),
            (nameof(LeastImprovement), LeastImprovement, 0, 1),
            (nameof(Threads), Threads, 0, 1024),
            (nameof(ConcurrentSolves), ConcurrentSolves, 1, 64),
            (nameof(SatellitesPerBatch), SatellitesPerBatch, 1, 100_000),
            (nameof(LeaseSeconds), LeaseSeconds, 1, 3600),
            (nameof(MaxAttempts), MaxAttempts, 1, 1000),
            (nameof(DrainSeconds), DrainSeconds, 0, MaxSolveSeconds),
            (nameof(CacheMegabytes), CacheMegabytes, 1, 1 << 20),
            (nameof(CustomerSearchesPerMinute), CustomerSearchesPerMinute, 1, 100_000),
            (nameof(MaxEventMegabytes), MaxEventMegabytes, 1, 1024),
            (nameof(MaxAnnouncementKilobytes), MaxAnnouncementKilobytes, 16, LargestAnnouncementKilobytes),
        ];
        foreach (var (name, value, min, max) in ranges.Where(range => !(range.Value >= range.Min && range.Value <= range.Max)))
        {
            yield return $"{Section}:{name} is {value}, and must be from {min} to {max}";
        }

        if (Bus != MemoryBus && BusAddress.TryParse(Bus) is null)
        {
            yield return $"{Section}:Bus must be {MemoryBus} or amqp://USER:PASSWORD@HOST:PORT/VHOST, with commas between hosts";
        }

        foreach (var (number, webhook) in Webhooks.Index())
        {
            string[] twice = Webhooks.Take(number).Any(other => other.Url == webhook.Url) ? ["Url is that of another webhook"] : [];
            foreach (var problem in webhook.Problems().Concat(twice))
            {
                yield return $"{Section}:Webhooks:{number}:{problem}";
            }
        }

        if (TaskingUrl is not (null or { IsAbsoluteUri: true, Scheme: "http" or "https" }))
        {
            yield return $"{Section}:TaskingUrl must start with http:// or https://";
        }

        if ((StapiUrl, StapiMission) is not ((null, null or "")
            or ({ IsAbsoluteUri: true, Scheme: "http" or "https", Port: > 0, PathAndQuery: "/" }, { Length: > 0 })))
        {
            yield return $"{Section}:StapiUrl and {Section}:StapiMission go together: "
                + "an address such as http://127.0.0.1:5090, and a mission's id";
        }

        var unnamedKeys = ApiGuard.Split($"{ReadKeys},{WriteKeys}");
        foreach (var (number, key) in Keys.Index())
        {
            var others = unnamedKeys.Concat(Keys.Take(number).Select(other => other.Key.Trim()));
            foreach (var problem in key.Problems().Concat(others.Contains(key.Key.Trim()) ? ["Key is given twice"] : []))
            {
                yield return $"{Section}:Keys:{number}:{problem}";
            }
        }

        if (unnamedKeys.Any(key => key.Length < ApiGuard.MinKeyLength))
        {
            yield return $"each of {Section}:ReadKeys and {Section}:WriteKeys must have at least {ApiGuard.MinKeyLength} characters";
        }
    }
}

public sealed class SolveLimits
{
    private const double ShortestSeconds = 1.5;
    private const double SatelliteHoursPerSecond = 300;
    private const double SlackShareOfGap = 0.25;
    private const double MostTimesTheGap = 3;

    public double Gap { get; set; }

    /// <summary>Null leaves it to the mission's size.</summary>
    public double? TimeLimitSeconds { get; set; }

    /// <summary>Unless it is set, short enough that an urgent event is answered in seconds, and longer for a large fleet.</summary>
    public double SecondsFor(Mission mission) => TimeLimitSeconds ?? Math.Clamp(
        mission.Satellites.Count * mission.Horizon.DurationSeconds / 3600 / SatelliteHoursPerSecond,
        ShortestSeconds,
        PipelineOptions.MaxSolveSeconds);

    /// <summary>
    /// A replan cannot prove in seconds what a full plan could not in a minute, and would use all its time to try. So unless its time is
    /// set, it may also stop near the gap that the full plan left open.
    /// </summary>
    internal SolveLimits AllowingFor(double? fullPlanGap) => TimeLimitSeconds is null && fullPlanGap is { } proven
        ? new() { Gap = Math.Clamp(proven + (SlackShareOfGap * Gap), Gap, Math.Min(1, MostTimesTheGap * Gap)) }
        : this;
}

/// <summary>A service cannot start as configured. The message says what to change.</summary>
public sealed class SettingsException(string message) : Exception(message);
