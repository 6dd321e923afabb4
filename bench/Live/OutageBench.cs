using System.Diagnostics;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Bench;

/// <summary>How well <c>serve</c>, with its defaults, answers the loss of a station. A baseline build takes turns with this one.</summary>
internal static class OutageBench
{
    private const int Runs = 2;

    private static readonly (string Mission, string Station, int Hour)[] Cases =
        [("walker-100", "norway", 1), ("day", "svalbard", 6), ("skysat-day", "svalbard", 6), ("planet-day", "svalbard", 6)];

    public static IEnumerable<string> Missions => Cases.Select(each => each.Mission);

    public static async Task RunAsync(Workload work)
    {
        work.Header("Mission", "Station", "Build", "Answered in", "Score", "Bound", "Gap", "Missed contacts");
        (string Name, string? Executable)[] builds = [("Baseline", work.Baseline), ("This", work.Executable)];
        foreach (var (name, station, hour) in work.Chosen(Cases, each => each.Mission))
        {
            var path = Path.Combine(work.MissionsFolder, $"{name}.json");
            foreach (var build in Enumerable.Repeat(builds, File.Exists(path) ? Runs : 0).SelectMany(turn => turn))
            {
                if (build.Executable is not null)
                {
                    var figures = await MeasureAsync(build.Executable, MissionReader.ReadFile(path).Mission, station, hour);
                    work.Row([name, station, build.Name, .. figures]);
                }
            }
        }
    }

    private static async Task<string[]> MeasureAsync(string executable, Mission mission, string station, int hour)
    {
        using var serve = await ServeProcess.StartAsync(executable);
        await serve.PublishedAsync(mission.Id, await serve.PostAsync(mission.Id, EventTypes.MissionSubmitted, mission));
        var (outage, time) = (new StationAvailability(station), mission.Horizon.Start.AddHours(hour));
        var clock = Stopwatch.StartNew();
        await serve.PublishedAsync(mission.Id, await serve.PostAsync(mission.Id, EventTypes.StationDown, outage, time));
        var seconds = clock.Elapsed.TotalSeconds;

        var schedule = await serve.ScheduleAsync(mission.Id);
        var check = ScheduleChecker.Verify(await serve.GetAsync<Mission>($"missions/{mission.Id}"), schedule);
        var gap = 1 - (schedule.Objective / schedule.Bound);
        return check.Passed
            ? [$"{seconds:0.0} s", $"{schedule.Objective:N1}", $"{schedule.Bound:N1}", $"{gap:0.00%}", $"{check.MissedContacts.Count}"]
            : throw new InvalidOperationException($"The replan of {mission.Id} breaks a rule: {check.Violations[0]}");
    }
}
