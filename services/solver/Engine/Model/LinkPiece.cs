using Orbitflow.Artifacts;

namespace Orbitflow.Solver.Model;

/// <summary>A time in which a link is open, and may send up to so much.</summary>
internal readonly record struct LinkPiece(
    double StartSeconds,
    double EndSeconds,
    LinkRate Rate,
    double ScorePerMegabyte,
    double MostMegabytes = double.PositiveInfinity)
{
    /// <summary>Whether it sends only files that are already listed, and so nothing that a route owes.</summary>
    public bool KeepsItsFiles { get; init; }

    /// <summary>What it carries if it is never short of data.</summary>
    public double CapacityMegabytes => Rate.MegabytesBetween(StartSeconds, EndSeconds);

    public static LinkPiece Of(ContactWindow window, PlanningGrid grid, int firstStep, int lastStep) =>
        new(grid.SecondsAt(firstStep), grid.SecondsAt(lastStep), window.Rate, window.ScorePerMegabyte);

    public static LinkPiece Of(ContactWindow window, PlanningGrid grid) => Of(window, grid, window.FirstStep, window.LastStep);

    /// <summary>What some pieces, in the order of their starts, could carry between two moments if all were used at once.</summary>
    public static double MostMegabytesBetween(ReadOnlySpan<LinkPiece> pieces, double fromSeconds, double toSeconds)
    {
        var megabytes = 0.0;
        for (var n = 0; n < pieces.Length && pieces[n].StartSeconds < toSeconds; n++)
        {
            var startSeconds = Math.Max(pieces[n].StartSeconds, fromSeconds);
            megabytes += Math.Max(0, pieces[n].Rate.MegabytesBetween(startSeconds, Math.Min(pieces[n].EndSeconds, toSeconds)));
        }

        return megabytes;
    }
}
