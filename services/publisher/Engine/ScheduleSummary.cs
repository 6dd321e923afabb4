using Orbitflow.Contracts;

namespace Orbitflow.Publisher;

/// <summary>A schedule's headline figures. Latency runs from an image's start to its delivery, over the images delivered.</summary>
public sealed record ScheduleSummary
{
    public required string Mission { get; init; }
    public required int Revision { get; init; }
    public required double Objective { get; init; }
    public double? Bound { get; init; }

    /// <summary>(bound - objective) / bound. Null with no bound.</summary>
    public double? Gap { get; init; }
    public required StopReason StoppedBy { get; init; }

    /// <inheritdoc cref="Schedule.BoundWithoutIdleSweeps"/>
    public double? BoundWithoutIdleSweeps { get; init; }

    /// <inheritdoc cref="Schedule.Stalled"/>
    public bool? Stalled { get; init; }

    /// <summary>How many targets have an image. Null if that is the number of images.</summary>
    public int? TargetsImaged { get; init; }
    public required int Satellites { get; init; }
    public required int Targets { get; init; }
    public required int Images { get; init; }
    public required int Delivered { get; init; }
    public required int Contacts { get; init; }
    /// <summary>Null in a mission with no tasks.</summary>
    public int? Tasks { get; init; }

    public required double MegabytesSent { get; init; }

    /// <inheritdoc cref="Schedule.Cost"/>
    public double? Cost { get; init; }

    /// <summary>How many requests and bookings are in each state. Null if no station takes bookings.</summary>
    public IReadOnlyDictionary<BookingState, int>? Bookings { get; init; }
    public double? MedianLatencySeconds { get; init; }
    public double? P95LatencySeconds { get; init; }

    /// <summary>How many targets were left out for each reason, commonest first.</summary>
    public required IReadOnlyDictionary<string, int> Unscheduled { get; init; }

    public static ScheduleSummary Of(Mission mission, Schedule schedule)
    {
        var images = schedule.Activities.Where(activity => activity.Type == ActivityType.Image).ToList();
        var latencies = images
            .Where(image => image.DeliveredAt is not null)
            .Select(image => (image.DeliveredAt!.Value - image.Start).TotalSeconds)
            .ToArray();
        Array.Sort(latencies);
        return new()
        {
            Mission = schedule.Mission,
            Revision = schedule.Revision,
            Objective = schedule.Objective,
            Bound = schedule.Bound,
            Gap = schedule.Bound is { } bound ? Math.Max(0, bound - schedule.Objective) / Math.Max(Math.Abs(bound), 1e-9) : null,
            StoppedBy = schedule.StoppedBy,
            BoundWithoutIdleSweeps = schedule.BoundWithoutIdleSweeps,
            Stalled = schedule.Stalled,
            Cost = schedule.Cost,
            Bookings = schedule.Bookings?.CountBy(entry => entry.State).OrderBy(state => state.Key).ToDictionary(),
            TargetsImaged = images.DistinctBy(image => image.Target).Count() is var imaged && imaged != images.Count ? imaged : null,
            Satellites = mission.Satellites.Count,
            Targets = mission.Targets.Count,
            Images = images.Count,
            Delivered = latencies.Length,
            Contacts = schedule.Activities.Count(activity => activity.Type == ActivityType.Downlink),
            Tasks = mission.Tasks is null ? null : schedule.Activities.Count(activity => activity.Type == ActivityType.Task),
            MegabytesSent = schedule.Activities.Sum(activity => activity.Megabytes ?? 0),
            MedianLatencySeconds = Percentile(latencies, 0.5),
            P95LatencySeconds = Percentile(latencies, 0.95),
            Unscheduled = schedule.Unscheduled
                .GroupBy(target => target.Reason)
                .OrderByDescending(group => group.Count())
                .ToDictionary(group => group.Key, group => group.Count()),
        };
    }

    private static double? Percentile(double[] sorted, double share)
    {
        if (sorted.Length == 0)
        {
            return null;
        }

        var rank = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1);
    }
}
