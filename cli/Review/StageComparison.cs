using System.Collections.Concurrent;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Review;

/// <summary>
/// Compares one stage's stored artifacts with those computed again: bit for bit if this version of its engine made them,
/// and within tolerances if another did.
/// </summary>
/// <param name="store">Holds the artifacts.</param>
/// <param name="stored">One for each satellite, in the mission's order.</param>
/// <param name="currentKind">How the keys of this version begin.</param>
/// <param name="excess">What differs by more than the tolerances, if anything.</param>
internal sealed class StageComparison<T>(
    ArtifactStore store, IReadOnlyList<ArtifactRef> stored, string currentKind, Func<T, T, string?> excess)
{
    private readonly ConcurrentDictionary<int, string> problems = [];

    public int Count => stored.Count;

    /// <returns>What the next stage was given, as far as that is shown to follow from the mission.</returns>
    public async Task<T> CompareAsync(int index, Satellite satellite, T recomputed)
    {
        var artifact = stored[index];
        var sha256 = ArtifactStore.Sha256Of(recomputed);
        if (sha256 == artifact.Sha256)
        {
            return recomputed;
        }

        if (KindOf(artifact) == currentKind)
        {
            problems[index] = $"{satellite.Id}: recomputing gives {sha256[..16]}, and {artifact.Key} holds {artifact.Sha256[..16]}";
            return recomputed;
        }

        var earlier = await store.GetAsync<T>(artifact);
        if (excess(earlier, recomputed) is not { } part)
        {
            return earlier;
        }

        problems[index] = $"{satellite.Id}: in {artifact.Key}, {part} differs from what recomputing gives by more than the tolerance";
        return recomputed;
    }

    public AuditFinding Finding(string check, string tolerances) =>
        new(check, Count, [.. problems.OrderBy(problem => problem.Key).Select(problem => problem.Value)])
        {
            Note = stored.Select(KindOf).FirstOrDefault(kind => kind != currentKind) is { } other
                ? $"made by another version of the engine ({other}, now {currentKind}), so compared within {tolerances}"
                : null,
        };

    private static string KindOf(ArtifactRef artifact) => artifact.Key.Split('-')[0];
}
