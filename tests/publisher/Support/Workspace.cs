using System.Text.Json;
using Orbitflow.Cli;
using Orbitflow.Contracts;

namespace Orbitflow.Publisher.Tests;

internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);
}

/// <summary>A temporary folder, and the command line to run on it.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("orbitflow-review-");

    public string this[string name] => Path.Combine(folder.FullName, name);

    public static async Task<Outcome> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = await CommandLine.RunAsync(args, output, error);
        return new(code, output.ToString(), error.ToString());
    }

    public static async Task<Outcome> SucceedAsync(params string[] args)
    {
        var outcome = await RunAsync(args);
        Assert.True(outcome.Code == 0, outcome.Error + outcome.Output);
        return outcome;
    }

    public string Write<T>(string name, T value)
    {
        File.WriteAllText(this[name], JsonSerializer.Serialize(value, OrbitflowJson.Indented));
        return this[name];
    }

    /// <summary>Plans to optimality, and returns the output folder.</summary>
    public async Task<string> PlanAsync(Mission mission, string name = "out")
    {
        await SucceedAsync("plan", Write($"{name}.json", mission), "--out", this[name], "--gap", "0", "--time-limit", "10");
        return this[name];
    }

    /// <summary>Replans an output folder after one event, and returns the new folder.</summary>
    public async Task<string> ReplanAsync<T>(string plan, string type, T data, DateTimeOffset time)
    {
        var (mission, next) = (Path.Combine(plan, "mission.json"), $"{plan}-next");
        var subject = JsonElement.Parse(File.ReadAllText(mission)).GetProperty("id").GetString();
        var cause =
            new CloudEvent { Id = Path.GetFileName(next), Source = "/test", Type = type, Subject = subject, Time = time }.WithData(data);
        await SucceedAsync("replan", mission, Path.Combine(plan, "schedule.json"), Write("event.json", cause), "--out", next, "--gap", "0");
        return next;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
