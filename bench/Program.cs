using System.CommandLine;
using System.Diagnostics;
using System.Reflection;
using Orbitflow.Bench;

var benchFolder = Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>()
    .Single(entry => entry.Key == "BenchFolder").Value!;
var sections = new Dictionary<string, Func<Workload, Task>>
{
    ["plans"] = PlanBench.TargetsAsync,
    ["kinds"] = KindsBench.OwnAsync,
    ["hard"] = KindsBench.FilesAsync,
    ["limits"] = PlanBench.TimeLimitsAsync,
    ["latency"] = PlanBench.LatencyAsync,
    ["scaling"] = ScalingBench.RunAsync,
    ["storage"] = StorageBench.RunAsync,
    ["baselines"] = BaselineBench.RunAsync,
    ["pruning"] = work => Task.Run(() => PruningBench.Run(work)),
    ["geometry"] = work => Task.Run(() => GeometryBench.Run(work.MissionsFolder, work.Output)),
    ["desk"] = DeskBench.RunAsync,
    ["month"] = MonthBench.RunAsync,
    ["year"] = YearBench.RunAsync,
    ["lookahead"] = LookaheadBench.RunAsync,
    ["live"] = work => LiveBench.RunAsync(work.Executable, work.MissionsFolder, work.Output),
};
string[] usual = [.. sections.Keys];
sections["gate"] = work => Task.Run(() => QualityGate.CheckAll(work));
sections["gate-quick"] = work => Task.Run(() => QualityGate.CheckQuickly(work));
sections["gate-record"] = work => Task.Run(() => QualityGate.Record(work));
sections["ablations"] = work => Task.Run(() => Ablations.Run(work));
sections["versus"] = PlanBench.VersusAsync;
sections["outages"] = OutageBench.RunAsync;
sections["five-processes"] = FiveProcessBench.RunAsync;
sections["steady-sqlite"] = work => SteadyLoadBench.RunAsync(work, StoreKind.Sqlite);
sections["steady-mongodb"] = work => SteadyLoadBench.RunAsync(work, StoreKind.MongoDb);
var chosen = new Argument<string[]>("sections") { Description = "By default, all that need no servers and no baseline." }
    .AcceptOnlyFromAmong([.. sections.Keys]);
var loadSeconds = new Option<int>("--load-seconds") { Description = "How long a steady load lasts.", DefaultValueFactory = _ => 600 };
loadSeconds.Validators.Add(given =>
{
    if (given.GetValueOrDefault<int>() is < 1 or > 3600)
    {
        given.AddError("--load-seconds must be from 1 to 3600.");
    }
});
var missions = new Option<DirectoryInfo>("--missions") { Description = "A folder of missions; bench/missions by default." };
var executable = new Option<FileInfo>("--orbitflow") { Description = "A published build; one is made by default." };
var baseline = new Option<FileInfo>("--baseline") { Description = "Another published build, for versus and outages." };
var only = new Option<string[]>("--only")
{
    Description = "The cases, or the heuristics, to measure.",
    AllowMultipleArgumentsPerToken = true,
}.AcceptOnlyFromAmong([.. GateCase.All.Select(each => each.Name).Union(Ablations.Names).Union(OutageBench.Missions)]);
var command = new RootCommand("Measures Orbitflow, and prints Markdown.")
{
    chosen, missions.AcceptExistingOnly(), executable.AcceptExistingOnly(), baseline.AcceptExistingOnly(), loadSeconds, only,
};
command.SetAction(async parsed =>
{
    var scratch = Directory.CreateTempSubdirectory("orbitflow-bench-");
    try
    {
        var work = new Workload(
            new(() => parsed.GetValue(executable)?.FullName ?? Publish(Path.Combine(scratch.FullName, "build"))),
            parsed.GetValue(missions)?.FullName ?? Path.Combine(benchFolder, "missions"),
            scratch.FullName,
            Console.Out)
        {
            GateFile = Path.Combine(benchFolder, "gate.json"),
            Only = parsed.GetValue(only) ?? [],
            LoadSeconds = parsed.GetValue(loadSeconds),
            Baseline = parsed.GetValue(baseline)?.FullName,
        };
        foreach (var name in parsed.GetValue(chosen) is { Length: > 0 } some ? some : usual)
        {
            Console.WriteLine($"\n## {name}\n");
            await sections[name](work);
        }

        return 0;
    }
    catch (GateFailedException failure)
    {
        Console.Error.WriteLine(failure.Message);
        return 1;
    }
    finally
    {
        scratch.Delete(recursive: true);
    }
});
return await command.Parse(args).InvokeAsync();

string Publish(string folder)
{
    using var publish = Process.Start("dotnet", ["publish", Path.Combine(benchFolder, "..", "cli"), "--output", folder, "-v", "quiet"]);
    publish.WaitForExit();
    return publish.ExitCode == 0 ? Path.Combine(folder, "orbitflow") : throw new InvalidOperationException("dotnet publish failed.");
}
