using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>
/// Works out when each image's last byte reaches the ground, and which miss their deadlines. A frozen image that must be late is
/// sent as soon as that makes no other image late.
/// </summary>
public sealed class Deliveries
{
    private static readonly DateTimeOffset AfterEveryDeadline = DateTimeOffset.MaxValue.AddTicks(-1);

    private readonly SendQueue queue;

    public Deliveries(SatelliteFlight flight)
    {
        var carried = (flight.Satellite.OnBoard ?? []).Select(stored => (stored.Image, stored.DueAt, IsFrozen: true));
        List<(Activity Image, DateTimeOffset DueAt, bool IsFrozen)> deadlines =
        [
            .. from image in carried.Concat(flight.Activities.Select(flown => (Image: flown.Activity, flown.DueAt, flown.IsFrozen)))
               where image.DueAt <= flight.JudgedUntil && !flight.Memory.Queue.Erased.Contains(image.Image.Id)
               orderby image.DueAt
               select (image.Image, image.DueAt!.Value, image.IsFrozen),
        ];
        var deferred = new Dictionary<string, DateTimeOffset>();
        queue = flight.Memory.Queue;
        foreach (var (image, dueAt, _) in deadlines.Where(image => image.IsFrozen))
        {
            if (queue.IsLate(image.Id, dueAt))
            {
                deferred[image.Id] = AfterEveryDeadline;
                queue = new MemoryLog(flight, deferred).Queue;
            }
        }

        var onTime = deadlines.FindAll(image => !queue.IsLate(image.Image.Id, image.DueAt));
        foreach (var (image, dueAt, _) in deadlines.FindAll(image => deferred.ContainsKey(image.Image.Id)))
        {
            foreach (var turn in onTime.Select(other => other.DueAt.AddTicks(1)).Where(turn => turn > dueAt).Prepend(dueAt))
            {
                deferred[image.Id] = turn;
                queue = new MemoryLog(flight, deferred).Queue;
                if (!onTime.Exists(other => queue.IsLate(other.Image.Id, other.DueAt)))
                {
                    break;
                }
            }
        }

        Late = [.. deadlines.Where(image => queue.IsLate(image.Image.Id, image.DueAt)).Select(image => image.Image)];
    }

    /// <summary>From the horizon's start, by activity id. Images that are still on board are left out.</summary>
    public IReadOnlyDictionary<string, double> DeliveredSeconds => queue.DeliveredSeconds;

    /// <summary>What is left when the flight ends, in the order in which it would be sent.</summary>
    public IReadOnlyList<StoredImage> OnBoard => queue.OnBoard;

    /// <summary>The images that miss a deadline, those from before the horizon included.</summary>
    public IReadOnlyList<Activity> Late { get; }

    /// <inheritdoc cref="SendQueue.FilesChosenFor"/>
    internal IReadOnlyList<DownlinkFile> FilesChosenFor(FlownActivity contact) => queue.FilesChosenFor(contact);
}
