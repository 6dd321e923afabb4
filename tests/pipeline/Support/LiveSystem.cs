using Orbitflow.Cli;
using Orbitflow.Cli.Operations;
using Orbitflow.Flight;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

/// <summary>What <c>orbitflow serve</c> runs, inside the test's process, on a free port.</summary>
internal sealed class LiveSystem : IAsyncDisposable
{
    public static readonly string[] QuickSolves = SolvesTo(gap: "0.1");

    /// <summary>They end at the first plan.</summary>
    public static readonly string[] RoughSolves = SolvesTo(gap: "0.9");

    private readonly TempFolder folder = new();
    private ServiceHost host;

    public Uri Url => host.Url;

    public OrbitflowClient Client { get; private set; }

    public HttpClient Http { get; private set; }

    public PlanningStore Store => host.Pipeline.Context.Store;

    public IServiceProvider Services => host.Services;

    public string StoreFile => folder["store.db"];

    public static async Task<LiveSystem> StartAsync(params string[] settings)
    {
        var system = new LiveSystem();
        try
        {
            await system.RestartAsync([.. AllServices.ByName().Keys], settings);
            return system;
        }
        catch
        {
            system.folder.Dispose();
            throw;
        }
    }

    /// <summary>Starts again on the same store, with empty caches and an empty bus.</summary>
    public async Task RestartAsync(string[] services = null, params string[] settings)
    {
        await StopAsync();
        string[] args =
        [
            "--urls=http://127.0.0.1:0", $"--store=sqlite:{StoreFile}", "--Logging:Console:LogLevel:Default=None", .. QuickSolves,
            .. settings,
        ];
        var all = AllServices.ByName();
        host = await ServiceHost.StartAsync(args, 0, [.. (services ?? [.. all.Keys]).Select(name => all[name])]);
        (Client, Http) = (new(Url.ToString()), new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Url });
    }

    /// <summary>
    /// Sends the events, waits until all is answered, and checks the schedule of the last run, which must not have failed.
    /// </summary>
    public async Task<(Mission Mission, Schedule Schedule, RunRecord Run)> PlanAsync(params CloudEvent[] events)
    {
        foreach (var each in events)
        {
            await Client.PostAsync(each);
        }

        var record = await Store.IdleAsync(events.FirstOrDefault()?.Subject ?? "tiny");
        var run = await Store.GetRunAsync(record.Id, record.LastRun);
        Assert.True(run.Failure is null, run.Failure?.Reason);
        var mission = await Store.Artifacts.GetMissionAsync(run.MissionArtifact);
        var schedule = await Store.Artifacts.GetAsync<Schedule>(record.Published.Schedule);
        Assert.Equal(record.Current.Number, schedule.Revision);
        Assert.Empty(ScheduleChecker.Verify(mission, schedule).Violations);
        return (mission, schedule, run);
    }

    public async Task<(System.Net.HttpStatusCode Status, string Body)> PostBatchAsync(params IEnumerable<CloudEvent> events)
    {
        using var content = new StringContent(Tiny.Json(events), null, CloudEvent.BatchMediaType);
        using var answer = await Http.PostAsync("events", content);
        return (answer.StatusCode, await answer.Content.ReadAsStringAsync());
    }

    public async Task<T> GetAsync<T>(string path) =>
        System.Text.Json.JsonSerializer.Deserialize<T>(await Http.GetStringAsync(path), OrbitflowJson.Compact);

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        folder.Dispose();
    }

    /// <summary>The time limit is never reached, so that a test gets the same plans on a busy machine as on a quiet one.</summary>
    private static string[] SolvesTo(string gap) =>
    [
        $"--Orbitflow:FirstPlan:Gap={gap}", $"--Orbitflow:Replan:Gap={gap}",
        "--Orbitflow:FirstPlan:TimeLimitSeconds=60", "--Orbitflow:Replan:TimeLimitSeconds=60",
    ];

    private async Task StopAsync()
    {
        Client?.Dispose();
        Http?.Dispose();
        await (host?.DisposeAsync() ?? ValueTask.CompletedTask);
        host = null;
    }
}
