using System.Security.Cryptography;
using System.Text;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Tasking;

/// <summary>Finds the moments at which a station could call one satellite. Whether an antenna is free is for the caller to say.</summary>
internal sealed class CallFinder(Mission mission, Satellite satellite, Grants grants)
{
    private const int IdBytes = 6;

    /// <summary>A finer grid is searched at about this spacing, which is short beside any pass.</summary>
    private const double FinestStrideSeconds = 5;

    private readonly Horizon horizon = mission.Horizon;
    private readonly PlanningGrid grid = PlanningGrid.Of(mission);
    private readonly IPropagator orbit = Propagators.For(satellite, mission.Horizon.Start);
    private readonly Dictionary<string, SiteView> views =
        mission.Stations.ToDictionary(each => each.Id, each => new SiteView(each, mission.Horizon));

    /// <summary>The same call gets the same id in every replan.</summary>
    public static Activity Named(Activity call)
    {
        var text =
            FormattableString.Invariant($"{call.Satellite}\n{call.Station}\n{call.Antenna}\n{call.Start.UtcTicks}\n{call.End.UtcTicks}");
        return call with { Id = $"call-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, IdBytes)}" };
    }

    /// <summary>The shortest calls that could carry an upload and start between two moments, earliest first, on each antenna.</summary>
    public IEnumerable<Activity> Between(DateTimeOffset from, DateTimeOffset until)
    {
        var stations = mission.Stations.Where(station => station is { Uplink: not false, RemovedAt: null }).ToList();
        var stride = Math.Max(1, grid.StepAtOrBefore(FinestStrideSeconds));
        var first = grid.StepAtOrAfter(Math.Clamp(horizon.SecondsTo(from), 0, grid.HorizonSeconds));
        var last = grid.LastStep;
        for (var step = (first + stride - 1) / stride * stride; step < last && horizon.At(grid.SecondsAt(step)) < until; step += stride)
        {
            var seconds = grid.SecondsAt(step);
            foreach (var station in stations.Where(station => Sees(station, seconds)))
            {
                var call = Lasting(
                    new()
                    {
                        Id = "",
                        Type = ActivityType.Downlink,
                        Satellite = satellite.Id,
                        Station = station.Id,
                        Start = horizon.At(seconds),
                        End = default,
                        Megabytes = 0,
                        Call = true,
                        Files = [],
                    },
                    Math.Max(satellite.Uplink!.Seconds, station.MinContactSeconds));
                for (var antenna = 1; antenna <= station.Antennas; antenna++)
                {
                    yield return call with { Antenna = antenna };
                }
            }
        }
    }

    /// <summary>The call with the fewest steps that last so long.</summary>
    public Activity Lasting(Activity call, double seconds) =>
        call with { End = horizon.At(horizon.SecondsTo(call.Start) + grid.SecondsAt(Math.Max(1, grid.StepAtOrAfter(seconds)))) };

    /// <summary>
    /// Whether the station is in view and in service throughout, nothing forbids the contact, and its provider may serve it.
    /// </summary>
    public bool IsPossible(Activity call, Station station)
    {
        var (start, end) = (horizon.SecondsTo(call.Start), horizon.SecondsTo(call.End));
        bool Meets(DateTimeOffset? from, DateTimeOffset? to) => Period.Of(horizon, from, to).Meets(start, end);
        bool IsOwnContactThere(Activity other) => other.Satellite == satellite.Id && other.Station == station.Id;
        var firstStep = grid.StepAtOrAfter(start);
        return call.End <= horizon.End && !(call.Start < station.Start) && !(call.End > station.End)
            && station.RemovedAt is null && call.Antenna <= station.Antennas && station.Satellites?.Contains(satellite.Id) != false
            && end - start >= station.MinContactSeconds - PlanningGrid.ToleranceSeconds
            && !(end - start > station.MaxContactSeconds + PlanningGrid.ToleranceSeconds) && grants.MayServe(call, station)
            && grid.StepAt(start) is not null && grid.StepAt(end) is not null
            && !station.Outages.Any(outage => (outage.Antenna ?? call.Antenna) == call.Antenna && Meets(outage.Start, outage.End))
            && !mission.Forbidden.Any(rule => rule.Names(satellite, station) && Meets(rule.Start, rule.End))
            && !mission.Failed.Concat(mission.FailedUploads ?? [])
                .Any(failed => IsOwnContactThere(failed) && Meets(failed.Start, failed.End))
            && Enumerable.Range(firstStep, grid.StepAtOrAfter(end) - firstStep + 1).All(step => Sees(station, grid.SecondsAt(step)));
    }

    private bool Sees(Station station, double seconds) => orbit.TryStateAt(seconds, out var state)
        && views[station.Id].LookFrom(state, seconds) is { } look && ViewingLimits.Allow(station, look);
}
