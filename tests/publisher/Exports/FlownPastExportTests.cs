using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Publisher.Tests;

public sealed class FlownPastExportTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task AnOrderThatMovedAfterItsImage_IsOpenInEveryView()
    {
        var mission = Equator.Mission;
        var moved = new TargetList([.. mission.Targets.Select(target => target with { Lat = 60 })]);
        var plan = await work.PlanAsync(mission);

        var next = await work.ReplanAsync(plan, EventTypes.TargetsAdded, moved, mission.Horizon.End.AddSeconds(-1));

        Assert.Equal(await ExportAsync(plan, "csv"), await ExportAsync(next, "csv"));
        Assert.DoesNotContain("delivered\"", await ExportAsync(next, "geojson"));
        var latitudes = JsonElement.Parse(await ExportAsync(next, "czml")).EnumerateArray()
            .Where(packet => packet.At("id").GetString().StartsWith("site-", StringComparison.Ordinal))
            .Select(site => site.At("position").At("cartographicDegrees")[1].GetDouble());
        Assert.Superset(new HashSet<double> { 0, 60 }, latitudes.ToHashSet());
        Assert.Contains("is left out", (await Workspace.SucceedAsync("explain", next, mission.Targets[0].Id)).Output);
        Assert.Contains("past and uplinks kept", (await Workspace.SucceedAsync("audit", next)).Output);
    }

    private async Task<string> ExportAsync(string plan, string format)
    {
        await Workspace.SucceedAsync("export", plan, "--format", format, "--out", work["export"]);
        return await File.ReadAllTextAsync(work["export"]);
    }
}
