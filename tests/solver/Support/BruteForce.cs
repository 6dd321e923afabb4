using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Solver.Tests;

/// <summary>
/// The best schedule on the grid, by trying every one on the checker. It uses no window, graph or solver, so it also stands for
/// the graph with no pruning.
/// </summary>
internal sealed class BruteForce(Mission mission)
{
    private readonly Mission unpinned = mission with { Pinned = [] };

    /// <summary>The checker allows a little slack, which the solver need not use. This mission's limits take it back.</summary>
    public static Mission WithoutSlack(Mission mission) => mission with
    {
        Satellites =
        [
            .. mission.Satellites.Select(satellite => satellite with
            {
                SettleSeconds = satellite.SettleSeconds + 0.1,
                MaxOffNadirDeg = satellite.MaxOffNadirDeg - Slack.Degrees,
                MaxTrackDegPerSec = (satellite.MaxTrackDegPerSec ?? satellite.MaxSlewDegPerSec) - 0.01,
                Power = satellite.Power is { } power ? power with { MinWattHours = power.MinWattHours + 0.05 } : null,
            }),
        ],
        Targets = [.. mission.Targets.Select(target => target with { MinElevationDeg = target.MinElevationDeg + Slack.Degrees })],
        Stations =
        [
            .. mission.Stations.Select(station => station with
            {
                MinElevationDeg = station.MinElevationDeg + Slack.Degrees,
                HorizonMask = station.HorizonMask?.Select(point => new[] { point[0], point[1] + Slack.Degrees }).ToList(),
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
                best = MayHold(both) && ScheduleChecker.Check(mission, both) is { Passed: true } result ? result.Objective : best;
            }
        }

        return double.IsFinite(best) ? best : null;
    }

    /// <summary>Spares the checker the pairs that plainly fail.</summary>
    private bool MayHold(Activity[] activities) =>
        mission.Pinned.All(pin => activities.Any(activity => activity.Target == pin.Target))
        && !activities.Any(one => activities.Any(other => one.Satellite != other.Satellite && (one.Station is null
            ? one.Target == other.Target
            : one.Station == other.Station && one.Antenna == other.Antenna && one.Start < other.End && other.Start < one.End)));

    private List<Flown> RoutesOf(Satellite satellite)
    {
        var (alone, routes) = (unpinned with { Satellites = [satellite] }, new List<Flown>());
        var nimble = satellite with { Power = null, MemoryMegabytes = 1e9, MaxSlewDegPerSec = 1e9, SlewAccelDegPerSec2 = null };
        var unhindered = alone with { Satellites = [nimble] };
        var options = Options(satellite).Where(option => ScheduleChecker.Check(unhindered, [option]).Passed).ToList();
        void Extend(Activity[] route, double heldMegabytes)
        {
            if (ScheduleChecker.Check(alone, route) is not { Passed: true } result)
            {
                return;
            }

            routes.Add(new(route, result.Objective, result.MissedContacts.Count == 0));
            foreach (var next in options.Where(option => route.Length == 0 || option.Start >= route[^1].End))
            {
                if (next.Station is null && !route.Any(done => done.Target == next.Target))
                {
                    Extend([.. route, next], heldMegabytes + mission.Targets.Single(target => target.Id == next.Target).SizeMegabytes);
                }

                foreach (var megabytes in next.Station is null ? [] : Amounts(satellite, next, heldMegabytes))
                {
                    Extend([.. route, next with { Megabytes = megabytes }], heldMegabytes - megabytes);
                }
            }
        }

        Extend([], satellite.InitialMemoryMegabytes);
        return routes;
    }

    /// <summary>Holding data back can pay only where another station pays more.</summary>
    private IEnumerable<double> Amounts(Satellite satellite, Activity contact, double heldMegabytes)
    {
        var station = mission.Stations.Single(station => station.Id == contact.Station);
        var rate = Math.Min(satellite.DownlinkMbps, station.DownlinkMbps ?? double.PositiveInfinity) / 8;
        var most = Math.Min(heldMegabytes, rate * (contact.End - contact.Start).TotalSeconds);
        var lesser = mission.Stations.Any(other => other.Score > station.Score) ? (int)Math.Ceiling(most / RandomMission.UnitMegabytes) : 0;
        return Enumerable.Range(0, lesser).Select(units => units * RandomMission.UnitMegabytes).Append(most);
    }

    private IEnumerable<Activity> Options(Satellite satellite)
    {
        const int MostContactSteps = 4;
        var (stepSeconds, count) = (mission.Planning.StepSeconds, 0);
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
            foreach (var target in mission.Targets)
            {
                yield return At(ActivityType.Image, start, target.DurationSeconds) with { Target = target.Id };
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
