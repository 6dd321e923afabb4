namespace Orbitflow.Tests;

internal static class BackupInUse
{
    /// <summary>Takes a backup while events stream in, and shows that the services carry on from it.</summary>
    /// <param name="system">Has no mission yet.</param>
    /// <param name="backUpAndRestore">Gives the address of the restored store.</param>
    public static async Task TryAsync(LiveSystem system, Func<Task<string>> backUpAndRestore)
    {
        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        List<CloudEvent> accepted = [];
        using var stream = new PeriodicTimer(TimeSpan.FromMilliseconds(40));
        var sending = Task.Run(async () =>
        {
            while (await stream.WaitForNextTickAsync())
            {
                var added = Tiny.Add(Tiny.Target($"new{accepted.Count}", new(accepted.Count)), 1);
                await system.Client.PostAsync(added);
                accepted.Add(added);
            }
        });
        await Wait.UntilAsync(() => Task.FromResult(accepted.Count >= 5 || sending.IsCompleted), "events are streaming in");

        var restored = await backUpAndRestore();
        stream.Dispose();
        await sending;

        await system.RestartAsync(settings: [$"--store={restored}", "--Orbitflow:LeaseSeconds=2", "--Orbitflow:MaxAttempts=100"]);
        var inBackup = (await system.Store.GetMissionAsync("tiny")).Current.Number - 1;
        Assert.InRange(inBackup, 5, accepted.Count);
        foreach (var (index, each) in accepted.Index())
        {
            Assert.Equal(index < inBackup, (await system.Client.PostAsync(each)).Repeat);
        }

        Assert.Equal(accepted.Count + 1, (await system.PlanAsync()).Schedule.Revision);
        await Command.SucceedsAsync("audit", restored);
    }
}
