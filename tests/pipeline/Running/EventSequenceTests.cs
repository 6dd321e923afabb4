using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class EventSequenceTests
{
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("ORBITFLOW_TEST_SEQUENCES"), out var count) ? count : 1)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task RandomEvents_GiveValidSchedulesThatKeepTheFrozenPast(int seed)
    {
        await using var system = await LiveSystem.StartAsync();
        var random = new Random(seed);
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        for (var now = 0.0; now < 140; now += 1 + (random.NextDouble() * 14))
        {
            var (before, late) = (schedule, random.Next(6) == 0 ? 20 * random.NextDouble() : 0);
            var cause = Draw(random, mission, schedule, Math.Max(0, now - late));

            (mission, schedule, _) = await system.PlanAsync(cause);

            var context = $"after {Tiny.Json(cause)}";
            var frozen = RunQueries.StillToFly(before, mission).Where(activity => activity.Start < schedule.FrozenUntil).ToList();
            var past = schedule.Activities.Where(activity => activity.Start < schedule.FrozenUntil).ToList();
            var lost = schedule.FrozenLosses.Select(loss => loss.Activity.Id).ToHashSet();
            Assert.All(
                past,
                activity => Assert.True(frozen.Any(old => old.Id == activity.Id), $"{Tiny.Json(activity)} is new in the past {context}"));
            Assert.All(frozen.Where(old => !lost.Contains(old.Id)), old => Assert.True(
                past.Any(activity => activity with { DeliveredAt = old.DeliveredAt } == old),
                $"{Tiny.Json(old)} changed unlisted {context}"));
            if (cause.Type is EventTypes.StationUp or EventTypes.SatelliteUp or EventTypes.TargetsAdded or EventTypes.HorizonMoved)
            {
                Assert.True(lost.Count == 0, $"{Tiny.Json(schedule.FrozenLosses)} {context}");
            }

            // Every revision must also be a mission file that `verify` reads back as it is.
            Assert.Equal(Tiny.Json(mission), Tiny.Json(MissionReader.ReadInline(Tiny.Submit(mission).Data.Value, "revision").Mission));
        }
    }

    [Fact]
    public async Task SevenDaysOfRolling_CarryMemoryAndBatteryOverExactly()
    {
        await using var system = await LiveSystem.StartAsync();
        var random = new Random(3);
        var first = Tiny.Mission(hours: 8);
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(first));
        List<Activity> flown = [];
        var targets = first.Targets.ToList();
        var (underWay, sizes) = (0, new List<int>());
        for (var roll = 1; mission.Horizon.Start < Tiny.Start.AddDays(7); roll++)
        {
            // Every other move lands in the middle of an activity.
            var next = schedule.Activities.First(
                activity => activity.Start > mission.Horizon.Start.AddHours(5) && activity.End > activity.Start);
            var start = roll % 2 == 0 ? next.Start + ((next.End - next.Start) / 2) : mission.Horizon.Start.AddHours(5).AddSeconds(7);
            var now = (start - Tiny.Start).TotalMinutes;
            var fresh = Enumerable.Range(0, 60)
                .Select(number => Tiny.Target($"R{roll}-{number}", random) with { End = start.AddHours(8) }).ToList();
            targets.AddRange(fresh);
            var before = schedule;

            (mission, schedule, _) = await system.PlanAsync(
                Tiny.Event(EventTypes.HorizonMoved, new Horizon(start, start.AddHours(8)), now),
                Tiny.Event(EventTypes.TargetsAdded, new TargetList(fresh), now));

            flown.AddRange(before.Activities.Except(RunQueries.StillToFly(before, mission)));
            underWay += mission.Satellites.Count(satellite => satellite.ReadyAt is not null);
            var current = (await system.Store.GetMissionAsync("tiny")).Current;
            sizes.Add(Tiny.Json(mission).Length + current.History.Sum(page => page.Bytes));
        }

        // The week, flown as one schedule from the first day's state, must keep every rule and arrive where the last revision does.
        var week = FleetFlight.Replay(
            first with { Horizon = new(Tiny.Start, mission.Horizon.End), Targets = targets }, [.. flown, .. schedule.Activities]);
        Assert.Empty(ScheduleChecker.Check(week).Violations);
        foreach (var (whole, last) in week.Satellites.Zip(FleetFlight.Replay(mission, schedule.Activities).Satellites))
        {
            // A turn that is under way at the start counts as made, so the two agree from the first activity on.
            var ready = last.Activities[0].Activity.Start.AddTicks(10);
            Assert.Equal(
                whole.Memory.MegabytesAt(week.Mission.Horizon.SecondsTo(ready)),
                last.Memory.MegabytesAt(mission.Horizon.SecondsTo(ready)),
                0.001);
            Assert.Equal(
                whole.Battery.WattHoursAt(week.Mission.Horizon.SecondsTo(ready)),
                last.Battery.WattHoursAt(mission.Horizon.SecondsTo(ready)),
                0.001);
        }

        Assert.True(underWay >= 10 && flown.Count > 500, $"{underWay} under way, {flown.Count} flown");

        // The record reaches back a day from the horizon, so it is full only after six moves of five hours.
        Assert.True(sizes[^1] <= 1.1 * sizes[..7].Max(), $"A revision grows as the mission rolls on: {string.Join(' ', sizes)}");
    }

    private static CloudEvent Draw(Random random, Mission mission, Schedule schedule, double minutes)
    {
        var (station, satellite, target) = (Pick(mission.Stations), Pick(mission.Satellites), Pick(mission.Targets));
        var end = random.Next(2) == 0 ? Tiny.At(minutes + random.Next(1, 40)) : (DateTimeOffset?)null;
        var recent = schedule.Activities.LastOrDefault(activity => activity.Start < Tiny.At(minutes + 5));
        var coming = schedule.Activities.FirstOrDefault(activity => activity.Target is not null && activity.Start > Tiny.At(minutes + 25));
        return random.Next(13) switch
        {
            0 => Event(EventTypes.StationDown, new StationAvailability(station.Id, random.Next(2) == 0 ? 1 : null, End: end)),
            1 => Event(EventTypes.StationUp, new StationAvailability(station.Id)),
            2 => Event(EventTypes.SatelliteDown, new SatelliteAvailability(satellite.Id, End: end ?? Tiny.At(minutes + 5))),
            3 => Event(EventTypes.SatelliteUp, new SatelliteAvailability(satellite.Id)),
            4 => Event(EventTypes.TargetsCancelled, new TargetIds([recent?.Target ?? target.Id, coming?.Target ?? target.Id])),
            5 => Event(
                EventTypes.OrbitUpdated,
                new OrbitUpdate(satellite.Id, Kepler: satellite.Kepler with { TrueAnomalyDeg = satellite.Kepler.TrueAnomalyDeg + 0.1 })),
            6 => Event(EventTypes.SatelliteReported, new SatelliteReport(satellite.Id, random.Next(2001), random.Next(15, 121))),
            7 when recent is not null => Event(EventTypes.ActivityFailed, new ActivityFailure(recent.Id)),
            8 when coming is not null => Event(EventTypes.ActivityPinned, new ActivityRule { Target = coming.Target }),
            9 => Event(
                EventTypes.ActivityForbidden,
                random.Next(2) == 0
                    ? new ActivityRule { Target = coming?.Target ?? target.Id }
                    : new() { Station = station.Id, End = end }),
            10 when mission.Pinned.Concat(mission.Forbidden).LastOrDefault() is { } rule => Event(EventTypes.ActivityReleased, rule),
            11 when Tiny.At(minutes) > mission.Horizon.Start =>
                Event(EventTypes.HorizonMoved, new Horizon(Tiny.At(minutes), Tiny.At(minutes + 180))),
            _ => Event(
                EventTypes.TargetsAdded,
                new TargetList([.. Enumerable.Range(0, 5).Select(_ => Tiny.Target($"N{random.Next()}", random) with { Score = 9 })])),
        };

        T Pick<T>(IReadOnlyList<T> entries) => entries[random.Next(entries.Count)];

        CloudEvent Event<T>(string type, T data) => Tiny.Event(type, data, minutes);
    }
}
