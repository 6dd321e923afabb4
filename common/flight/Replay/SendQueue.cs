using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>
/// The images in one satellite's memory, in the order in which a new contact would send them: the earliest deadline first, then the
/// highest score, and the oldest among equals. Data that belongs to no known image goes last.
/// </summary>
/// <param name="horizon">That the seconds count from.</param>
/// <param name="deferred">By activity id, the deadlines that set some images' places in the queue in place of their own.</param>
internal sealed class SendQueue(Horizon horizon, IReadOnlyDictionary<string, DateTimeOffset> deferred)
{
    /// <summary>Less than this is rounding in a plan's megabytes, and is not worth a line in a file list.</summary>
    private const double LeastFileMegabytes = 1e-4;

    private readonly Dictionary<FlownActivity, List<DownlinkFile>> chosenFiles = [];
    private readonly Dictionary<FlownActivity, double> idleFromSeconds = [];

    public Dictionary<string, double> DeliveredSeconds { get; } = [];

    public List<StoredImage> OnBoard { get; } = [];

    /// <summary>The ids of the images that were on board when the recorder was lost.</summary>
    public HashSet<string> Erased { get; } = [];

    public double ImageMegabytes => OnBoard.Sum(stored => stored.UnsentMegabytes);

    public bool IsLate(string id, DateTimeOffset dueAt) =>
        !(DeliveredSeconds.TryGetValue(id, out var seconds) && seconds <= horizon.SecondsTo(dueAt) + Slack.Seconds);

    /// <summary>What a contact sent in the queue's order, and not by a list of its own.</summary>
    public IReadOnlyList<DownlinkFile> FilesChosenFor(FlownActivity contact) => chosenFiles.GetValueOrDefault(contact) ?? [];

    public double UnsentMegabytesOf(string image) => OnBoard.Find(stored => stored.Image.Id == image)?.UnsentMegabytes ?? 0;

    public void Store(StoredImage image)
    {
        bool GoesBefore(StoredImage other) => TurnOf(other) == TurnOf(image) ? other.Score >= image.Score : TurnOf(other) < TurnOf(image);
        OnBoard.Insert(OnBoard.FindLastIndex(GoesBefore) + 1, image);
    }

    /// <summary>Sends from the head of the queue.</summary>
    public void Send(MemoryChange sending, FlownActivity contact)
    {
        var total = sending.FromMegabytes - sending.ToMegabytes;
        var sent = 0.0;
        double Now() => contact.Link!.EndOfSending(sending.StartSeconds, sent);
        for (var index = 0; index < OnBoard.Count; index++)
        {
            var next = OnBoard[index];
            if (!contact.TurnsBody && horizon.SecondsTo(next.Image.End) > sending.StartSeconds + 1e-6)
            {
                continue;
            }

            if (sent + next.UnsentMegabytes > total + Slack.Megabytes)
            {
                ListPart(contact, next.Image, total - sent, Now());
                OnBoard[index] = next with { UnsentMegabytes = next.UnsentMegabytes - (total - sent) };
                return;
            }

            List(contact, next.Image, next.UnsentMegabytes, Now());
            sent += next.UnsentMegabytes;
            DeliveredSeconds[next.Image.Id] = Math.Min(sending.EndSeconds, Now());
            OnBoard.RemoveAt(index--);
        }

        ListPart(contact, image: null, total - sent, Now());
    }

    /// <summary>Sends a file that a contact's list names, wherever it stands in the queue.</summary>
    public void Send(MemoryChange sending, FlownActivity contact, string? image)
    {
        idleFromSeconds[contact] = sending.EndSeconds;
        if (OnBoard.FindIndex(stored => stored.Image.Id == image) is not (>= 0 and var index))
        {
            return;
        }

        var left = OnBoard[index].UnsentMegabytes - (sending.FromMegabytes - sending.ToMegabytes);
        OnBoard[index] = OnBoard[index] with { UnsentMegabytes = left };
        if (left <= Slack.Megabytes)
        {
            DeliveredSeconds[image!] = sending.EndSeconds;
            OnBoard.RemoveAt(index);
        }
    }

    /// <summary>Less on board than the images should fill, as a report may show, is read as the images having come out smaller.</summary>
    public void ShrinkTo(double megabytes)
    {
        var predicted = ImageMegabytes;
        if (megabytes >= predicted - 1e-6)
        {
            return;
        }

        for (var index = 0; index < OnBoard.Count; index++)
        {
            OnBoard[index] = OnBoard[index] with { UnsentMegabytes = OnBoard[index].UnsentMegabytes * Math.Max(0, megabytes) / predicted };
        }
    }

    public void Erase()
    {
        Erased.UnionWith(OnBoard.Select(stored => stored.Image.Id));
        OnBoard.Clear();
    }

    private DateTimeOffset TurnOf(StoredImage stored) =>
        stored.DueAt is { } due ? deferred.GetValueOrDefault(stored.Image.Id, due) : DateTimeOffset.MaxValue;

    private void ListPart(FlownActivity contact, Activity? image, double megabytes, double startSeconds)
    {
        if (megabytes > LeastFileMegabytes)
        {
            List(contact, image, megabytes, startSeconds);
        }
    }

    private void List(FlownActivity contact, Activity? image, double megabytes, double startSeconds)
    {
        var linkFreeSeconds = idleFromSeconds.GetValueOrDefault(contact, contact.StartSeconds);
        var couldStartSeconds = image is null ? linkFreeSeconds : Math.Max(linkFreeSeconds, horizon.SecondsTo(image.End));
        var file = new DownlinkFile(image?.Id, Math.Round(megabytes, 6))
        {
            NotBefore = startSeconds > couldStartSeconds + Slack.Seconds ? horizon.At(startSeconds) : null,
        };
        chosenFiles.TryAdd(contact, []);
        chosenFiles[contact].AddOrExtend(file);
        idleFromSeconds[contact] = contact.Link!.EndOfSending(startSeconds, megabytes);
    }
}
