using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary><c>verify --previous</c>. The freeze ends at 1,000 s, after the good schedule's contact and before its last image.</summary>
public sealed class ReplanTests : IDisposable
{
    private static readonly Activity CutContact = Good[2] with { End = At(900), Megabytes = 500 };

    private static readonly Dictionary<string, (Activity[] Activities, FrozenLoss[] Losses, string Fault)> Replans = new()
    {
        ["a later image moves"] = (Good.With(3, Image("t3", 1410)), [], null),
        ["a cut is listed"] = (Good.With(2, CutContact), [new(Good[2], LossOutcome.Cut, "")], null),
        ["a drop is listed"] = (Good[..2], [new(Good[2], LossOutcome.Dropped, "")], null),
        ["a cut is not listed"] = (Good.With(2, CutContact), [], "it has changed"),
        ["a drop is not listed"] = (Good[..2], [], "it is gone"),
        ["a cut grows"] = (Good.With(2, Good[2] with { End = At(960) }), [new(Good[2], LossOutcome.Cut, "")], "no part of what it was"),
        ["a frozen image moves"] = (Good.With(0, Good[0] with { Start = At(210), End = At(210) }), [], "it has changed"),
        ["a contact is slipped in"] = ([.. Good, Contact(960, 990, 0, "B")], [], "it is new"),
    };

    private readonly Workspace work = new();

    public static TheoryData<string> ReplanNames => [.. Replans.Keys];

    public void Dispose() => work.Dispose();

    [Theory]
    [MemberData(nameof(ReplanNames))]
    public async Task Verify_HoldsAReplanToItsFrozenPast(string name)
    {
        var (activities, losses, fault) = Replans[name];
        var before = Publishing.Publish(Equator.Mission, Good).Schedule;
        var objective = ScheduleChecker.Check(Equator.Mission, activities).Objective;
        var replan = before with { Activities = activities, Objective = objective, FrozenUntil = At(1000), FrozenLosses = losses };

        var outcome = await Workspace.RunAsync(
            "verify", work.Write("m.json", Equator.Mission), work.Write("s.json", replan), "--previous", work.Write("old.json", before));

        Assert.Equal(fault is null ? 0 : 1, outcome.Code);
        Assert.Matches(fault is null ? "^The schedule keeps every rule" : $"^frozen: .*{fault}", outcome.Output);
    }

    [Theory]
    [InlineData("station.down", """{ "station": "gs", "start": "2024-03-20T12:15:00Z" }""")]
    [InlineData("satellite.reported", """{ "satellite": "A", "memoryMegabytes": 100 }""")]
    [InlineData("satellite.reported", """{ "satellite": "A", "memoryMegabytes": 1000 }""")]
    [InlineData("activity.failed", """{ "activity": "A-t1-200" }""")]
    [InlineData("activity.failed", """{ "activity": "A-gs-850" }""")]
    [InlineData("targets.cancelled", """{ "ids": ["t2", "t3"] }""")]
    [InlineData("horizon.moved", """{ "start": "2024-03-20T12:05:00Z", "end": "2024-03-20T12:40:00Z" }""")]
    public async Task Verify_PassesWhatReplanWrites(string type, string data)
    {
        var before = work.Write("old.json", Publishing.Publish(Equator.Mission, Good).Schedule);
        File.WriteAllText(work["event.json"], $$"""
            { "specversion": "1.0", "id": "1", "source": "/tests", "type": "orbitflow.{{type}}", "subject": "equator",
              "time": "2024-03-20T12:14:20Z", "data": {{data}} }
            """);
        await Workspace.SucceedAsync("replan", work.Write("m.json", Equator.Mission), before, work["event.json"], "--out", work["next"]);

        var outcome = await Workspace.RunAsync("verify", work["next/mission.json"], work["next/schedule.json"], "--previous", before);

        Assert.True(outcome.Code == 0, outcome.Output);
    }
}
