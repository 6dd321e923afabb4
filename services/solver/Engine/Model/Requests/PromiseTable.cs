using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>The periods of guaranteed orders: which of them a plan should try to keep, and where each stands once it has.</summary>
internal sealed class PromiseTable
{
    private readonly Mission mission;
    private readonly Dictionary<(string Order, DateTimeOffset? PeriodStart), GuaranteeState> earlier;
    private readonly ILookup<string, OrderRequest> periods;
    private readonly HashSet<int> servedByThePast;

    /// <param name="mission">The mission that is planned.</param>
    /// <param name="requests">With those that the past has served already closed.</param>
    /// <param name="earlier">What the schedule in force says.</param>
    public PromiseTable(Mission mission, RequestTable requests, IEnumerable<Guarantee> earlier)
    {
        this.mission = mission;
        this.earlier = earlier.DistinctBy(each => (each.Target, each.PeriodStart))
            .ToDictionary(each => (each.Target, each.PeriodStart), each => each.State);
        var guaranteed = requests.All.OfType<OrderRequest>().Where(request => IsGuaranteed(request.Order)).ToList();
        var attempts = new Attempts(mission.Rejected);
        periods = guaranteed.ToLookup(request => request.Order.Id);
        servedByThePast =
            [.. guaranteed.Where(each => !each.IsOpen && !attempts.AreUsedUp(each.Order, each.Period)).Select(each => each.Index)];
        Candidates = [.. guaranteed.Where(request => request.IsOpen && EarlierStateOf(request) != GuaranteeState.Refused)
            .OrderBy(TurnOf).ThenByDescending(request => request.Order.Score)];
    }

    /// <summary>In the order in which they are tried.</summary>
    public IReadOnlyList<OrderRequest> Candidates { get; }

    public bool WasPromised(OrderRequest request) => EarlierStateOf(request) is GuaranteeState.Promised or GuaranteeState.Broken;

    public bool IsNew(OrderRequest request) => EarlierStateOf(request) is null;

    /// <param name="kept">The candidates that the plan is bound to serve.</param>
    /// <returns>Null if no order is guaranteed.</returns>
    public List<Guarantee>? StatesWith(IReadOnlySet<int> kept)
    {
        Guarantee StateOf(OrderRequest request) => new(
            request.Order.Id,
            (EarlierStateOf(request), kept.Contains(request.Index) || servedByThePast.Contains(request.Index)) switch
            {
                (GuaranteeState.Refused, _) => GuaranteeState.Refused,
                (_, true) => GuaranteeState.Promised,
                (GuaranteeState.Promised or GuaranteeState.Broken, _) => GuaranteeState.Broken,
                _ when request.Order.WantedUntil(request.Period) <= mission.Horizon.End => GuaranteeState.Refused,
                _ => GuaranteeState.Waiting,
            },
            request.Order.PeriodLabel(request.Period));
        IEnumerable<Guarantee> BeforeItsFirstPeriod(Target order) =>
            order.Start >= mission.Horizon.End && order.Repeat is not null ? [new(order.Id, GuaranteeState.Waiting, order.Start)] : [];
        var states = mission.Targets.Where(IsGuaranteed)
            .SelectMany(order => periods[order.Id].Select(StateOf).Concat(BeforeItsFirstPeriod(order))).ToList();
        return states.Count > 0 ? states : null;
    }

    private static bool IsGuaranteed(Target order) => order is { Guaranteed: true, Area: null, CancelledAt: null };

    private int TurnOf(OrderRequest request) => EarlierStateOf(request) switch
    {
        GuaranteeState.Promised => 0,
        GuaranteeState.Broken => 1,
        GuaranteeState.Waiting => 2,
        _ => 3,
    };

    private GuaranteeState? EarlierStateOf(OrderRequest request) =>
        earlier.TryGetValue((request.Order.Id, request.Order.PeriodLabel(request.Period)), out var state) ? state : null;
}
