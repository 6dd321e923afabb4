using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>A jump, or a steady fall, in what is on board. One with no <paramref name="Cause"/> is a telemetry report.</summary>
public sealed record MemoryChange(double StartSeconds, double EndSeconds, double FromMegabytes, double ToMegabytes, FlownActivity? Cause);

/// <summary>What one satellite has on board through the horizon.</summary>
public sealed class MemoryLog
{
    private readonly List<MemoryChange> changes = [];
    private readonly Queue<Reading> readings;
    private readonly Dictionary<FlownActivity, double> unsentMegabytes = [];

    /// <summary>The latest contact of a steered antenna, and the moment up to which it has been followed.</summary>
    private (FlownActivity Contact, double Seconds)? steered;

    /// <summary>The latest image. It cannot be sent before it ends.</summary>
    private FlownActivity? exposing;

    internal MemoryLog(Horizon horizon, Satellite satellite, IReadOnlyList<FlownActivity> activities)
    {
        InitialMegabytes = FinalMegabytes = satellite.InitialMemoryMegabytes;
        readings = Reading.Within(horizon, satellite, report => report.MemoryMegabytes);
        foreach (var activity in activities)
        {
            SendSteeredUntil(activity.StartSeconds);
            TakeReadingsUntil(activity.StartSeconds);
            if (activity.Site is Target)
            {
                Record(activity.StartSeconds, activity.StartSeconds, FinalMegabytes + activity.StoredMegabytes, activity);
                exposing = activity;
            }
            else if (activity.TurnsBody)
            {
                Send(activity);
            }
            else
            {
                Record(activity.StartSeconds, activity.StartSeconds, FinalMegabytes, activity);
                steered = (activity, activity.StartSeconds);
                unsentMegabytes[activity] = activity.SentMegabytes;
            }
        }

        SendSteeredUntil(double.PositiveInfinity);
        while (readings.Count > 0)
        {
            TakeReading();
        }

        MegabyteSeconds = (InitialMegabytes * horizon.DurationSeconds) + changes.Sum(change =>
            (change.ToMegabytes - change.FromMegabytes) * (horizon.DurationSeconds - ((change.StartSeconds + change.EndSeconds) / 2)));
    }

    public double InitialMegabytes { get; }

    public double FinalMegabytes { get; private set; }

    /// <summary>In time order. A contact that sends across a report appears once on each side of it.</summary>
    public IReadOnlyList<MemoryChange> Changes => changes;

    /// <summary>The integral of what is on board over the horizon.</summary>
    public double MegabyteSeconds { get; }

    /// <summary>What a steered antenna's contact was to send, and found no finished image for.</summary>
    public double UnsentMegabytesOf(FlownActivity contact) => unsentMegabytes.GetValueOrDefault(contact);

    /// <summary>What is on board after any report at that moment, and before any image that starts then.</summary>
    public double MegabytesAt(double seconds)
    {
        var last = changes.FindLast(change => change.StartSeconds < seconds || (change.StartSeconds == seconds && change.Cause is null));
        if (last is null)
        {
            return InitialMegabytes;
        }

        return seconds >= last.EndSeconds
            ? last.ToMegabytes
            : double.Lerp(last.FromMegabytes, last.ToMegabytes, (seconds - last.StartSeconds) / (last.EndSeconds - last.StartSeconds));
    }

    private void Send(FlownActivity contact)
    {
        var (from, unsent) = (contact.StartSeconds, contact.SentMegabytes);
        var until = unsent > 0 ? from + (unsent / contact.LinkMegabytesPerSec) : from;
        while (readings.TryPeek(out var reading) && reading.Seconds < until)
        {
            var sent = (reading.Seconds - from) * contact.LinkMegabytesPerSec;
            Record(from, reading.Seconds, FinalMegabytes - sent, contact);
            TakeReading();
            (from, unsent) = (reading.Seconds, unsent - sent);
        }

        Record(from, until, FinalMegabytes - unsent, contact);
    }

    /// <summary>A steered antenna sends whenever a finished image is on board, and waits otherwise.</summary>
    private void SendSteeredUntil(double seconds)
    {
        while (steered is var (contact, now) && now < Math.Min(seconds, contact.EndSeconds))
        {
            TakeReadingsUntil(now);
            var isExposing = now < exposing?.EndSeconds;
            var until = Math.Min(Math.Min(seconds, contact.EndSeconds), isExposing ? exposing!.EndSeconds : double.PositiveInfinity);
            until = readings.TryPeek(out var reading) ? Math.Min(until, reading.Seconds) : until;
            var finished = FinalMegabytes - (isExposing ? exposing!.StoredMegabytes : 0);
            var sent = Math.Min(Math.Min(finished, unsentMegabytes[contact]), contact.LinkMegabytesPerSec * (until - now));
            if (sent > 0)
            {
                Record(now, now + (sent / contact.LinkMegabytesPerSec), FinalMegabytes - sent, contact);
                unsentMegabytes[contact] -= sent;
            }

            steered = (contact, until);
        }
    }

    private void TakeReadingsUntil(double seconds)
    {
        while (readings.TryPeek(out var reading) && reading.Seconds <= seconds)
        {
            TakeReading();
        }
    }

    private void TakeReading()
    {
        var reading = readings.Dequeue();
        Record(reading.Seconds, reading.Seconds, reading.Value, cause: null);
    }

    private void Record(double startSeconds, double endSeconds, double toMegabytes, FlownActivity? cause)
    {
        // Late word can leave the record at odds with itself, and a recorder still holds neither less than nothing nor more than it can.
        if (cause is { IsSettled: true })
        {
            toMegabytes = Math.Clamp(toMegabytes, 0, Math.Max(FinalMegabytes, cause.Satellite.MemoryMegabytes));
        }

        changes.Add(new(startSeconds, endSeconds, FinalMegabytes, toMegabytes, cause));
        FinalMegabytes = toMegabytes;
    }
}
