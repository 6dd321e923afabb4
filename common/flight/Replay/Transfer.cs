using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>
/// How far one contact has got with its sending: first through its own list, if it is held to one, and then from the queue.
/// </summary>
internal sealed class Transfer
{
    private readonly List<DownlinkFile> files;

    /// <summary>The most that it may send from the queue once its list is done.</summary>
    private readonly double unlistedMegabytes;

    /// <param name="contact">A frozen one keeps its list. Any other is judged by what the queue would give it.</param>
    /// <param name="relistedFromSeconds">If set, the queue takes over from the list at that moment.</param>
    public Transfer(FlownActivity contact, double? relistedFromSeconds)
    {
        Contact = contact;
        Seconds = contact.StartSeconds;
        UnsentMegabytes = contact.SentMegabytes;
        QueueFromSeconds = relistedFromSeconds ?? contact.StartSeconds;
        files = contact.IsFrozen ? [.. contact.Activity.Files ?? []] : [];

        // A report may say that a contact sent more than it was told to. But what is left of a contact after a roll states more than its
        // list only because files were skipped.
        var beyondList = contact.Activity.UnderWaySince is null ? contact.SentMegabytes - files.Sum(file => file.Megabytes) : 0;
        var isHeldToList = contact is { IsFrozen: true, Activity.Files: not null } && relistedFromSeconds is null;
        unlistedMegabytes = !isHeldToList ? double.PositiveInfinity : beyondList > Slack.Megabytes ? beyondList : double.NegativeInfinity;
    }

    public FlownActivity Contact { get; }

    /// <summary>The moment up to which it has been followed.</summary>
    public double Seconds { get; set; }

    /// <summary>Of the contact's megabytes.</summary>
    public double UnsentMegabytes { get; private set; }

    public double QueueFromSeconds { get; }

    /// <summary>What is left of its list.</summary>
    public IReadOnlyList<DownlinkFile> Files => files;

    public bool UsesQueue => files.Count == 0 && unlistedMegabytes >= 0;

    public double QueueMegabytes => Math.Min(UnsentMegabytes, unlistedMegabytes - SentFromQueueMegabytes);

    private double SentFromQueueMegabytes { get; set; }

    public void CountFromQueue(double megabytes)
    {
        UnsentMegabytes -= megabytes;
        SentFromQueueMegabytes += megabytes;
    }

    /// <summary>Counts a part of the next file as sent, or with <paramref name="isDone"/> all that there is of it.</summary>
    public void CountFromList(double megabytes, bool isDone)
    {
        UnsentMegabytes -= megabytes;
        files[0] = files[0] with { Megabytes = Math.Round(files[0].Megabytes - megabytes, 6), NotBefore = null };
        files.RemoveRange(0, isDone ? 1 : 0);
    }
}
