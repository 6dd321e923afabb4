using Orbitflow.Contracts.Messages;
using Orbitflow.Storage;

namespace Orbitflow.Hosting;

/// <summary>
/// Every write to a run goes through here. The write notes when each owed message is due to be sent again, and only then
/// is the message sent, so a crash between the two delays it and no more.
/// </summary>
public sealed class RunKeeper(ServiceContext context)
{
    private const int Turnstiles = 256;

    /// <summary>Batches would otherwise race for their run's record, and each loser would read and write all of it again.</summary>
    private readonly OneAtATime[] writers = [.. Enumerable.Range(0, Turnstiles).Select(_ => new OneAtATime())];

    public async Task StartAsync(RunRecord run)
    {
        run = Schedule(run, out var owed);
        if (await context.Store.TryAddRunAsync(run))
        {
            await SendAsync(run, owed);
        }
    }

    /// <summary>Sends again the messages that nobody took up, and those whose worker fell silent.</summary>
    public Task ResendOverdueAsync(string mission, int number) => ChangeAsync(mission, number, run =>
    {
        var now = context.Clock.GetUtcNow();
        return run.Steps.Any(step => step.DueAt <= now) ? run.WithSteps(step => step.DueAt <= now, RunFlow.Released) : null;
    });

    /// <summary>Compare-and-swap, as <see cref="PlanningStore.UpdateRunAsync"/>.</summary>
    internal async Task<RunRecord?> ChangeAsync(string mission, int number, Func<RunRecord, RunRecord?> change)
    {
        List<object> owed = [];
        RunRecord? written = null;
        await writers[(uint)mission.GetHashCode(StringComparison.Ordinal) % Turnstiles].RunAsync(async () =>
            written = await context.Store.UpdateRunAsync(
                mission, number, run => change(run) is { } changed ? Schedule(changed, out owed) : null));
        if (written is not null)
        {
            await SendAsync(written, owed);
        }

        return written;
    }

    private RunRecord Schedule(RunRecord run, out List<object> owed)
    {
        var dueAt = context.Clock.GetUtcNow() + context.Options.Lease;
        owed = run.Status == RunStatus.Running
            ? [.. run.Steps.Where(IsOwed).Select(run.MessageFor)]
            : [new RunEnded(run.Mission, run.Number)];
        return run.WithSteps(IsOwed, step => step with { DueAt = dueAt }).WithSteps(step => !run.IsReady(step), RunFlow.Released);

        bool IsOwed(RunStep step) => step.DueAt is null && run.IsReady(step);
    }

    private Task SendAsync(RunRecord run, List<object> messages)
    {
        context.Watcher.RunChanged(run);
        return Task.WhenAll(messages.Select(context.Bus.TrySendAsync));
    }
}
