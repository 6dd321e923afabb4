using System.Net;
using System.Text.RegularExpressions;
using Orbitflow.Flight;

namespace Orbitflow.Tests;

/// <summary>
/// Seeded weeks of every event type against a simulated fleet. ORBITFLOW_TEST_WEEKS says how many, or which: 200, or 17-17.
/// </summary>
public partial class WeekTests
{
    public static TheoryData<int> Seeds => (Environment.GetEnvironmentVariable("ORBITFLOW_TEST_WEEKS") ?? "3").Split('-') switch
    {
        [var first, var last] => [.. Enumerable.Range(int.Parse(first), int.Parse(last) - int.Parse(first) + 1)],
        var count => [.. Enumerable.Range(0, int.Parse(count[0]))],
    };

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task AWeekOfLateAndRepeatedWord_LeavesTheRecordEqualToWhatWasFlown(int seed)
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.UntimedRoughSolves);
        var random = new Random(seed);
        var world = new World(random);
        var fleet = new SimulatedFleet(world);
        var team = new FlightTeam(random, world, fleet);
        var first = FirstMission(withoutBattery: seed % 3);
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(first));
        var record = new Dictionary<string, CommandedActivity>();
        var now = Tiny.Start;
        fleet.Publish(mission, schedule, now);

        while (!world.IsCalm || world.HasPost)
        {
            var next = now.AddMinutes(random.Next(30, 300));
            world.IsCalm = next > Tiny.Start.AddDays(7);
            for (var turn = 0; turn < 2 && !world.IsCalm; turn++)
            {
                team.Act(mission, schedule, now, next);
            }

            fleet.FlyUntil(now = next);
            if (!world.IsCalm)
            {
                team.Report(mission, now);
            }

            team.PlaceOrders(now);
            team.RollIfDue(mission, now);
            await DeliverAsync(system, world, now);
            var previous = schedule;
            (mission, schedule, _) = await system.PlanAsync();

            Assert.Equal(now, schedule.Record.Clock);
            Assert.Empty(FrozenPastCheck.Violations(mission, previous, schedule, schedule.FrozenUntil.Value));
            fleet.Publish(mission, schedule, now);
            Copy(schedule.Record, record);
        }

        AssertSameFlight(fleet, record);
        AssertOrdersKept(team, mission, schedule, record);
        AssertLimitsKept(first, fleet, world, now);
        Assert.True(fleet.Flown.Count > 300 && fleet.UploadsHeard > 20, $"{fleet.Flown.Count} flown, {fleet.UploadsHeard} uploads");
    }

    /// <summary>One satellite hears at once, and the other only in a contact.</summary>
    /// <param name="withoutBattery">0 or 1 for that satellite, or 2 for neither.</param>
    private static Mission FirstMission(int withoutBattery)
    {
        var mission = Tiny.Mission(targets: 0, hours: FlightTeam.HorizonHours);
        Satellite[] fleet = [mission.Satellites[0], mission.Satellites[1] with { Uplink = new(60) }];
        return mission with { Satellites = [.. fleet.Select((each, n) => n == withoutBattery ? each with { Power = null } : each)] };
    }

    /// <summary>All that is due goes as one batch. An event that overtook the one that it names is refused, and goes again later.</summary>
    private static async Task DeliverAsync(LiveSystem system, World world, DateTimeOffset now)
    {
        var due = world.TakeDue(now);
        while (await system.PostBatchAsync(due) is { Status: not HttpStatusCode.Accepted } refusal)
        {
            Assert.True(EventNumber().IsMatch(refusal.Body), refusal.Body);
            var refused = due[int.Parse(EventNumber().Match(refusal.Body).Groups[1].Value) - 1];
            Assert.True(refused.Time > now.AddHours(-12), $"Refused for good: {Tiny.Json(refused)}\n{refusal.Body}");
            due.Remove(refused);
            world.Resend(refused, now);
        }

        due.ForEach(word => world.Accepted(word, now));
    }

    /// <summary>A record reaches back about a day, so the week's is put together from each in turn.</summary>
    internal static void Copy(FlightRecord from, Dictionary<string, CommandedActivity> into)
    {
        foreach (var satellite in from.Satellites)
        {
            var since = satellite.Opening.At.AddSeconds(2);
            var restated = into.Values.Select(command => command.Activity)
                .Where(old => old.Satellite == satellite.Satellite && old.Start > since);
            restated.ToList().ForEach(old => into.Remove(old.Id));
            foreach (var command in satellite.Settled().Where(command => command.Activity.Start < from.Clock))
            {
                into[command.Activity.Id] = command;
            }
        }
    }

    private static void AssertSameFlight(SimulatedFleet fleet, Dictionary<string, CommandedActivity> record)
    {
        static string Line(Activity flown) => $"{flown.Start:dd HH:mm:ss} {flown.Describe()} to {flown.End:HH:mm:ss} {flown.Megabytes:0.0}";
        var (flown, recorded) = (fleet.Flown.Select(each => Line(each.Activity)), record.Values.Select(each => Line(each.AsFlown())));
        var differences = flown.Except(recorded).Select(line => $"{line}: only flown")
            .Concat(recorded.Except(flown).Select(line => $"{line}: only recorded"))
            .Order().ToList();
        Assert.True(differences.Count == 0, string.Join('\n', differences.Take(12)));
    }

    private static void AssertOrdersKept(FlightTeam team, Mission last, Schedule schedule, Dictionary<string, CommandedActivity> record)
    {
        var served = record.Values.Where(command => command.Unpaid is null).Select(command => command.Activity.Target).OfType<string>();
        Assert.Distinct(served);
        var open = team.Orders.Values.Where(order => order.End > last.Horizon.Start).Select(order => order.Id);
        var begun = (schedule.CarriedOver ?? []).Select(image => image.Target);
        Assert.Empty(open.Except(served).Except(begun).Except(team.Cancelled).Except(last.Targets.Select(target => target.Id)));
    }

    /// <summary>A recorder may fill only through a mishap that its plan could not have known of.</summary>
    private static void AssertLimitsKept(Mission first, SimulatedFleet fleet, World world, DateTimeOffset end)
    {
        Assert.All(fleet.Overflows, overflow => Assert.True(world.HadNewsFor(overflow.PlannedAt, overflow.Image.Start)));
        var sites = fleet.Flown.Select(flown => flown.Site).DistinctBy(site => site.Id).ToList();
        var week = first with
        {
            Horizon = new(Tiny.Start, end.AddHours(1)),
            Targets = [.. sites.OfType<Target>()],
            Stations = [.. sites.OfType<Station>()],
        };
        var violations = ScheduleChecker.Check(week, [.. fleet.Flown.Select(flown => flown.Activity)]).Violations;
        Assert.DoesNotContain(violations, violation => violation.Rule is "battery" or "memory" or "link");
    }

    [GeneratedRegex(@"event (\d+) of the batch")]
    private static partial Regex EventNumber();
}
