using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>
/// What an order loses by not being served in this horizon: its score, less what its later passes are expected to earn. Each later pass
/// is taken to serve it with the same probability.
/// </summary>
internal sealed class WaitingDiscounts
{
    private readonly Dictionary<string, double> sharesAtStake = [];

    /// <param name="mission">The mission that is planned.</param>
    /// <param name="chances">Its orders' passes after the horizon.</param>
    /// <param name="successPerPass">The probability that one of them serves its order.</param>
    public WaitingDiscounts(Mission mission, LaterChances chances, double successPerPass)
    {
        var (clouds, end) = (new CloudCover(mission.Clouds), mission.Horizon.End);
        foreach (var order in mission.Targets.Where(order => order is { Guaranteed: not true, CancelledAt: null, Score: > 0 }))
        {
            var (expectedLater, stillUnserved) = (0.0, 1.0);
            var lastPeriod = order.PeriodsIn(mission.Horizon).Last;
            foreach (var pass in (chances.Seconds.GetValueOrDefault(order.Id) ?? []).Select(end.AddSeconds))
            {
                var cloudPercent = order.MindsCloud() && order.Area is null ? clouds.PercentAt(order, pass) : 0;
                if (!(pass >= order.WantedUntil(lastPeriod)) && !(cloudPercent > order.MaxCloudPercent))
                {
                    var freshNow = order.Fresh(end.AddSeconds(-1));
                    expectedLater += stillUnserved * successPerPass * order.Clear(
                        cloudPercent) * (freshNow > 0 ? order.Fresh(pass) / freshNow : 0);
                    stillUnserved *= 1 - successPerPass;
                }
            }

            if (expectedLater > 0)
            {
                sharesAtStake[order.Id] = 1 - expectedLater;
            }
        }
    }

    public bool IsEmpty => sharesAtStake.Count == 0;

    /// <summary>The order with the score that is at stake in its last period of the horizon.</summary>
    public Target AppliedTo(Target order) =>
        sharesAtStake.TryGetValue(order.Id, out var share) ? order with { Score = order.Score * share } : order;
}
