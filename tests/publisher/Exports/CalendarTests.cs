using System.Text;
using Ical.Net;

namespace Orbitflow.Publisher.Tests;

public sealed class CalendarTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task ALongLine_IsFoldedBetweenWholeCharacters()
    {
        var name = string.Concat(Enumerable.Repeat("📡é", 60));
        var stations = Equator.Mission.Stations.Select(each => each with { Name = name });

        var text = await CalendarOfAsync(Equator.Mission with { Stations = [.. stations] });

        Assert.All(text.Split("\r\n"), line => Assert.InRange(Encoding.UTF8.GetByteCount(line), 0, 75));
        Assert.EndsWith(name, Calendar.Load(text).Events.First().Summary);
    }

    [Fact]
    public async Task ACalendarWithNoContact_StillHasAComponent() =>
        Assert.Matches("(?s)BEGIN:VTIMEZONE.*BEGIN:STANDARD", await CalendarOfAsync(Equator.Mission with { Stations = [] }));

    private async Task<string> CalendarOfAsync(Contracts.Mission mission)
    {
        await Workspace.SucceedAsync("export", await work.PlanAsync(mission), "--format", "ics", "--out", work["contacts.ics"]);
        return File.ReadAllText(work["contacts.ics"]);
    }
}
