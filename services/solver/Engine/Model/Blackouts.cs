using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>A time in which some activity may not happen, and why.</summary>
internal readonly record struct Blackout(double StartSeconds, double EndSeconds, string Cause)
{
    public static Blackout Of(Horizon horizon, DateTimeOffset? start, DateTimeOffset? end, string cause) => new(
        start is { } from ? horizon.SecondsTo(from) : double.NegativeInfinity,
        end is { } to ? horizon.SecondsTo(to) : double.PositiveInfinity,
        cause);

    /// <summary>The earliest of these blackouts that an activity runs into.</summary>
    public static Blackout? FirstHit(ReadOnlySpan<Blackout> blackouts, double startSeconds, double endSeconds)
    {
        const double tolerance = PlanningGrid.ToleranceSeconds;
        Blackout? first = null;
        foreach (var blackout in blackouts)
        {
            var hits = startSeconds < blackout.EndSeconds - tolerance
                && (endSeconds > blackout.StartSeconds + tolerance || startSeconds >= blackout.StartSeconds - tolerance);
            if (hits && !(first?.StartSeconds <= blackout.StartSeconds))
            {
                first = blackout;
            }
        }

        return first;
    }
}

/// <summary>Outages, forbidden entries and failed activities as they bear on one satellite.</summary>
internal sealed class Blackouts
{
    private const double InstantSeconds = 1e-3;

    private readonly Horizon horizon;
    private readonly string satelliteId;
    private readonly Blackout[] everywhere;
    private readonly Dictionary<string, Blackout[]> byTarget;
    private readonly Dictionary<string, Blackout[]> byStation;
    private readonly Dictionary<string, Blackout[]> byTask;

    public Blackouts(Mission mission, Satellite satellite)
    {
        horizon = mission.Horizon;
        satelliteId = satellite.Id;
        var forbidden = mission.Forbidden.Where(rule => (rule.Satellite ?? satellite.Id) == satellite.Id)
            .Select(rule => (rule.Target, rule.Station, rule.Task, Time: Blackout.Of(horizon, rule.Start, rule.End, "it is forbidden")));
        var failed = mission.Failed.Where(activity => activity.Satellite == satellite.Id).Select(activity =>
        {
            var end = activity.End > activity.Start ? activity.End : activity.Start.AddSeconds(InstantSeconds);
            return (activity.Target, activity.Station, activity.Task, Time: Blackout.Of(horizon, activity.Start, end, "it failed"));
        });
        var entries = forbidden.Concat(failed).ToList();
        everywhere =
        [
            .. satellite.Outages.Select(
                outage => Blackout.Of(horizon, outage.Start, outage.End, CauseOf(outage, $"satellite {satellite.Id}"))),
            .. entries.Where(entry => entry is { Target: null, Station: null, Task: null }).Select(entry => entry.Time),
        ];
        byTarget = WithEverywhere(entries.Where(entry => entry.Target is not null).ToLookup(entry => entry.Target!, entry => entry.Time));
        byTask = WithEverywhere(entries.Where(entry => entry.Task is not null).ToLookup(entry => entry.Task!, entry => entry.Time));
        byStation = WithEverywhere(
            entries.Where(entry => entry.Station is not null).ToLookup(entry => entry.Station!, entry => entry.Time));
    }

    public Blackout[] ForImage(string target) => byTarget.Count == 0 ? everywhere : byTarget.GetValueOrDefault(target, everywhere);

    public Blackout[] ForTask(string task) => byTask.GetValueOrDefault(task, everywhere);

    public Blackout[] ForContact(Station station, int antenna) =>
    [
        .. byStation.GetValueOrDefault(station.Id, everywhere),
        .. station.Outages.Where(outage => (outage.Antenna ?? antenna) == antenna)
            .Select(outage => Blackout.Of(horizon, outage.Start, outage.End, CauseOf(outage, $"station {station.Id}"))),
    ];

    /// <summary>The passes that a station's provider has refused. They rule out requests, and leave bookings as they are.</summary>
    public IEnumerable<Blackout> RefusedAt(Station station) => (station.Refusals ?? []).Where(refusal => refusal.Satellite == satelliteId)
        .Select(refusal => Blackout.Of(horizon, refusal.Pass().Start, refusal.Pass().End, "its provider has refused that pass"));

    private static string CauseOf(Outage outage, string owner) => outage.Kind switch
    {
        Unavailability.Booked => $"another mission has booked antenna {outage.Antenna} of {owner}",
        Unavailability.Held => $"antenna {outage.Antenna} of {owner} is held for another contact",
        Unavailability.Removed => $"{owner} has been removed",
        _ => $"{owner} is down",
    };

    private Dictionary<string, Blackout[]> WithEverywhere(ILookup<string, Blackout> bySite) =>
        bySite.ToDictionary(site => site.Key, site => site.Concat(everywhere).ToArray());
}
