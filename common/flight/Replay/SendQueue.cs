using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>
/// Follows a satellite's images through its memory. A contact sends the earliest deadline first, then the highest score, and the
/// oldest among equals. Data that belongs to no known image goes last.
/// </summary>
internal sealed class SendQueue
{
    private readonly Horizon horizon;
    private readonly IReadOnlyDictionary<string, DateTimeOffset> deferred;

    /// <param name="flight">The satellite's.</param>
    /// <param name="deferred">By activity id, the deadlines that set some images' places in the queue in place of their own.</param>
    public SendQueue(SatelliteFlight flight, IReadOnlyDictionary<string, DateTimeOffset> deferred)
    {
        horizon = flight.Mission.Horizon;
        this.deferred = deferred;
        foreach (var stored in flight.Satellite.OnBoard ?? [])
        {
            Store(stored);
        }

        ShrinkTo(flight.Memory.InitialMegabytes);
        foreach (var change in flight.Memory.Changes)
        {
            if (change.Cause is { Site: Station } contact)
            {
                Send(change, contact);
                continue;
            }

            if (change.Cause is { Site: Target target } image)
            {
                Store(new(image.Activity with { DeliveredAt = null }, target.Score, image.StoredMegabytes) { DueAt = image.DueAt });
            }

            ShrinkTo(change.ToMegabytes);
        }
    }

    public Dictionary<string, double> DeliveredSeconds { get; } = [];

    public List<StoredImage> OnBoard { get; } = [];

    public bool IsLate(string id, DateTimeOffset dueAt) =>
        !(DeliveredSeconds.TryGetValue(id, out var seconds) && seconds <= horizon.SecondsTo(dueAt) + Slack.Seconds);

    private DateTimeOffset TurnOf(StoredImage stored) =>
        stored.DueAt is { } due ? deferred.GetValueOrDefault(stored.Image.Id, due) : DateTimeOffset.MaxValue;

    private void Store(StoredImage image)
    {
        bool GoesBefore(StoredImage other) => TurnOf(other) == TurnOf(image) ? other.Score >= image.Score : TurnOf(other) < TurnOf(image);
        OnBoard.Insert(OnBoard.FindLastIndex(GoesBefore) + 1, image);
    }

    private void Send(MemoryChange sending, FlownActivity contact)
    {
        var total = sending.FromMegabytes - sending.ToMegabytes;
        var sent = 0.0;
        for (var index = 0; index < OnBoard.Count; index++)
        {
            var next = OnBoard[index];
            if (!contact.TurnsBody && horizon.SecondsTo(next.Image.End) > sending.StartSeconds + 1e-6)
            {
                continue;
            }

            if (sent + next.UnsentMegabytes > total + Slack.Megabytes)
            {
                OnBoard[index] = next with { UnsentMegabytes = next.UnsentMegabytes - (total - sent) };
                return;
            }

            sent += next.UnsentMegabytes;
            DeliveredSeconds[next.Image.Id] = Math.Min(sending.EndSeconds, sending.StartSeconds + (sent / contact.LinkMegabytesPerSec));
            OnBoard.RemoveAt(index--);
        }
    }

    // Less on board than the images should fill, as a report may show, is read as the images having come out smaller.
    private void ShrinkTo(double megabytes)
    {
        var predicted = OnBoard.Sum(stored => stored.UnsentMegabytes);
        if (megabytes >= predicted - 1e-6)
        {
            return;
        }

        for (var index = 0; index < OnBoard.Count; index++)
        {
            OnBoard[index] = OnBoard[index] with { UnsentMegabytes = OnBoard[index].UnsentMegabytes * Math.Max(0, megabytes) / predicted };
        }
    }
}
