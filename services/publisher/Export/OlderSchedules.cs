using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Finds in the store the older schedules whose flight records reach back from a run's to a moment.</summary>
internal sealed class OlderSchedules(RunAudit audit)
{
    private const int RunsReadAtOnce = 10;

    private PlanningStore Store => audit.Store;

    /// <summary>
    /// Newest first, and without the run's own. They stop where the mission last started afresh, or where runs have been pruned.
    /// </summary>
    public async Task<List<Published>> BackToAsync(DateTimeOffset moment, Published newest)
    {
        var run = audit.Record;
        var revisions = await Store.ListRevisionsAsync(run.Mission, run.Revision, run.Revision);
        var firstRevision = revisions is [var own] ? own.SubmittedRevision : run.Revision;
        List<Published> found = [newest];
        var before = run.Number;
        while (found[^1].Since > moment
            && await NewestAsync(each => each.Since < found[^1].Since, before, firstRevision) is var (number, older))
        {
            found.Add(older);
            before = number;
        }

        // A removed satellite leaves the mission before it leaves the record, and only an older mission still has its orbit.
        var missing = found.SelectMany(each => each.Schedule.Record?.Satellites ?? []).Where(record => record.Commands.Count > 0)
            .Select(record => record.Satellite).Except(found.SelectMany(each => each.Mission.Satellites).Select(each => each.Id))
            .ToHashSet();
        List<Satellite> removed = [];
        for (var earlier = run.Previous;
            missing.Count > 0 && earlier is not null;
            earlier = (await Store.GetRunAsync(run.Mission, earlier.Run))?.Previous)
        {
            removed.AddRange(
                (await Store.Artifacts.GetMissionAsync(earlier.MissionArtifact)).Satellites.Where(each => missing.Remove(each.Id)));
        }

        var bearer = found[^1] with { Mission = found[^1].Mission with { Satellites = removed } };
        bearer = bearer with { Schedule = bearer.Schedule with { Activities = [], Record = null } };
        return removed.Count == 0 ? [.. found.Skip(1)] : [.. found.Skip(1), bearer];
    }

    /// <summary>
    /// The newest schedule before a run that passes a test. All those before it pass too, so it can be found by bisection.
    /// </summary>
    private async Task<(int Run, Published Published)?> NewestAsync(Func<Published, bool> passes, int before, int firstRevision)
    {
        (int Run, Published Published)? best = null;
        for (var (low, high) = (1, before - 1); low <= high;)
        {
            var middle = low + ((high - low) / 2);
            if (await PublishedByAsync(middle) is not { } run || run.Revision < firstRevision)
            {
                low = middle + 1;
                continue;
            }

            var published = new Published(
                await Store.Artifacts.GetMissionAsync(run.MissionArtifact), await Store.Artifacts.GetAsync<Schedule>(run.Schedule!));
            (best, low, high) = passes(published) ? ((run.Number, published), middle + 1, high) : (best, low, run.Number - 1);
        }

        return best;
    }

    /// <summary>The newest run up to a number that made a schedule.</summary>
    private async Task<RunRecord?> PublishedByAsync(int number)
    {
        for (var before = number + 1;
            await Store.ListRunsAsync(audit.Record.Mission, before, RunsReadAtOnce) is [.., var oldest] runs;
            before = oldest.Number)
        {
            if (runs.FirstOrDefault(run => run is { Failure: null, Schedule: not null }) is { } run)
            {
                return run;
            }
        }

        return null;
    }
}
