using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Tasking;

/// <summary>The data of <see cref="EventTypes.PlanImproved"/>.</summary>
/// <param name="Run">The published run that it improves on.</param>
/// <param name="Gain">In the objective.</param>
/// <param name="Plan">The better plan.</param>
internal sealed record Improvement(int Run, double Gain, ArtifactRef Plan)
{
    /// <summary>The plan for a mission's next run, if nothing has happened since it was found.</summary>
    public static ArtifactRef? PlanFor(MissionRecord record) =>
        record.Current.Event.Type == EventTypes.PlanImproved && record.Published?.Revision == record.Current.Number - 1
            ? record.Current.Event.DataAs<Improvement>()?.Plan
            : null;
}

/// <summary>Goes on searching after each quick replan, one mission at a time, and gives up as soon as that mission has an event.</summary>
internal sealed class Improver(ServiceContext context, RevisionLog revisions, RunStarter runs)
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    /// <summary>By mission, the last run that was looked at.</summary>
    private readonly Dictionary<string, int> seen = [];

    private PlanningStore Store => context.Store;

    public async Task RunAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(SweepInterval, context.Clock);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                for (var page = await Store.ListMissionsAsync(); page.Count > 0; page = await Store.ListMissionsAsync(page[^1].Id))
                {
                    foreach (var record in page.Where(IsNewlyReplanned))
                    {
                        seen[record.Id] = record.LastRun;
                        await ImproveAsync(record, stopping);
                    }
                }
            }
            catch (Exception fault) when (fault is StoreException or EventRejectedException)
            {
                context.Log.WillRetry("Improving a plan", fault.Message);
            }
        }
    }

    private bool IsNewlyReplanned(MissionRecord record) =>
        record is { Busy: false, Current.Now: not null, Current.Event.Type: not EventTypes.PlanImproved }
        && record.Published?.Revision == record.Current.Number && seen.GetValueOrDefault(record.Id) != record.LastRun;

    private async Task ImproveAsync(MissionRecord record, CancellationToken stopping)
    {
        var limits = context.Options.FirstPlan;
        var before = await Store.Artifacts.GetPlanInForceAsync(record.Published!);
        var (objective, bound) = (before.Schedule.Objective, before.Schedule.BoundWithoutIdleSweeps ?? before.Schedule.Bound);
        var leastGain = context.Options.LeastImprovement * Math.Abs(objective);

        // A plan that is handed on books no antennas, so a mission that shares some keeps its quick answer.
        if (!(bound - objective > Math.Max(leastGain, limits.Gap * Math.Abs(bound ?? 0)))
            || before.Mission.Stations.Any(each => each.Shared == true))
        {
            return;
        }

        var run = await runs.NewRunAsync(record) with { Settings = new(runs.SolverFor(limits), limits.SecondsFor(before.Mission)) };
        async Task<bool> IsUntouchedAsync() => (await Store.GetMissionAsync(record.Id))?.Current.Number == record.Current.Number;
        if (await context.TryAsync(run, IsUntouchedAsync, stopping) is { Failure: null, Check: { } check } trial
            && check.Objective - objective > leastGain)
        {
            var improved = new CloudEvent
            {
                Id = $"improve-run-{record.LastRun}",
                Source = Announcements.Source,
                Type = EventTypes.PlanImproved,
                Subject = record.Id,
                Time = record.Current.Now,
            };
            await revisions.TryAppendAsync(
                record, improved.WithData(new Improvement(record.LastRun, check.Objective - objective, trial.Plan!)));
            await runs.AdvanceAsync(record.Id);
        }
    }
}
