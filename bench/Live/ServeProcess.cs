using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary><c>orbitflow serve</c> with its default settings on a store of its own, seen over HTTP as a ground system sees it.</summary>
internal sealed class ServeProcess : IDisposable
{
    private const string Listening = "Now listening on: ";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("orbitflow-live-");
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Dictionary<string, int> lastRun = [];
    private readonly Process process;

    private ServeProcess(string executable) => process = Process.Start(
        new ProcessStartInfo(
            executable, ["serve", "--urls", "http://127.0.0.1:0", "--store", $"sqlite:{Path.Combine(folder.FullName, "store.db")}"])
        {
            RedirectStandardError = true,
        })!;

    public double MemoryMegabytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / 1e6;
        }
    }

    public double StoreMegabytes => folder.EnumerateFiles().Sum(file => file.Length) / 1e6;

    public static async Task<ServeProcess> StartAsync(string executable)
    {
        var serve = new ServeProcess(executable);
        while (await serve.process.StandardError.ReadLineAsync() is { } line)
        {
            if (line.Split(Listening) is [_, var url])
            {
                serve.http.BaseAddress = new(url);
                _ = serve.process.StandardError.BaseStream.CopyToAsync(Stream.Null);
                return serve;
            }
        }

        serve.Dispose();
        throw new InvalidOperationException("orbitflow serve did not start.");
    }

    /// <returns>The revision that the event made.</returns>
    public async Task<int> PostAsync<T>(string mission, string type, T data, DateTimeOffset? time = null)
    {
        var cloudEvent = new CloudEvent
        {
            Id = Guid.NewGuid().ToString(),
            Source = "/bench",
            Type = type,
            Subject = mission,
            Time = time,
        }.WithData(data);
        using var response = await http.PostAsJsonAsync("events", cloudEvent, OrbitflowJson.Compact);
        var body = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? JsonSerializer.Deserialize<EventReceipt>(body, OrbitflowJson.Compact)!.Revision
            : throw new InvalidOperationException(body);
    }

    /// <summary>What is published from the last call until that revision is answered.</summary>
    public async Task<List<SchedulePublication>> PublishedAsync(string mission, int revision)
    {
        List<SchedulePublication> published = [];
        while (published is [] || published[^1].Revision < revision)
        {
            var after = lastRun.GetValueOrDefault(mission);
            foreach (var announcement in await GetAsync<CloudEvent[]>($"missions/{mission}/announcements?wait=30&after={after}"))
            {
                published.Add(announcement.Type == EventTypes.SchedulePublished
                    ? announcement.DataAs<SchedulePublication>()!
                    : throw new InvalidOperationException(announcement.Data.ToString()));
                lastRun[mission] = published[^1].Run;
            }
        }

        return published;
    }

    public Task<Schedule> ScheduleAsync(string mission) => GetAsync<Schedule>($"missions/{mission}/schedule");

    public async Task<T> GetAsync<T>(string path) => (await http.GetFromJsonAsync<T>(path, OrbitflowJson.Compact))!;

    public async Task<JsonElement> AskAsync<T>(string path, T body)
    {
        using var response = await http.PostAsJsonAsync(path, body, OrbitflowJson.Compact);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
    }

    public void Dispose()
    {
        http.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        folder.Delete(recursive: true);
    }
}
