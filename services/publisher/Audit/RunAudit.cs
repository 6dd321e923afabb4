using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Desk;
using Orbitflow.Flight;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>Everything that lies behind one run. Asking for what it has not made throws <see cref="AuditException"/>.</summary>
public sealed class RunAudit(PlanningStore store, RunRecord run)
{
    public PlanningStore Store => store;

    public RunRecord Record => run;

    public RunEntry Entry => RunEntry.Of(run);

    public Task<Mission> MissionAsync() => store.Artifacts.GetMissionAsync(run.MissionArtifact);

    public Task<Schedule> ScheduleAsync() => store.Artifacts.GetAsync<Schedule>(run.Schedule ?? throw Lacks("schedule"));

    public Task<Plan> PlanAsync() => store.Artifacts.GetAsync<Plan>(run.Plan ?? throw Lacks("plan"));

    public Task<SatelliteGraph[]> AllGraphsAsync() => store.Artifacts.GetAllAsync<SatelliteGraph>(Outputs(Stage.Graph));

    /// <summary>Oldest first. A submitted mission's data is left out, since <see cref="MissionAsync"/> gives it.</summary>
    public Task<Listing<EventEntry>> EventsAsync(Paging paging) =>
        new AuditTrail(store).EventsAsync(run.Mission, run.FirstAnsweredRevision(), run.Revision, paging);

    /// <summary>How the schedule differs from the one published before it.</summary>
    public async Task<Listing<ChangeEntry>> ChangesAsync(Paging paging)
    {
        var change = await store.Artifacts.GetAsync<ScheduleChange>(run.Change ?? throw Lacks("schedule"));
        return paging.Of<ChangeEntry>(
        [
            .. change.Cut.Select(pair => new ChangeEntry("cut", pair.Before, pair.After)),
            .. change.Removed.Select(activity => new ChangeEntry("removed", Before: activity)),
            .. change.Added.Select(activity => new ChangeEntry("added", After: activity)),
            .. change.Moved.Select(pair => new ChangeEntry("moved", pair.Before, pair.After)),
            .. change.Resized.Select(pair => new ChangeEntry("resized", pair.Before, pair.After)),
        ]);
    }

    /// <summary>By satellite; for each, those of stations and then those of targets.</summary>
    public async Task<Listing<WindowEntry>> WindowsAsync(string? satellite, string? site, Paging paging)
    {
        var (mission, stored) = (await MissionAsync(), Outputs(Stage.Access));
        var windows =
            await store.Artifacts.GetAllAsync<SatelliteWindows>(satellite is null ? stored : [stored[IndexOf(mission, satellite)]]);
        if (site is not null && !mission.Stations.Concat<Site>(mission.Targets).Any(known => known.Id == site))
        {
            throw new AuditException($"the mission has no target or station '{site}'");
        }

        IEnumerable<WindowEntry> Entries(string owner, string kind, AccessWindow[] found, IReadOnlyList<Site> sites) => found
            .Where(window => site is null || sites[window.Site].Id == site)
            .Select(window => new WindowEntry(owner, kind, sites[window.Site].Id, At(window.StartSeconds), At(window.EndSeconds)));
        DateTimeOffset At(double seconds) => mission.Horizon.At(Math.Round(seconds, 3));
        return paging.Of(windows.SelectMany(each =>
            Entries(each.Satellite, "station", each.Stations, mission.Stations)
                .Concat(Entries(each.Satellite, "target", each.Targets, mission.Targets))));
    }

    public async Task<Listing<GraphEntry>> GraphSizesAsync(Paging paging)
    {
        var page = paging.Of((await MissionAsync()).Satellites);
        var sizes = await Task.WhenAll(page.Items.Select(async satellite =>
        {
            var size = await Task.Run((await GraphAsync(satellite.Id)).Count);
            return new GraphEntry(
                satellite.Id, size.NodesBeforePruning, size.EdgesBeforePruning, size.NodesAfterPruning, size.EdgesAfterPruning);
        }));
        return new(sizes, page.Next);
    }

    public async Task<Listing<NodeEntry>> NodesAsync(string? satellite, Paging paging)
    {
        var horizon = (await MissionAsync()).Horizon;
        return paging.Of((await GraphAsync(satellite)).Nodes.Select((node, index) =>
            new NodeEntry(index, node.Kind, horizon.At(node.StartSeconds), horizon.At(node.EndSeconds), node.Site)));
    }

    public async Task<Listing<GraphEdge>> EdgesAsync(string? satellite, Paging paging) =>
        paging.Of((await GraphAsync(satellite)).Edges().Select(edge => edge with { SlewDeg = Math.Round(edge.SlewDeg, 3) }));

