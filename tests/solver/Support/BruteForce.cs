using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Tests;

/// <summary>
/// The best schedule on the grid, by trying every one on the checker. It uses no window, graph or solver, so it also stands for
/// the graph with no pruning.
/// </summary>
internal sealed class BruteForce(Mission mission)
{
    private readonly Mission unpinned = mission with { Pinned = [] };

    /// <summary>Leaves out the sweeps that cover nothing, or nothing in their first or last step. No bound covers those.</summary>
    public bool SkipsIdleSweeps { get; init; }

    /// <summary>Leaves out the schedules that break the budget for a contact that the checker cannot tell to be needless.</summary>
    public bool KeepsBudget { get; init; }

    /// <summary>The checker allows a little slack, which the solver need not use. This mission's limits take it back.</summary>
    public static Mission WithoutSlack(Mission mission) => mission with
    {
        Satellites =
        [
            .. mission.Satellites.Select(satellite => satellite with
            {
                SettleSeconds = satellite.SettleSeconds + 0.1,
                MaxOffNadirDeg = satellite.MaxOffNadirDeg - Slack.Degrees,
                MinOffNadirDeg = satellite.MinOffNadirDeg + Slack.Degrees,
                MaxSquintDeg = satellite.MaxSquintDeg - Slack.Degrees,
                ModeChangeSeconds = satellite.ModeChangeSeconds + 0.1,
                Modes = satellite.Modes?.ToDictionary(mode => mode.Key, mode => mode.Value with
                {
                    MaxSquintDeg = mode.Value.MaxSquintDeg - Slack.Degrees,
                    MaxOffNadirDeg = mode.Value.MaxOffNadirDeg - Slack.Degrees,
                }),
                Attitude = satellite.Attitude is { SunKeepOutDeg: > 0 } attitude
                    ? attitude with { SunKeepOutDeg = attitude.SunKeepOutDeg + Slack.Degrees }
                    : satellite.Attitude,
                MaxTrackDegPerSec = (satellite.MaxTrackDegPerSec ?? satellite.MaxSlewDegPerSec) - 0.01,
                Power = satellite.Power is { } power ? power with { MinWattHours = power.MinWattHours + 0.05 } : null,
            }),
        ],
        Targets =
        [
            .. mission.Targets.Select(target => target with
            {
                MinElevationDeg = target.MinElevationDeg + Slack.Degrees,
                MaxOffNadirDeg = target.MaxOffNadirDeg - Slack.Degrees,
                MaxGsdMeters = target.MaxGsdMeters * (1 - Slack.ShareOfLength),
                RadiusKm = target.RadiusKm * (1 + Slack.ShareOfLength),
                LocalHours = target.LocalHours is [var from, var to] ? [from + (Slack.Degrees / 15), to] : null,
                Stereo = target.Stereo is not { } stereo ? null : stereo with
                {
                    MinConvergenceDeg = stereo.MinConvergenceDeg + Slack.Degrees,
                    MaxConvergenceDeg = stereo.MaxConvergenceDeg - Slack.Degrees,
                    MaxScaleRatio = stereo.MaxScaleRatio * (1 - Slack.ShareOfLength),
                },
            }),
        ],
        Zones = mission.Zones?.Select(zone => zone with { Area = AreaShapes.Of(zone.Area.ToPolygons().Select(Widened)) }).ToList(),
        Stations =
        [
            .. mission.Stations.Select(station => station with
            {
                MinElevationDeg = station.MinElevationDeg + Slack.Degrees,
                MaxRangeKm = station.MaxRangeKm - 1,
                HorizonMask = station.HorizonMask?.Select(point => new[] { point[0], point[1] + Slack.Degrees }).ToList(),
                Rates = station.Rates?.Select(rate => new[] { rate[0] + Slack.Degrees, rate[1] }).ToList(),
            }),
        ],
    };

    /// <summary>For one or two satellites. Null if no schedule keeps the pins and, if asked, the health contacts.</summary>
    public double? Optimum(bool keepsHealth)
    {
        var choices = mission.Satellites
            .Select(
                satellite =>
                    RoutesOf(satellite).Where(route => route.IsHealthy || !keepsHealth).OrderByDescending(route => route.Objective))
            .Select(routes => routes.ToList()).ToList();
        var best = double.NegativeInfinity;
        foreach (var first in choices[0])
        {
            var seconds = choices.Count > 1 ? choices[1] : [new([], 0, true)];
            foreach (var second in seconds.TakeWhile(second => first.Objective + second.Objective > best))
            {
                Activity[] both = [.. first.Activities, .. second.Activities];
                best = MayHold(both) && ScheduleChecker.Check(mission, both) is { Passed: true } result
                    && (!SkipsIdleSweeps || PinnedAreasGain(both))
                    && !(KeepsBudget && result.Totals.Cost > mission.Planning.BudgetPerDay + 1e-6)
                    ? Math.Max(best, result.Objective)
                    : best;
            }
        }

        return double.IsFinite(best) ? best : null;
    }

