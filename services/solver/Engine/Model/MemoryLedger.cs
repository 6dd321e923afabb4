using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>What is on board through the freeze, where telemetry may replace the prediction at any moment.</summary>
internal sealed class MemoryLedger
{
    private readonly ObjectiveTerms terms;
    private readonly Queue<(double Seconds, double Megabytes)> reports;

    public MemoryLedger(Horizon horizon, Spacecraft craft)
    {
        terms = craft.Objective;
        reports = new(craft.Spec.Reports.Where(report => report.MemoryMegabytes is not null).OrderBy(report => report.Time)
            .Select(report => (Math.Max(0, horizon.SecondsTo(report.Time)), report.MemoryMegabytes!.Value)));
        if (craft.Settled is { } settled)
        {
            Megabytes = settled.MemoryMegabytes;
        }
        else
        {
            Add(craft.Spec.InitialMemoryMegabytes, 0);
        }
    }

    public double Megabytes { get; private set; }

    /// <summary>The latency charged for everything that came on board. Contacts earn their refunds elsewhere.</summary>
    public double Objective { get; private set; }

    public void Add(double megabytes, double seconds)
    {
        Megabytes += megabytes;
        Objective -= megabytes * terms.HoldingCostPerMegabyte(seconds);
    }

    public void AdvanceTo(double seconds)
    {
        while (reports.TryPeek(out var report) && report.Seconds <= seconds)
        {
            Add(reports.Dequeue().Megabytes - Megabytes, report.Seconds);
        }
    }

    /// <summary>Sends until it is done or has nothing left, and returns how much went.</summary>
    public double Send(double megabytes, double megabytesPerSecond, double startSeconds)
    {
        var sent = 0.0;
        while (reports.TryPeek(out var report)
            && (report.Seconds - startSeconds) * megabytesPerSecond is var sentByReport
            && sentByReport < Math.Min(megabytes, sent + Megabytes))
        {
            Megabytes -= sentByReport - sent;
            sent = sentByReport;
            AdvanceTo(report.Seconds);
        }

        var rest = Math.Min(megabytes - sent, Megabytes);
        Megabytes -= rest;
        return sent + rest;
    }
}
