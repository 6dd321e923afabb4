using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Orbitflow.Access;
using Orbitflow.Contracts;
using Orbitflow.Graph;
using Orbitflow.Hosting;
using Orbitflow.Solver;
using Orbitflow.Tasking;

namespace Orbitflow.Publisher.Tests;

/// <summary>All five services in this process, on a free loopback port and a store of their own.</summary>
internal sealed class RunningSystem(Workspace work, ServiceHost host) : IAsyncDisposable
{
    public const string ReadKey = "a-read-key-for-tests";
    public const string WriteKey = "a-write-key-for-tests";
    private const string UntimedReplans = "--Orbitflow:Replan:TimeLimitSeconds=60";

    public HttpClient Http { get; } = new() { BaseAddress = host.Url, DefaultRequestHeaders = { Authorization = new("Bearer", WriteKey) } };

    public string Store => work["store.db"];

    public static async Task<RunningSystem> StartAsync(bool withKeys = false)
    {
        var work = new Workspace();
        string[] keys = withKeys ? [$"--Orbitflow:ReadKeys={ReadKey}", $"--Orbitflow:WriteKeys={WriteKey}"] : [];
        return new(work, await ServiceHost.StartAsync(
            ["--store", $"sqlite:{work["store.db"]}", "--Logging:LogLevel:Default=None", UntimedReplans, .. keys],
            defaultPort: 0,
            context => new TaskingService(context),
            context => new AccessService(context),
            context => new GraphService(context),
            context => new SolverService(context),
            context => new PublisherService(context)));
    }

    /// <summary>Sends an event dated at the horizon's start, and waits for the run that answers it.</summary>
    public async Task SendAsync<T>(string type, T data, string mission = "equator")
    {
        var sent = new CloudEvent { Id = $"{Guid.NewGuid()}", Source = "/tests", Type = type, Subject = mission, Time = Equator.At(0) };
        using var body = JsonContent.Create(sent.WithData(data), new(CloudEvent.MediaType), OrbitflowJson.Compact);
        using var answer = await Http.PostAsync("events", body);
        Assert.True(answer.StatusCode == HttpStatusCode.Accepted, await answer.Content.ReadAsStringAsync());
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while ((await GetAsync("missions")).List("items").Any(each => each.At("busy").GetBoolean()))
        {
            await Task.Delay(50, patience.Token);
        }
    }

    public async Task<JsonElement> GetAsync(string path, HttpStatusCode expected = HttpStatusCode.OK)
    {
        using var answer = await Http.GetAsync(path);
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode == expected, $"{path} gave {answer.StatusCode}: {text}");
        return JsonElement.Parse(text);
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await host.DisposeAsync();
        work.Dispose();
    }
}
