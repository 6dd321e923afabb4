using System.Collections.Concurrent;
using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Graph;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Review;

/// <summary>One line of an audit: how many things of a kind were checked, and what was wrong with them.</summary>
internal sealed record AuditFinding(string Check, int Checked, IReadOnlyList<string> Problems)
{
    /// <summary>Says so if the comparison was not bit for bit.</summary>
    public string? Note { get; init; }
}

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
            findings.AddRange(await RecomputeAsync(mission, audit.Record, audit.Store.Artifacts));
            if (audit.Record.Schedule is not null)
            {
                var schedule = await audit.ScheduleAsync();
                findings.Add(Finding("schedule replayed", ScheduleChecker.Verify(mission, schedule).Violations));
                if (await ReplacedScheduleAsync(audit) is { } previous && schedule is { Record: not null, FrozenUntil: { } until })
                {
                    findings.Add(Finding("past and uplinks kept", FrozenPastCheck.Violations(mission, previous, schedule, until)));
                }
            }
        }
        catch (ArtifactDamagedException damage)
        {
            findings.Add(new("the rest", 0, [$"cannot be checked: {damage.Message}"]));
        }

        return findings;
    }

    private static AuditFinding Finding(string check, IEnumerable<Violation> violations) =>
        new(check, 1, [.. violations.Select(violation => violation.ToString())]);

    private static async Task<Schedule?> ReplacedScheduleAsync(RunAudit audit) =>
        audit.Record.Previous is { } previous && await audit.Store.GetBasisAsync(audit.Record) is { IsReplan: true }
            ? await audit.Store.Artifacts.GetAsync<Schedule>(previous.Schedule)
            : null;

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

    private static async Task<AuditFinding[]> RecomputeAsync(Mission mission, RunRecord run, ArtifactStore store)
    {
        var accessEngine = new AccessEngine(mission);
        var graphEngine = new GraphEngine(mission);
        var windows = new StageComparison<SatelliteWindows>(store, Whole(run.Windows), $"windows{AccessEngine.Version}", Tolerances.Excess);
        var graphs = new StageComparison<SatelliteGraph>(store, Whole(run.Graphs), $"graph{GraphEngine.Version}", Tolerances.Excess);
        await Parallel.ForAsync(0, windows.Count, async (index, _) =>
        {
            var satellite = mission.Satellites[index];
            var isOfVersion1 = run.Windows[index].Key.StartsWith("windows1-", StringComparison.Ordinal);
            var recomputed = isOfVersion1 ? accessEngine.FindAsVersion1(satellite) : accessEngine.Find(satellite);
            var found = await windows.CompareAsync(index, satellite, recomputed);
            if (graphs.Count > 0)
            {
                await graphs.CompareAsync(index, satellite, graphEngine.Build(satellite, found));
            }
        });
        return [windows.Finding("windows recomputed", Tolerances.OfWindows), graphs.Finding("graphs recomputed", Tolerances.OfGraphs)];

        // A stage that did not finish has no list in the mission's order to compare with.
        IReadOnlyList<ArtifactRef> Whole(IReadOnlyList<ArtifactRef> stored) => stored.Count == mission.Satellites.Count ? stored : [];
    }
}
