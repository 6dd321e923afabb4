using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>A jump, or a steady fall, in what is on board. One with no <paramref name="Cause"/> is a telemetry report.</summary>
public sealed record MemoryChange(double StartSeconds, double EndSeconds, double FromMegabytes, double ToMegabytes, FlownActivity? Cause);

/// <summary>What one satellite has on board through the horizon.</summary>
public sealed class MemoryLog
{
    private readonly List<MemoryChange> changes = [];
    private readonly Horizon horizon;
    private readonly Queue<Reading> readings;
    private readonly Dictionary<FlownActivity, Transfer> transfers = [];

    /// <summary>
    /// By id, when each image that the satellite has a command for ends. A list waits for such a file, and skips any other.
    /// </summary>
    private readonly Dictionary<string, double> imageEndsSeconds;

    /// <summary>The latest contact of a steered antenna.</summary>
    private Transfer? steered;

    /// <summary>The latest image. It cannot be sent before it ends.</summary>
    private FlownActivity? exposing;

    /// <param name="flight">With its activities.</param>
    /// <param name="deferred">As for a <see cref="SendQueue"/>.</param>
    internal MemoryLog(SatelliteFlight flight, IReadOnlyDictionary<string, DateTimeOffset> deferred)
    {
        horizon = flight.Mission.Horizon;
        readings = Reading.OfMemory(horizon, flight.Satellite, flight.Past.Clock);
        imageEndsSeconds = ImageEndsOf(flight);
        InitialMegabytes = FinalMegabytes = flight.Satellite.InitialMemoryMegabytes;
        Queue = new(horizon, deferred);
        foreach (var stored in flight.Satellite.OnBoard ?? [])
        {
            Queue.Store(stored);
        }

        Queue.ShrinkTo(InitialMegabytes);
        foreach (var activity in flight.Activities.Where(activity => activity.Activity.Call != true))
        {
            SendSteeredUntil(activity.StartSeconds);
            TakeReadingsUntil(activity.StartSeconds);
            if (activity.Site is Target order)
            {
                Store(activity, order);
            }
            else if (activity.Site is Station)
            {
                Open(transfers[activity] = new(activity, flight.Past.RelistedFromSeconds(activity.Activity)));
            }
        }

        SendSteeredUntil(double.PositiveInfinity);
        TakeReadingsUntil(double.PositiveInfinity);
        MegabyteSeconds = (InitialMegabytes * horizon.DurationSeconds) + changes.Sum(change =>
            (change.ToMegabytes - change.FromMegabytes) * (horizon.DurationSeconds - ((change.StartSeconds + change.EndSeconds) / 2)));
    }

    public double InitialMegabytes { get; }

    public double FinalMegabytes { get; private set; }

    /// <summary>In time order. A contact may appear several times: on each side of a report, or for each file of its list.</summary>
    public IReadOnlyList<MemoryChange> Changes => changes;

    /// <summary>The integral of what is on board over the horizon.</summary>
    public double MegabyteSeconds { get; }

    internal SendQueue Queue { get; }

    /// <summary>What a contact was to send, and found no finished image for.</summary>
    public double UnsentMegabytesOf(FlownActivity contact) => transfers.GetValueOrDefault(contact)?.UnsentMegabytes ?? 0;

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

    /// <summary>The files of a contact's list that it had not come to when it ended.</summary>
    internal IReadOnlyList<DownlinkFile> FilesLeftOf(FlownActivity contact) => transfers.GetValueOrDefault(contact)?.Files ?? [];

    private static Dictionary<string, double> ImageEndsOf(SatelliteFlight flight)
    {
        if (!flight.Activities.Any(contact => contact is { TurnsBody: false, IsFrozen: true }))
        {
            return [];
        }

        var commanded = (flight.Record?.Commands ?? []).Where(Commands.IsOnBoard).Select(command => command.Activity);

        // A list waits for an image that is recalled, too, until the satellite hears of that. An upload that came before the list's
        // contact would have replaced the list, so the one that was heard is the last that could still recall the image.
        var recalled = from command in flight.Record?.Commands ?? []
                       where command.Loss() == LossReason.Recalled
                       let upload = flight.Record!.Uploads.LastOrDefault(
                           each => each.Number >= command.RecalledIn && each.From <= command.Activity.Start)
                       where upload is not null
                       select command.Activity with { End = new[] { command.Activity.End, upload.HeardAt ?? upload.From }.Min() };
        return flight.Activities.Select(flown => flown.Activity).Concat(commanded)
            .Concat((flight.Satellite.OnBoard ?? []).Select(stored => stored.Image)).Concat(recalled)
            .DistinctBy(image => image.Id).ToDictionary(image => image.Id, image => flight.Mission.Horizon.SecondsTo(image.End));
    }

    private void Store(FlownActivity image, Target order)
    {
        // A settled image that finds the recorder full keeps only what fits. The files that are there stay whole.
        var change = Record(image.StartSeconds, image.StartSeconds, FinalMegabytes + image.StoredMegabytes, image);
        var keptMegabytes = change.ToMegabytes - change.FromMegabytes;
        var megabytes = keptMegabytes < image.StoredMegabytes - Slack.Megabytes ? keptMegabytes : image.StoredMegabytes;
        Queue.Store(new(image.Activity with { DeliveredAt = null }, order.Score, megabytes) { DueAt = image.DueAt });
        Queue.ShrinkTo(FinalMegabytes);
        exposing = image;
    }

