using System.Collections.Concurrent;
using Orbitflow.Access;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Graph;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Review;

/// <summary>One line of an audit: how many things of a kind were checked, and what was wrong with them.</summary>
internal sealed record AuditFinding(string Check, int Checked, IReadOnlyList<string> Problems);

/// <summary>
/// Shows that what a run stored is intact, and follows from its mission. It is here because it needs three services' engines.
/// </summary>
internal static class Recomputation
{
    public static async Task<IReadOnlyList<AuditFinding>> CheckAsync(RunAudit audit)
    {
        List<AuditFinding> findings = [];
        try
        {
            findings.Add(await HashesAsync(audit));
            var mission = await audit.MissionAsync();
            findings.AddRange(Recompute(mission, audit.Record));
            if (audit.Record.Schedule is not null)
            {
                var violations = ScheduleChecker.Verify(mission, await audit.ScheduleAsync()).Violations;
                findings.Add(new("schedule replayed", 1, [.. violations.Select(violation => violation.ToString())]));
            }
        }
        catch (ArtifactDamagedException damage)
        {
            findings.Add(new("the rest", 0, [$"cannot be checked: {damage.Message}"]));
        }

        return findings;
    }

    private static async Task<AuditFinding> HashesAsync(RunAudit audit)
    {
        var artifacts = await audit.Store.ListArtifactsAsync(audit.Record);
        var problems = new ConcurrentBag<string>();
        await Parallel.ForEachAsync(artifacts, async (artifact, _) =>
        {
            try
            {
                await audit.Store.Artifacts.VerifyAsync(artifact);
            }
            catch (ArtifactDamagedException damage)
            {
                problems.Add(damage.Message);
            }
        });
        return new("hashes", artifacts.Count, [.. problems.Order()]);
    }

    private static AuditFinding[] Recompute(Mission mission, RunRecord run)
    {
        var (access, graphs) = (new AccessEngine(mission), new GraphEngine(mission));
        var (storedWindows, storedGraphs) = (Whole(run.Windows), Whole(run.Graphs));
        var (windowProblems, graphProblems) = (new string?[storedWindows.Count], new string?[storedGraphs.Count]);
        Parallel.For(0, storedWindows.Count, index =>
        {
            var satellite = mission.Satellites[index];
            var windows = access.Find(satellite);
            windowProblems[index] = Difference(satellite, windows, storedWindows[index]);
            if (storedGraphs.Count > 0)
            {
                graphProblems[index] = Difference(satellite, graphs.Build(satellite, windows), storedGraphs[index]);
            }
        });
        return
        [
            new("windows recomputed", storedWindows.Count, [.. windowProblems.OfType<string>()]),
            new("graphs recomputed", storedGraphs.Count, [.. graphProblems.OfType<string>()]),
        ];

        // A stage that did not finish has no list in the mission's order to compare with.
        IReadOnlyList<ArtifactRef> Whole(IReadOnlyList<ArtifactRef> stored) => stored.Count == mission.Satellites.Count ? stored : [];
    }

    private static string? Difference<T>(Satellite satellite, T recomputed, ArtifactRef stored) =>
        ArtifactStore.Sha256Of(recomputed) is var sha256 && sha256 == stored.Sha256
            ? null
            : $"{satellite.Id}: recomputing gives {sha256[..16]}, and {stored.Key} holds {stored.Sha256[..16]}";
}
