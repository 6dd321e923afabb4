using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

/// <summary>Exports that reach behind the horizon, or to a satellite that has yet to hear.</summary>
public sealed class FlownDayExportTests
{
    private const int DaySeconds = 86_400;

    [Fact]
    public async Task AContactUnderWayAtARoll_StaysOnItsStationsSheet_AndIsNoChange()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(TwoPasses.Mission(uplink: null)));
        var contact = first.Activities.First(activity => activity.Station == "gs");

        await system.PlanAsync(Roll(Horizon.SecondsTo(contact.Start) + 20, 2400));

        Assert.Contains(contact.Id, await ExportAsync(system, "format=contacts&station=gs"));
        Assert.DoesNotContain(contact.Id, await ExportAsync(system, "format=contacts&station=gs&since=1"));
    }

    [Fact]
    public async Task FromAndTo_ReachDaysThatHaveLeftTheRecord_AndSayWhereTheStoreEnds()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(TwoPasses.Mission(uplink: null)));
        Schedule last = null;
        foreach (var day in (int[])[1, 2, 3, 4])
        {
            (_, last, _) = await system.PlanAsync(Roll(day * DaySeconds, (day * DaySeconds) + 1800));
        }

        using var whole = await system.Http.GetAsync($"missions/equator/export?format=csv&from={Text(0)}&to={Text(1800)}");
        using var tooEarly = await system.Http.GetAsync($"missions/equator/export?format=csv&from={Text(-DaySeconds)}");

        Assert.True(last.Record.Since > At(DaySeconds));
        var rows = (await whole.Content.ReadAsStringAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
        Assert.Equal(first.Activities.Count, rows.Length);
        Assert.All(first.Activities.Zip(rows), pair => Assert.Contains(pair.First.Id, pair.Second));
        Assert.False(whole.Headers.Contains("Orbitflow-Warning"));
        Assert.Contains(Text(0), Assert.Single(tooEarly.Headers.GetValues("Orbitflow-Warning")));
    }

    [Fact]
    public async Task CommandsSinceARevision_HoldNothingFromBeforeTheSatelliteHears()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(TwoPasses.Mission(new(20))));

        var (_, schedule, _) = await system.PlanAsync(
            Say(100, "activity.failed", new ActivityFailure(
                (await system.GetAsync<Schedule>("missions/equator/schedule")).Activities[1].Id)),
            Order(100, TargetUnder("urgent", 1200, score: 50)));

        var rows = (await ExportAsync(system, "format=commands&satellite=A&since=1"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
        Assert.Contains(rows, row => row.Contains("urgent", StringComparison.Ordinal));
        Assert.All(rows, row =>
            Assert.True(DateTimeOffset.Parse(row.Split(',').First(cell => cell.EndsWith('Z'))) >= schedule.Uplinks[0].HeardAt, row));
    }

    private static Horizon Horizon => Publisher.Tests.Equator.Horizon;

    private static string Text(double seconds) => OrbitflowJson.FormatTime(At(seconds));

    private static Task<string> ExportAsync(LiveSystem system, string query) =>
        system.Http.GetStringAsync($"missions/equator/export?{query}");
}
