using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Compatibility;

/// <summary>
/// What is on board through the freeze, where telemetry may replace the prediction at any moment. A frozen image that misses its
/// deadline stays, and loses what it earned.
/// </summary>
internal sealed class MemoryLedger
{
    private readonly Spacecraft craft;
    private readonly Queue<(double Seconds, double Megabytes)> reports;
    private readonly List<FrozenLink> links = [];
    private Recorder memory;

    public MemoryLedger(Horizon horizon, Spacecraft craft)
    {
        this.craft = craft;
        reports = new(craft.Spec.Reports.Where(report => report.MemoryMegabytes is not null).OrderBy(report => report.Time)
            .Select(report => (Math.Max(0, horizon.SecondsTo(report.Time)), report.MemoryMegabytes!.Value)));
        HasReports = reports.Count > 0;
        if (craft.Settled is not { } settled)
        {
            Add(craft.Spec.InitialMemoryMegabytes, 0);
            foreach (var stored in (craft.Spec.OnBoard ?? []).Where(stored => stored.DueAt is not null))
            {
                Owe(horizon.SecondsTo(stored.DueAt!.Value), stored.UnsentMegabytes, earned: 0);
            }

            return;
        }

        memory = new() { HeldMegabytes = settled.MemoryMegabytes, Owed = Deadline.ListOf(settled.Owed ?? []) };
        Seconds = settled.MemorySeconds ?? 0;
        foreach (var (contact, sent, rate, scorePerMegabyte) in settled.Contacts ?? [])
        {
            var piece = new LinkPiece(horizon.SecondsTo(contact.Start), horizon.SecondsTo(contact.End), new(rate), scorePerMegabyte);
            links.Add(new(contact, piece) { SentMegabytes = sent });
        }
    }

    public double Megabytes => memory.HeldMegabytes;

    /// <summary>The moment up to which a steered antenna's contacts have been followed.</summary>
    public double Seconds { get; private set; }

    /// <summary>What the data has cost in latency and earned on the way down, less what late images have lost.</summary>
    public double Objective { get; private set; }

    public bool HasReports { get; }

    /// <summary>A steered antenna's contacts, in time order.</summary>
    public IReadOnlyList<FrozenLink> Links => links;

    public void Add(double megabytes, double seconds)
    {
        memory.HeldMegabytes += megabytes;
        Objective -= megabytes * craft.Objective.HoldingCostPerMegabyte(seconds);
    }

    public void Owe(double dueSeconds, double megabytes, double earned) =>
        memory.Owe(craft.DueSeconds(dueSeconds, megabytes), megabytes, new(dueSeconds, megabytes, earned));

    /// <summary>Adds a steered antenna's contact, which sends as the ledger advances.</summary>
    public void Open(Activity contact, LinkPiece piece) => links.Add(new(contact, piece));

    /// <param name="seconds">The moment to advance to.</param>
    /// <param name="unfinishedMegabytes">On board, and still being taken.</param>
    public void AdvanceTo(double seconds, double unfinishedMegabytes = 0)
    {
        while (reports.TryPeek(out var report) && report.Seconds <= seconds)
        {
            Drain(report.Seconds, unfinishedMegabytes);
            Add(reports.Dequeue().Megabytes - Megabytes, report.Seconds);
        }

        Drain(seconds, unfinishedMegabytes);
    }

    /// <summary>A contact that the body turns for sends until it is done or has nothing left. Returns how much went.</summary>
    public double Send(LinkPiece contact)
    {
        var (rate, sent) = (contact.Rate, 0.0);
        while (reports.TryPeek(out var report)
            && rate.MegabytesBetween(contact.StartSeconds, report.Seconds) is var sentByReport
            && sentByReport < Math.Min(contact.MostMegabytes, sent + Megabytes))
        {
            Send(sentByReport - sent, contact, rate.EndOfSending(contact.StartSeconds, sent));
            sent = sentByReport;
            AdvanceTo(report.Seconds);
        }

        var rest = Math.Min(contact.MostMegabytes - sent, Megabytes);
        Send(rest, contact, rate.EndOfSending(contact.StartSeconds, sent));
        return sent + rest;
    }

    /// <summary>The images still on board with a deadline, less those that fail the test and so lose what they earned.</summary>
    public List<OwedImage> Owed(Func<OwedImage, bool> mayBeMet)
    {
        List<OwedImage> owed = [];
        for (var entry = memory.Owed; entry is not null; entry = entry.Later)
        {
            owed.Add(entry.Frozen! with { Megabytes = entry.Megabytes });
        }

        // Telemetry may have shown the images to be smaller, and then nothing is sure to be late.
        var hopeless = owed.ToLookup(image => !HasReports && !mayBeMet(image));
        Objective -= hopeless[true].Sum(image => image.Earned);
        return [.. hopeless[false]];
    }

    private void Drain(double untilSeconds, double unfinishedMegabytes)
    {
        foreach (var link in links)
        {
            var startSeconds = Math.Max(Seconds, link.Piece.StartSeconds);
            var carried = link.Piece.Rate.MegabytesBetween(startSeconds, Math.Min(untilSeconds, link.Piece.EndSeconds));
            if (Math.Min(Math.Min(carried, link.UnsentMegabytes), Megabytes - unfinishedMegabytes) is > 0 and var sent)
            {
                link.SentMegabytes += sent;
                Send(sent, link.Piece, startSeconds);
            }
        }

        Seconds = Math.Max(Seconds, untilSeconds);
    }

    private void Send(double megabytes, LinkPiece piece, double startSeconds)
    {
        Objective += craft.Objective.ContactValue(megabytes, piece.ScorePerMegabyte, piece.Rate, startSeconds);
        for (var trial = memory; ; trial = memory)
        {
            if (!trial.IsLateBy(startSeconds) && trial.TrySend(megabytes, piece.Rate, startSeconds))
            {
                memory = trial;
                return;
            }

            Objective -= trial.Owed!.Frozen!.Earned;
            memory.Owed = Without(memory.Owed!, trial.Owed.Frozen);
        }

        static Deadline? Without(Deadline list, OwedImage late) =>
            ReferenceEquals(list.Frozen, late) ? list.Later : list with { Later = Without(list.Later!, late) };
    }
}

/// <summary>A steered antenna's contact that is settled or frozen.</summary>
internal sealed class FrozenLink(Activity contact, LinkPiece piece)
{
    public Activity Contact { get; } = contact;
    public LinkPiece Piece { get; } = piece;
    public double SentMegabytes { get; set; }
    public double UnsentMegabytes => Math.Max(0, (Contact.Megabytes ?? 0) - SentMegabytes);
}
