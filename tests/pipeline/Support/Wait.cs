using Orbitflow.Storage;

namespace Orbitflow.Tests;

internal static class Wait
{
    /// <summary>Long enough for a crowded machine. It ends a hung test, and says nothing about speed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static async Task UntilAsync(Func<Task<bool>> condition, string what, int everyMilliseconds = 20)
    {
        var giveUp = DateTime.UtcNow + Patience;
        while (!await condition())
        {
            await (DateTime.UtcNow < giveUp ? Task.Delay(everyMilliseconds) : throw new TimeoutException($"Gave up waiting until {what}."));
        }
    }

    /// <summary>Waits until every revision of the mission is answered.</summary>
    public static async Task<MissionRecord> IdleAsync(this PlanningStore store, string id = "tiny")
    {
        MissionRecord? mission = null;
        await UntilAsync(async () => (mission = await store.GetMissionAsync(id)) is { Busy: false }, $"{id} is answered");
        return mission!;
    }
}