    public async Task<Listing<SolverProgress>> ProgressAsync(Paging paging) => paging.Of((await PlanAsync()).Progress);

    public async Task<Listing<ArtifactRef>> HashesAsync(Paging paging) => paging.Of(await store.ListArtifactsAsync(run));

    /// <summary>The dearest station first.</summary>
    public async Task<Listing<StationLimit>> LimitsAsync(Paging paging) => paging.Of(FleetLimits
        .Stations(await MissionAsync(), await ScheduleAsync(), (await PlanAsync()).Prices)
        .OrderByDescending(limit => limit.ValueOfAnotherAntenna));

    /// <summary>Takes a target's id or, failing that, its name.</summary>
    public async Task<TargetExplanation> ExplainAsync(string target)
    {
        var (mission, schedule) = (await MissionAsync(), await ScheduleAsync());
        var chosen = mission.Targets.FirstOrDefault(each => each.Id == target);
        if (chosen is null && (ServedEarlier(schedule, target) ?? await EndedEarlierAsync(target)) is { } earlier)
        {
            return earlier;
        }

        chosen ??= Named(mission, target);
        var windows = await store.Artifacts.GetAllAsync<SatelliteWindows>(run.Windows);
        return new Explainer(FleetFlight.Of(mission, schedule), windows, schedule.FrozenUntil) { SuspendedPins = schedule.SuspendedPins }
            .Explain(chosen.Id);
    }

    /// <summary>By day. The list is empty with no budget.</summary>
    internal async Task<Listing<BudgetLimit>> BudgetAsync(Paging paging) =>
        paging.Of(BudgetLimit.AllOf(FleetFlight.Of(await MissionAsync(), await ScheduleAsync()), (await PlanAsync()).Prices));

    /// <summary>An order that was imaged before the horizon has left the mission, and is known only to the flight record.</summary>
    private static TargetExplanation? ServedEarlier(Schedule schedule, string target)
    {
        var flown = (schedule.Record?.Finished ?? []).Concat((schedule.Record?.Satellites ?? []).SelectMany(Commands.Settled));
        return flown.LastOrDefault(command => command.Target?.Id == target && !command.CallsForRetake()) is { Target: { } order } image
            ? new()
            {
                Target = order.Id,
                Name = order.Name,
                Score = order.Score,
                Image = schedule.CarriedOver?.FirstOrDefault(each => each.Id == image.Activity.Id) ?? image.Activity,
                Windows = [],
            }
            : null;
    }

    private static Target Named(Mission mission, string name) =>
        mission.Targets.Where(each => name.Equals(each.Name, StringComparison.OrdinalIgnoreCase)).ToList() switch
        {
            [] => throw new AuditException($"the mission has no target '{name}'"),
            [var only] => only,
            var several => throw new AuditException(
                $"several targets are named '{name}': give an id, such as {string.Join(", ", several.Take(5).Select(each => each.Id))}",
                notFound: false),
        };

    private static int IndexOf(Mission mission, string satellite) =>
        mission.Satellites.Select(each => each.Id).ToList().IndexOf(satellite) is >= 0 and var index
            ? index
            : throw new AuditException($"the mission has no satellite '{satellite}'");

    /// <summary>An order that has left the flight record too is still in the order book.</summary>
    private async Task<TargetExplanation?> EndedEarlierAsync(string target)
    {
        var book = await OrderBook.ReadAsync(store, await new AuditTrail(store).MissionAsync(run.Mission));
        return await book.FindAsync(target) is not { Status: >= OrderStatus.Imaged } order ? null : new()
        {
            Target = order.Target,
            Name = order.Name,
            Score = order.Score,
            Status = order.Status,
            Guarantee = order.Guarantee,
            Image = order.Images.LastOrDefault(image => image.Rejected != true),
            Reason = order.Reason,
            Detail = order.Detail,
            Windows = [],
        };
    }

    private async Task<GraphEdges> GraphAsync(string? satellite)
    {
        var mission = await MissionAsync();
        var index = satellite is null
            ? throw new AuditException($"name a satellite, such as {mission.Satellites[0].Id}", notFound: false)
            : IndexOf(mission, satellite);
        return new(mission, mission.Satellites[index], await store.Artifacts.GetAsync<SatelliteGraph>(Outputs(Stage.Graph)[index]));
    }

    private IReadOnlyList<ArtifactRef> Outputs(Stage stage) => run.Steps.Any(step => step.Stage == stage && step.Outputs.Count == 0)
        ? throw Lacks(stage == Stage.Access ? "windows" : "graphs")
        : stage == Stage.Access ? run.Windows : run.Graphs;

    private AuditException Lacks(string what) =>
        new($"run {run.Number} has no {what}" + (run.Failure is { } failure ? $", because it failed: {failure.Reason}" : " yet"));
}
