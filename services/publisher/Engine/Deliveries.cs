using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>
/// Works out when each image's last byte reaches the ground. A contact sends the highest score first, and the oldest among equals.
/// Data that belongs to no image of the schedule, such as the initial memory, goes last.
/// </summary>
internal static class Deliveries
{
    /// <summary>Seconds from the horizon's start, by activity id. Images still on board at its end are left out.</summary>
    public static Dictionary<string, double> Of(FleetFlight fleet)
    {
        var delivered = new Dictionary<string, double>();
        foreach (var flight in fleet.Satellites)
        {
            var onBoard = new List<StoredImage>();
            foreach (var change in flight.Memory.Changes)
            {
                switch (change.Cause)
                {
                    case { Site: Target target } image:
                        var place = onBoard.FindLastIndex(other => other.Image.Site.Score >= target.Score) + 1;
                        onBoard.Insert(place, new(image) { UnsentMegabytes = target.SizeMegabytes });
                        break;
                    case { } contact:
                        Send(change, contact.LinkMegabytesPerSec, onBoard, delivered);
                        break;
                    default:
                        ShrinkTo(change.ToMegabytes, onBoard);
                        break;
                }
            }
        }

        return delivered;
    }

    private static void Send(MemoryChange sending, double megabytesPerSec, List<StoredImage> onBoard, Dictionary<string, double> delivered)
    {
        var (total, sent, finished) = (sending.FromMegabytes - sending.ToMegabytes, 0.0, 0);
        foreach (var stored in onBoard)
        {
            if (sent + stored.UnsentMegabytes > total + Slack.Megabytes)
            {
                stored.UnsentMegabytes -= total - sent;
                break;
            }

            sent += stored.UnsentMegabytes;
            delivered[stored.Image.Activity.Id] = Math.Min(sending.EndSeconds, sending.StartSeconds + (sent / megabytesPerSec));
            finished++;
        }

        onBoard.RemoveRange(0, finished);
    }

    // A report of less than the images should fill is read as the images having come out smaller.
    private static void ShrinkTo(double reportedMegabytes, List<StoredImage> onBoard)
    {
        var predicted = onBoard.Sum(stored => stored.UnsentMegabytes);
        if (reportedMegabytes < predicted)
        {
            onBoard.ForEach(stored => stored.UnsentMegabytes *= reportedMegabytes / predicted);
        }
    }

    private sealed record StoredImage(FlownActivity Image)
    {
        public double UnsentMegabytes { get; set; }
    }
}