    private static Polygon Widened(Polygon zone) => (Polygon)zone.Buffer(0.02, new BufferParameters { JoinStyle = JoinStyle.Mitre });

    /// <summary>A sweep that covers nothing does not keep a pin on its area.</summary>
    private bool PinnedAreasGain(Activity[] activities) =>
        mission.Targets.Where(order => order.Area is not null && mission.Pinned.Any(pin => pin.Target == order.Id))
            .All(area => FleetFlight.Replay(mission, activities).Orders.Any(period => period.Order == area && period.Earned > 0));

    /// <summary>Spares the checker the pairs that plainly fail.</summary>
    private bool MayHold(Activity[] activities) =>
        mission.Pinned.All(pin => activities.Any(activity => activity.Target == pin.Target))
        && !activities.Any(one => activities.Any(other => one.Satellite != other.Satellite && (one.Station is null
            ? one.Task is null && one.Target == other.Target && TargetOf(one).IsOneImage()
            : one.Station == other.Station && one.Antenna == other.Antenna && one.Start < other.End && other.Start < one.End)));

    /// <summary>Whether more activities, on this satellite or another, could mend all that is broken.</summary>
    private static bool MayBeMended(CheckResult result) =>
        result.Violations.All(violation => violation is { Rule: "stereo" or "deadline" } or { Rule: "task", Activity: null });

    private bool IsIdle(Activity sweep)
    {
        var undue =
            unpinned with { Tasks = null, Targets = [.. mission.Targets.Select(order => order with { DeliverWithinSeconds = null })] };
        double ShareOf(Activity part) =>
            part.End > part.Start ? FleetFlight.Replay(undue, [part]).Orders.OfType<AreaPeriod>().Sum(area => area.CoveredShare) : 0;
        var step = TimeSpan.FromSeconds(mission.Planning.StepSeconds);
        return ShareOf(sweep) <= Math.Max(
            ShareOf(sweep with { Start = sweep.Start + step }), ShareOf(sweep with { End = sweep.End - step }));
    }

    private Target TargetOf(Activity image) => mission.Targets.Single(target => target.Id == image.Target);

    /// <summary>
    /// A route's objective counts its stereo views and sweeps as if no other satellite mattered, which can only overstate it.
    /// </summary>
    private List<Flown> RoutesOf(Satellite satellite)
    {
        Station Own(Station station) =>
            station with { Bookings = station.Bookings?.Where(each => each.Satellite == satellite.Id).ToList() };
        var routes = new List<Flown>();
        var alone = unpinned with
        {
            Planning = mission.Planning with { BudgetPerDay = null },
            Satellites = [satellite],
            Stations = [.. mission.Stations.Select(Own)],
        };
        var nimble =
            satellite with { Attitude = null, Power = null, MemoryMegabytes = 1e9, MaxSlewDegPerSec = 1e9, SlewAccelDegPerSec2 = null };
        var unhindered = alone with { Satellites = [nimble] };
        var options = Options(satellite).Where(option => MayBeMended(ScheduleChecker.Check(unhindered, [option])))
            .Where(option => !SkipsIdleSweeps || option.RollDeg is null || !IsIdle(option)).ToList();
        var isSteered = satellite.SteeredAntenna == true;
        void Extend(Activity[] route, double heldMegabytes)
        {
            var result = ScheduleChecker.Check(alone, isSteered ? route = SendingAll(alone, route) : route);
            if (!MayBeMended(result))
            {
                return;
            }

            routes.AddRange(result.Violations.Any(broken => broken.Rule == "deadline")
                ? []
                : [new(route, result.Objective, result.MissedContacts.Count == 0)]);
            foreach (var next in options.Where(option => route.Length == 0 || Follows(route[^1], option, isSteered)))
            {
                if (next.Task is not null)
                {
                    Extend([.. route, next], heldMegabytes);
                }
                else if (next.Station is null && HasRoomInItsOrder(route, next))
                {
                    var sweptMegabytes = next.RollDeg is null
                        ? 0
                        : satellite.Camera.MegabytesPerSecond.Value * (next.End - next.Start).TotalSeconds;
                    var modeMegabytes = next is { RollDeg: null, Mode: { } mode } ? satellite.Modes[mode].SizeMegabytes : null;
                    Extend([.. route, next], heldMegabytes + (modeMegabytes ?? TargetOf(next).SizeMegabytes) + sweptMegabytes);
                }

                foreach (var megabytes in next.Station is null ? [] : isSteered ? [0] : Amounts(alone, next, heldMegabytes))
                {
                    Extend([.. route, next with { Megabytes = megabytes }], heldMegabytes - megabytes);
                }
            }
        }

        Extend([], satellite.InitialMemoryMegabytes);
        return routes;
    }