    private void Open(Transfer transfer)
    {
        if (transfer.Contact.TurnsBody)
        {
            SendListUntil(transfer, double.PositiveInfinity);
            SendQueueAtOnce(transfer);
            return;
        }

        steered = transfer;
        if (transfer.UsesQueue)
        {
            SendFromQueue(transfer, megabytes: 0);
        }
    }

    private void SendSteeredUntil(double seconds)
    {
        if (steered is not null)
        {
            SendListUntil(steered, seconds);
            SendQueueUntil(steered, Math.Min(seconds, steered.Contact.EndSeconds));
        }
    }

    private void SendListUntil(Transfer transfer, double seconds)
    {
        var contact = transfer.Contact;
        while (transfer.Files is [var file, ..])
        {
            var readySeconds =
                Math.Max(imageEndsSeconds.GetValueOrDefault(file.Image ?? ""), horizon.SecondsTo(file.NotBefore ?? horizon.Start));
            var startSeconds = Math.Max(transfer.Seconds, readySeconds);
            if (startSeconds >= seconds || startSeconds >= contact.EndSeconds + (file.Megabytes > 0 ? 0 : 1e-6))
            {
                return;
            }

            TakeReadingsUntil(startSeconds);
            var there = file.Image is null ? FinalMegabytes - Queue.ImageMegabytes : Queue.UnsentMegabytesOf(file.Image);
            var wanted = Math.Max(0, Math.Min(Math.Min(file.Megabytes, there), transfer.UnsentMegabytes));
            var untilSeconds = Math.Min(Math.Min(seconds, contact.EndSeconds), NextReadingSeconds());
            var carried = contact.Link!.MegabytesBetween(startSeconds, untilSeconds);
            var isDone = wanted <= carried + (Slack.Megabytes / 100);
            var sent = isDone ? wanted : carried;
            var sending = RecordSending(contact, startSeconds, sent);
            transfer.Seconds = isDone ? sending.EndSeconds : untilSeconds;
            Queue.Send(sending, contact, file.Image);
            transfer.CountFromList(sent, isDone);
            if (!isDone && untilSeconds == contact.EndSeconds)
            {
                return;
            }
        }
    }

    /// <summary>A contact that the body turns for sends what it states with no pause, whether or not that much is on board.</summary>
    private void SendQueueAtOnce(Transfer transfer)
    {
        while (transfer.UsesQueue
            && readings.Count > 0
            && transfer.Contact.Link!.MegabytesBetween(transfer.Seconds, NextReadingSeconds()) is var beforeReading
            && beforeReading < transfer.QueueMegabytes)
        {
            SendFromQueue(transfer, beforeReading);
            TakeReading();
        }

        if (transfer.UsesQueue)
        {
            SendFromQueue(transfer, transfer.QueueMegabytes);
        }
    }

    /// <summary>A steered antenna sends whenever a finished image is on board, and waits otherwise.</summary>
    private void SendQueueUntil(Transfer transfer, double seconds)
    {
        while (transfer.UsesQueue && Math.Max(transfer.Seconds, transfer.QueueFromSeconds) is var now && now < seconds)
        {
            TakeReadingsUntil(transfer.Seconds = now);
            var isExposing = now < exposing?.EndSeconds;
            var until = Math.Min(Math.Min(seconds, NextReadingSeconds()), isExposing ? exposing!.EndSeconds : double.PositiveInfinity);
            var finished = FinalMegabytes - (isExposing ? exposing!.StoredMegabytes : 0);
            var sent = Math.Min(Math.Min(finished, transfer.QueueMegabytes), transfer.Contact.Link!.MegabytesBetween(now, until));
            if (sent > 0)
            {
                SendFromQueue(transfer, sent);
            }

            transfer.Seconds = until;
        }
    }

    private void SendFromQueue(Transfer transfer, double megabytes)
    {
        var change = RecordSending(transfer.Contact, transfer.Seconds, megabytes);
        transfer.Seconds = change.EndSeconds;
        Queue.Send(change, transfer.Contact);
        transfer.CountFromQueue(change.FromMegabytes - change.ToMegabytes);
    }

    /// <summary>Records a steady fall for each rate that the link runs at, and gives them as one.</summary>
    private MemoryChange RecordSending(FlownActivity contact, double startSeconds, double megabytes)
    {
        var fromMegabytes = FinalMegabytes;
        foreach (var part in contact.Link!.Sending(startSeconds, megabytes))
        {
            Record(part.StartSeconds, part.EndSeconds, FinalMegabytes - part.Megabytes, contact);
        }

        return changes[^1] with { StartSeconds = startSeconds, FromMegabytes = fromMegabytes };
    }

    private double NextReadingSeconds() => readings.TryPeek(out var reading) ? reading.Seconds : double.PositiveInfinity;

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
        if (reading.IsErasure)
        {
            Queue.Erase();
        }

        Queue.ShrinkTo(reading.Value);
    }

    private MemoryChange Record(double startSeconds, double endSeconds, double toMegabytes, FlownActivity? cause)
    {
        // A late report can leave the past at odds with itself, and a recorder still holds neither less than nothing nor more than it can.
        if (cause is { IsSettled: true } or { IsFrozen: true, Site: Station })
        {
            toMegabytes = Math.Clamp(toMegabytes, 0, Math.Max(FinalMegabytes, cause.Satellite.MemoryMegabytes));
        }

        changes.Add(new(startSeconds, endSeconds, FinalMegabytes, toMegabytes, cause));
        FinalMegabytes = toMegabytes;
        return changes[^1];
    }
}
