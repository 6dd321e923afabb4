using System.Text.Json;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public sealed class PlanCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string MissionFile => folder.Write("mission.json", Tiny.Mission());

    [Fact]
    public async Task Plan_WritesTheSameScheduleOnAnyNumberOfThreads()
    {
        var plan = await PlanAsync("one", "--threads", "1");
        var json = await PlanAsync("three", "--threads", "3", "--json");

        Assert.Equal(
            ["mission.json", "report.html", "schedule.json", "store.db"],
            Directory.GetFiles(folder["one"]).Select(Path.GetFileName).Order());
        Assert.Equal(File.ReadAllText(folder["one/schedule.json"]), File.ReadAllText(folder["three/schedule.json"]));
        Assert.Matches(@"Objective +[\d.]+, bound [\d.]+, gap", plan.Output);
        Assert.Matches(@"(?s)access.*graph.*solve +objective.*check", plan.Error);
        Assert.DoesNotContain('\e', plan.Error);
        Assert.Equal(
            folder.Read<Schedule>("one/schedule.json").Objective, JsonElement.Parse(json.Output).GetProperty("objective").GetDouble());
        await Command.SucceedsAsync("verify", folder["one/mission.json"], folder["one/schedule.json"]);
    }

    [Fact]
    public async Task Plan_WithThePapersPruning_HasNoBound()
    {
        await PlanAsync("out", "--max-edge-seconds", "100", "--time-limit", "5");

        Assert.Null(folder.Read<Schedule>("out/schedule.json").Bound);
    }

    [Fact]
    public async Task Plan_ThatIsRefused_LeavesItsFolderAsItWas()
    {
        var mission = Tiny.Mission();
        var unreadable = folder.Write("unreadable.json", Tiny.Json(mission).Replace("78.2", "178.2", StringComparison.Ordinal));
        var clashing = folder.Write(
            "clashing.json", mission with { Targets = [mission.Targets[0] with { Satellites = [] }], Pinned = [new() { Target = "T0" }] });
        await PlanAsync("kept");
        var kept = Directory.GetFiles(folder["kept"]).ToDictionary(file => file, File.ReadAllBytes);

        foreach (var (file, cause) in new[] { (unreadable, "178.2"), (clashing, "T0"), (folder["absent.json"], "absent.json") })
        {
            var refused = await Command.RunAsync("plan", file, "--out", folder["new/deeper"]);
            Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
            Assert.Contains(cause, refused.Error);
            Assert.Equal(2, (await Command.RunAsync("plan", file, "--out", folder["kept"])).ExitCode);
        }

        Assert.False(Directory.Exists(folder["new"]));
        Assert.Equal(kept, Directory.GetFiles(folder["kept"]).ToDictionary(file => file, File.ReadAllBytes));
    }

    [Fact]
    public async Task Plan_NeverReplacesAMissionThatItDidNotWrite()
    {
        var refused = await Command.RunAsync("plan", MissionFile, "--out", folder[""]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Equal(Tiny.Json(Tiny.Mission()), File.ReadAllText(Assert.Single(Directory.GetFiles(folder[""]))));
    }

    [Fact]
    public async Task Plan_WithNoTimeLeftToSolve_StillWritesAValidPlan()
    {
        var plan = await PlanAsync("out", "--time-limit", "0.001");

        Assert.Contains("stopped short of the gap", plan.Output);
        await Command.SucceedsAsync("verify", folder["out/mission.json"], folder["out/schedule.json"]);
    }

    [Fact]
    public async Task Plan_OfALargeMissionInNoTime_SaysSoAndWritesNothing()
    {
        var large = folder.Write("large.json", Tiny.Mission(satellites: 8, targets: 10_000, hours: 168));

        using var plan = ChildProcess.Dotnet("orbitflow", ["plan", large, "--out", folder["out"], "--time-limit", "0.001"]);

        var exitCode = await plan.ExitCodeAsync();
        Assert.Contains("no plan can be had within the time limit of 0.001 s", plan.Output);
        Assert.Equal(1, exitCode);
        Assert.False(Directory.Exists(folder["out"]) && Directory.EnumerateFileSystemEntries(folder["out"]).Any());
    }

    [Theory]
    [InlineData("--gap", "1,5")]
    [InlineData("--gap", "NaN")]
    [InlineData("--time-limit", "0")]
    [InlineData("--threads", "0")]
    [InlineData("--solver", "magic")]
    public async Task Plan_WithABadOption_NamesItsValue(string option, string value)
    {
        var refused = await Command.RunAsync("plan", MissionFile, "--out", folder["out"], option, value);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains($"'{value}'", refused.Error);
    }

    [Fact]
    public async Task Plan_WhenInterrupted_WritesItsBestPlan()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Sends a POSIX signal.");
        var hard = folder.Write("hard.json", Tiny.Mission(satellites: 8, targets: 2000));
        using var plan = ChildProcess.Dotnet("orbitflow", "plan", hard, "--out", folder["out"], "--gap", "0", "--time-limit", "600");
        await plan.PrintsAsync("objective");

        // Handled just as Ctrl-C is, which a shell's background jobs ignore.
        plan.Signal("TERM");

        Assert.Equal(0, await plan.ExitCodeAsync());
        Assert.Equal(StopReason.Cancel, folder.Read<Schedule>("out/schedule.json").StoppedBy);
        await Command.SucceedsAsync("verify", hard, folder["out/schedule.json"]);
    }

    [Fact]
    public async Task Replan_ChainsThroughItsStoreOrFromTheFilesAlone()
    {
        await PlanAsync("first");
        await ReplanAsync("first", "second", Tiny.Up("north", 100));
        var late = Tiny.Down("north", 30);
        await ReplanAsync("second", "third", late);
        Assert.Equal([new(Tiny.At(30), Tiny.At(100))], folder.Read<Mission>("third/mission.json").Stations[0].Outages);
        Assert.Contains("changes nothing", (await ReplanAsync("third", "third", late)).Error);

        File.Delete(folder["third/store.db"]);
        await ReplanAsync(
            "third", "fourth", Tiny.Down("south", 60), Tiny.Event(EventTypes.HorizonMoved, new Horizon(Tiny.At(90), Tiny.At(270)), 90));

        var schedule = folder.Read<Schedule>("fourth/schedule.json");
        Assert.Equal((5, Tiny.At(105)), (schedule.Revision, schedule.FrozenUntil));
        await Command.SucceedsAsync("verify", folder["fourth/mission.json"], folder["fourth/schedule.json"]);
        var diff = await Command.SucceedsAsync("diff", folder["first/schedule.json"], folder["third/schedule.json"]);
        Assert.Matches("(removed|cut) .* contact with north", diff.Output);
    }

    [Fact]
    public async Task Replan_WithABadEvent_NamesItsFileAndWritesNothing()
    {
        await PlanAsync("first");

        var refused = await Command.RunAsync(
            "replan",
            MissionFile,
            folder["first/schedule.json"],
            folder.Write("outage.json", Tiny.Down("nowhere", 5)),
            "--out",
            folder["second"]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Matches("outage.json.*nowhere", refused.Error);
        Assert.False(Directory.Exists(folder["second"]));
    }

    [Fact]
    public async Task SubmitAndWatch_TalkToARunningSystem()
    {
        await using var system = await LiveSystem.StartAsync();
        string[] url = ["--url", system.Url.ToString()];

        var submit = await Command.SucceedsAsync(["submit", MissionFile, "--wait", .. url]);
        var watch = Command.SucceedsAsync(["watch", "tiny", "--after", "1", "--count", "1", .. url]);
        await Command.SucceedsAsync(["submit", folder.Write("down.json", Tiny.Down("north", 30)), .. url]);
        var rejected = await Command.RunAsync(["submit", folder.Write("bad.json", Tiny.Down("nowhere", 30)), .. url]);

        Assert.Contains("tiny revision 1, run 1, published after mission.submitted", submit.Output);
        Assert.Contains("tiny revision 2, run 2, published after station.down", (await watch).Output);
        Assert.Equal(2, rejected.ExitCode);
        Assert.Matches("bad.json.*nowhere", rejected.Error);
    }

    [Fact]
    public async Task EveryCommand_HasAnExampleInItsHelp()
    {
        var listing = (await Command.SucceedsAsync("--help")).Output.Split("Commands:")[1].Split("Example:")[0];
        var names = System.Text.RegularExpressions.Regex.Matches(listing, @"(?m)^  ([a-z-]+)")
            .Select(match => match.Groups[1].Value).ToList();

        Assert.Superset(new HashSet<string> { "plan", "replan", "verify", "windows", "serve" }, names.ToHashSet());
        foreach (var name in names)
        {
            Assert.Matches($@"Example:\s+orbitflow {name} ?", (await Command.SucceedsAsync(name, "--help")).Output);
        }
    }

    public void Dispose() => folder.Dispose();

    private Task<Command> PlanAsync(string output, params string[] options) =>
        Command.SucceedsAsync(["plan", MissionFile, "--out", folder[output], "--gap", "0.1", .. options]);

    private Task<Command> ReplanAsync(string from, string to, params CloudEvent[] events) => Command.SucceedsAsync(
        "replan",
        folder[$"{from}/mission.json"],
        folder[$"{from}/schedule.json"],
        folder.Write("events.json", events),
        "--out",
        folder[to],
        "--gap",
        "0.1");
}
