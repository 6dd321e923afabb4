using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>
/// Works out when each image's last byte reaches the ground. A contact sends the highest score first, and the oldest among equals.
/// Data that belongs to no known image goes last.
/// </summary>
public sealed class Deliveries
{
    private readonly Dictionary<string, double> deliveredSeconds = [];
    private readonly List<StoredImage> onBoard = [];

    public Deliveries(SatelliteFlight flight)
    {
        foreach (var stored in flight.Satellite.OnBoard ?? [])
        {
            Store(stored);
        }

        ShrinkTo(flight.Memory.InitialMegabytes);
        foreach (var change in flight.Memory.Changes)
        {
            if (change.Cause is { Site: Station } contact)
            {
                Send(change, contact.LinkMegabytesPerSec);
                continue;
            }

            if (change.Cause is { Site: Target target } image)
            {
                Store(new(image.Activity with { DeliveredAt = null }, target.Score, target.SizeMegabytes));
            }

            ShrinkTo(change.ToMegabytes);
        }
    }

    /// <summary>From the horizon's start, by activity id. Images that are still on board are left out.</summary>
    public IReadOnlyDictionary<string, double> DeliveredSeconds => deliveredSeconds;

    /// <summary>What is left when the flight ends, in the order in which it would be sent.</summary>
    public IReadOnlyList<StoredImage> OnBoard => onBoard;

    private void Store(StoredImage image) => onBoard.Insert(onBoard.FindLastIndex(other => other.Score >= image.Score) + 1, image);

    private void Send(MemoryChange sending, double megabytesPerSec)
    {
        var total = sending.FromMegabytes - sending.ToMegabytes;
        var sent = 0.0;
        var finished = 0;
        for (; finished < onBoard.Count && sent + onBoard[finished].UnsentMegabytes <= total + Slack.Megabytes; finished++)
        {
            sent += onBoard[finished].UnsentMegabytes;
            deliveredSeconds[onBoard[finished].Image.Id] = Math.Min(sending.EndSeconds, sending.StartSeconds + (sent / megabytesPerSec));
        }

        onBoard.RemoveRange(0, finished);
        if (onBoard is [var first, ..])
        {
            onBoard[0] = first with { UnsentMegabytes = first.UnsentMegabytes - (total - sent) };
        }
    }

    // Less on board than the images should fill, as a report may show, is read as the images having come out smaller.
    private void ShrinkTo(double megabytes)
    {
        var predicted = onBoard.Sum(stored => stored.UnsentMegabytes);
        if (megabytes >= predicted - 1e-6)
        {
            return;
        }

        for (var index = 0; index < onBoard.Count; index++)
        {
            onBoard[index] = onBoard[index] with { UnsentMegabytes = onBoard[index].UnsentMegabytes * Math.Max(0, megabytes) / predicted };
        }
    }
}
