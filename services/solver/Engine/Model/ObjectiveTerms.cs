using System.Runtime.CompilerServices;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>
/// The objective, term by term. The integral of data on board is split by Little's law: data pays for the rest of the
/// horizon when it arrives, and is refunded for the rest of the horizon when it leaves.
/// </summary>
internal readonly struct ObjectiveTerms(Planning planning, double horizonSeconds)
{
    /// <summary>A gap this short counts as none, and has no slew penalty.</summary>
    public const double ZeroGapSeconds = 0.02;

    private const double MegabyteSecondsPerGigabyteHour = 3.6e6;

    public double SlewWeight { get; } = planning.SlewWeight;
    public double CostPerMegabyteSecond { get; } = planning.LatencyWeight / MegabyteSecondsPerGigabyteHour;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SlewPenalty(double degrees, double gapSeconds) => gapSeconds > ZeroGapSeconds ? SlewWeight * degrees / gapSeconds : 0;

    public double HoldingCostPerMegabyte(double fromSeconds) => CostPerMegabyteSecond * (horizonSeconds - fromSeconds);

    public double ImageValue(double score, double megabytes, double startSeconds) =>
        score - (megabytes * HoldingCostPerMegabyte(startSeconds));

    public double ContactValue(double megabytes, double scorePerMegabyte, LinkRate rate, double startSeconds) => megabytes <= 0 ? 0
        : CostPerMegabyteSecond == 0 ? megabytes * scorePerMegabyte
        : megabytes * (scorePerMegabyte + HoldingCostPerMegabyte(rate.MeanSecondsOfSending(startSeconds, megabytes)));
}