    /// <summary>
    /// Under a steered antenna an image and a contact may overlap. Of two that start together, the contact is listed first.
    /// </summary>
    private static bool Follows(Activity last, Activity next, bool isSteered) => isSteered && last.Station is null != next.Station is null
        ? next.Start > last.Start || (next.Start == last.Start && next.Station is null)
        : next.Start >= last.End && next.Id != last.Id;

    /// <summary>Gives a steered antenna's contacts all that they can find to send.</summary>
    private static Activity[] SendingAll(Mission alone, Activity[] route)
    {
        const double Plenty = 1e6;
        var flight = FleetFlight.Replay(alone, [.. route.Select(each => each.Station is null ? each : each with { Megabytes = Plenty })])
            .Satellites[0];
        double SentBy(Activity contact) =>
            Plenty - flight.Memory.UnsentMegabytesOf(flight.Activities.Single(each => each.Activity.Id == contact.Id));
        return [.. route.Select(each => each.Station is null ? each : each with { Megabytes = SentBy(each) })];
    }

    private bool HasRoomInItsOrder(Activity[] route, Activity image)
    {
        var order = TargetOf(image);
        var taken = route.Count(done => done.Target == order.Id && order.PeriodAt(done.Start) == order.PeriodAt(image.Start));
        return taken < (order.MaxImages ?? order.Stereo?.Views ?? 1);
    }

    /// <summary>Holding data back can pay only where another station pays more.</summary>
    private IEnumerable<double> Amounts(Mission alone, Activity contact, double heldMegabytes)
    {
        var station = mission.Stations.Single(station => station.Id == contact.Station);
        var most = Math.Min(heldMegabytes, CarriedMegabytes(alone, station, contact));
        var lesser = mission.Stations.Any(other => other.Score > station.Score) ? (int)Math.Ceiling(most / RandomMission.UnitMegabytes) : 0;
        return Enumerable.Range(0, lesser).Select(units => units * RandomMission.UnitMegabytes).Append(most);
    }

    private static double CarriedMegabytes(Mission alone, Station station, Activity contact)
    {
        var capMbps = Math.Min(alone.Satellites[0].DownlinkMbps, station.DownlinkMbps ?? double.PositiveInfinity);
        if (station.Rates is null)
        {
            return capMbps / 8 * (contact.End - contact.Start).TotalSeconds;
        }

        var looks = FleetFlight.Replay(alone, [contact]).Activities[0].Looks;
        double MbpsAt(Look look) => station.Rates.LastOrDefault(rate => rate[0] <= look.ElevationDeg + Slack.Degrees)?[1] ?? 0;
        return looks.Zip(
            looks.Skip(1), (from, to) => Math.Min(capMbps, Math.Min(MbpsAt(from), MbpsAt(to))) / 8 * (to.Seconds - from.Seconds)).Sum();
    }

    private IEnumerable<Activity> Options(Satellite satellite)
    {
        const int MostContactSteps = 4;
        var (stepSeconds, count) = (mission.Planning.StepSeconds, 0);
        var modes = satellite.Modes?.Keys ?? [null];
        Activity At(ActivityType type, double start, double seconds) => new()
        {
            Id = $"{satellite.Id}-{count++}",
            Type = type,
            Satellite = satellite.Id,
            Start = Track.At(start),
            End = Track.At(start + seconds),
        };

        for (var start = 0.0; start <= mission.Horizon.DurationSeconds; start += stepSeconds)
        {
            foreach (var target in mission.Targets.Where(target => target.Area is null))
            {
                foreach (var mode in modes)
                {
                    var seconds = (mode is null ? null : satellite.Modes[mode].DurationSeconds) ?? target.DurationSeconds;
                    yield return At(ActivityType.Image, start, seconds) with { Target = target.Id, Mode = mode };
                }
            }

            foreach (var task in mission.Tasks ?? [])
            {
                yield return At(ActivityType.Task, start, task.DurationSeconds) with { Task = task.Id };
            }

            var sweeps = from area in mission.Targets
                         where area.Area is not null && satellite.Camera is not null
                         from rolls in Enumerable.Range(-2, 5)
                         from steps in Enumerable.Range(1, 3)
                         from mode in modes
                         select (area.Id, mode, RollDeg: rolls * satellite.Camera.RollStepDeg, Seconds: steps * stepSeconds);
            foreach (var (area, mode, rollDeg, seconds) in sweeps)
            {
                yield return At(ActivityType.Image, start, seconds) with { Target = area, RollDeg = rollDeg, Mode = mode };
            }

            foreach (var (station, antenna, steps) in mission.Stations.SelectMany(station => Enumerable.Range(1, station.Antennas)
                .SelectMany(antenna => Enumerable.Range(1, MostContactSteps).Select(steps => (station, antenna, steps)))))
            {
                yield return At(
                    ActivityType.Downlink, start, steps * stepSeconds) with
                { Station = station.Id, Antenna = antenna, Megabytes = 0 };
            }
        }
    }

    private sealed record Flown(Activity[] Activities, double Objective, bool IsHealthy);
}
