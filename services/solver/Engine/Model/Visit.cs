namespace Orbitflow.Solver.Model;

/// <summary>One activity: an image node twice over, or a contact's open node and the hold node it ends on.</summary>
/// <param name="Entry">The node slewed to.</param>
/// <param name="Exit">The node slewed from.</param>
/// <param name="MostMegabytes">A limit on what a contact sends, where data is better kept for another station.</param>
internal readonly record struct Visit(int Entry, int Exit, double MostMegabytes = double.PositiveInfinity)
{
    public static Comparer<Visit> ByEntry { get; } = Comparer<Visit>.Create((one, other) => one.Entry - other.Entry);

    /// <summary>A steered satellite's images and contacts as one route.</summary>
    public static Visit[] Merged(IEnumerable<Visit> images, IEnumerable<Visit> contacts) =>
        [.. images.Concat(contacts).OrderBy(visit => visit.Entry)];
}
