using System.Diagnostics;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Bench;

/// <summary>
/// Thirty days of one mission in one <c>serve</c>. Each day brings a roll, fresh orders and orbits, an outage and two urgent orders.
/// </summary>
internal sealed class MonthBench(ServeProcess serve, Mission mission)
{
    private const int Days = 30;
    private const int DaysPerRow = 5;
    private const int OrdersPerDay = 400;

    private readonly Random random = new(1);

    public static async Task RunAsync(Workload work)
    {
        var walker = work.Read("walker-3");
        var start = walker.Horizon.Start;
        var mission = walker with
        {
            Id = "month",
            Horizon = new(start, start.AddDays(1)),
            Satellites = [.. walker.Satellites.Select(satellite => satellite with { Uplink = new(30) })],
        };
        using var serve = await ServeProcess.StartAsync(work.Executable);
        await serve.PublishedAsync(
            mission.Id, await serve.PostAsync(mission.Id, EventTypes.MissionSubmitted, mission with { Targets = [] }));
        var bench = new MonthBench(serve, mission);
        work.Header("Days", "Roll", "Replan at 02:00", "Replan at 22:00", "Memory", "Store");
        foreach (var days in Enumerable.Range(1, Days).Chunk(DaysPerRow))
        {
            List<DayTimes> times = [];
            foreach (var day in days)
            {
                times.Add(await bench.FlyDayAsync(day));
            }

            string Median(Func<DayTimes, double> seconds) => $"{times.Select(seconds).Order().ElementAt(times.Count / 2):0.00} s";
            work.Row(
                $"{days[0]} to {days[^1]}", Median(day => day.RollSeconds), Median(day => day.EarlySeconds), Median(day => day.LateSeconds),
                $"{serve.MemoryMegabytes:N0} MB", $"{serve.StoreMegabytes:N0} MB");
        }
    }

    private async Task<DayTimes> FlyDayAsync(int day)
    {
        var start = mission.Horizon.Start.AddDays(day);
        await AnswerAsync(EventTypes.TargetsAdded, Orders($"day-{day}", OrdersPerDay, start), start.AddHours(-1));
        var roll = await AnswerAsync(EventTypes.HorizonMoved, new Horizon(start, start.AddDays(1)), start);
        var early = await AnswerAsync(EventTypes.TargetsAdded, Orders($"early-{day}", 1, start), start.AddHours(2));
        var satellite = mission.Satellites[day % mission.Satellites.Count];
        var fresher = satellite.Kepler! with { TrueAnomalyDeg = satellite.Kepler.TrueAnomalyDeg + (0.001 * day) };
        await AnswerAsync(EventTypes.OrbitUpdated, new OrbitUpdate(satellite.Id, Kepler: fresher), start.AddHours(9));
        var outage = new StationAvailability(mission.Stations[day % mission.Stations.Count].Id, End: start.AddHours(16));
        await AnswerAsync(EventTypes.StationDown, outage, start.AddHours(13));
        var late = await AnswerAsync(EventTypes.TargetsAdded, Orders($"late-{day}", 1, start), start.AddHours(22));

        var check = ScheduleChecker.Verify(await serve.GetAsync<Mission>($"missions/{mission.Id}"), await serve.ScheduleAsync(mission.Id));
        return check.Passed
            ? new(roll, early, late)
            : throw new InvalidOperationException($"Day {day} breaks a rule: {check.Violations[0]}");
    }

    private TargetList Orders(string prefix, int count, DateTimeOffset day) => new(
    [
        .. random.GetItems(mission.Targets.ToArray(), count)
            .Select((place, n) => place with { Id = $"{prefix}-{n}", End = day.AddDays(2) }),
    ]);

    /// <returns>The seconds from the event to its schedule.</returns>
    private async Task<double> AnswerAsync<T>(string type, T data, DateTimeOffset time)
    {
        var clock = Stopwatch.StartNew();
        await serve.PublishedAsync(mission.Id, await serve.PostAsync(mission.Id, type, data, time));
        return clock.Elapsed.TotalSeconds;
    }

    private sealed record DayTimes(double RollSeconds, double EarlySeconds, double LateSeconds);
}
