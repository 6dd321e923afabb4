using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Graph;
using Orbitflow.Solver;

namespace Orbitflow.Publisher.Tests;

/// <summary>On solved random missions: lift the cause that a reason names, and the target gains a window or fits.</summary>
public sealed class ReasonTruthTests
{
    [Fact]
    public void EveryReason_IsTrue()
    {
        HashSet<string> seen = [];
        foreach (var mission in Enumerable.Range(0, 6).Select(RandomMissions.Crowded))
        {
            var schedule = Solve(mission);
            foreach (var left in schedule.Unscheduled)
            {
                var target = mission.Targets.Single(each => each.Id == left.Target);
                Assert.True(
                    IsTrue(mission, target, left, schedule.Activities), left.ToString() + Fits(mission, target, schedule.Activities));
                seen.Add(left.Reason);
            }
        }

        string[] wanted =
            ["never-overflown", "lighting", "outside-time", "short-window", "outage", "forbidden", "memory", "battery", "displaced"];
        Assert.Empty(wanted.Except(seen));
    }

    [Theory]
    [InlineData(0, Reason.Memory)]
    [InlineData(2, Reason.Displaced)]
    public void ScoreToGetIn_GetsTheTargetIn(int seed, string reason)
    {
        var mission = RandomMissions.Crowded(seed);
        var schedule = Solve(mission);
        var explainer = new Explainer(FleetFlight.Replay(mission, schedule.Activities), Publishing.WindowsOf(mission), null);
        var left = schedule.Unscheduled.Where(each => each.Reason == reason).Take(3).ToList();

        Assert.NotEmpty(left);
        Assert.All(left, each =>
        {
            var raised =
                mission.WithTarget(each.Target, target => target with { Score = explainer.Explain(each.Target).ScoreToGetIn.Value + 3 });
            Assert.Contains(Solve(raised).Activities, activity => activity.Target == each.Target);
        });
    }

    private static Schedule Solve(Mission mission)
    {
        var (windows, graphs) = (Publishing.WindowsOf(mission), new GraphEngine(mission));
        var plan = SolverEngine.Solve(new(mission, [.. mission.Satellites.Zip(windows, graphs.Build)], new() { Gap = 0.08 }), new());
        var publication = PublisherEngine.Publish(mission, plan, windows, null);
        Assert.Empty(publication.Check.Violations);
        return publication.Schedule;
    }

    private static bool IsTrue(Mission mission, Target target, UnscheduledTarget left, IReadOnlyList<Activity> activities)
    {
        // A detail names every cause where no single one is enough; the reason is the first.
        bool Names(string words) => left.Detail.Contains(words, StringComparison.Ordinal);
        var lifted = target with
        {
            MinSunElevationDeg = Names("the sun") ? -90 : target.MinSunElevationDeg,
            End = Names("wanted only") ? null : target.End,

        };
        var roomier = mission with
        {
            Satellites = [.. mission.Satellites.Select(satellite => satellite with
            {
                MemoryMegabytes = Names("of memory") ? 1e6 : satellite.MemoryMegabytes,
                Power = Names("of battery") ? null : satellite.Power,
            })],
        };
        return left.Reason switch
        {
            Reason.NeverOverflown => !HasWindow(mission, target with { MinSunElevationDeg = -90, End = null }),
            Reason.Forbidden when Names("forbids") =>
                !Fits(mission, target, []) && Fits(Unbarred(mission) with { Forbidden = [] }, target, [], anyStart: true),
            Reason.Forbidden => target.Satellites is [],
            Reason.Lighting or Reason.OutsideTime => !HasWindow(mission, target) && HasWindow(mission, lifted),
            Reason.ShortWindow => HasWindow(mission, target) && !Fits(Unbarred(mission), target, []),
            Reason.Outage => !Fits(mission, target, []) && Fits(Unbarred(mission), target, []),
            Reason.Agility => !Fits(mission, target, []) && Fits(Unbarred(mission), target, [], anyStart: true),
            Reason.Marginal => Fits(mission, target, activities),
            _ => !Fits(mission, target, activities)
                && Fits(roomier, target, [.. activities.Where(activity => !Names($"id {activity.Id})"))]),
        };
    }

    private static Mission Unbarred(Mission mission) =>
        mission with { Satellites = [.. mission.Satellites.Select(satellite => satellite with { Outages = [], Power = null })] };

    private static bool HasWindow(Mission mission, Target target) =>
        Publishing.WindowsOf(mission with { Targets = [target], Stations = [] }).Any(windows => windows.Targets.Length > 0);

    /// <summary>Whether the checker passes the activities with an image of the target added at some start.</summary>
    private static bool Fits(Mission mission, Target target, IReadOnlyList<Activity> activities, bool anyStart = false)
    {
        mission = anyStart
            ? mission with { Satellites = [.. mission.Satellites.Select(each => each with { ReadyAt = Equator.At(-1000) })] }
            : mission;
        var images =
            from windows in Publishing.WindowsOf(mission with { Targets = [target], Stations = [] })
            from window in windows.Targets
            from step in Enumerable.Range(0, 181)
            where 10 * step >= window.StartSeconds && (10 * step) + target.DurationSeconds <= window.EndSeconds
            select Equator.Image(target.Id, 10 * step, windows.Satellite, target.DurationSeconds);
        return images.Any(image => ScheduleChecker.Check(mission, SendingAllTheyCan(mission, [.. activities, image])).Passed);
    }

    private static List<Activity> SendingAllTheyCan(Mission mission, Activity[] activities)
    {
        var held = mission.Satellites.ToDictionary(satellite => satellite.Id, _ => 0.0);
        return [.. activities.OrderBy(activity => activity.Start).Select(activity =>
        {
            var size = mission.Targets.FirstOrDefault(target => target.Id == activity.Target)?.SizeMegabytes;
            var sent = Math.Min(held[activity.Satellite], 10 * (activity.End - activity.Start).TotalSeconds);
            held[activity.Satellite] += size ?? -sent;
            return size is null ? activity with { Megabytes = sent } : activity;
        })];
    }
}
