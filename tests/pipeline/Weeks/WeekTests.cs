using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tests;

/// <summary>
/// Seeded weeks of every event type against a strict fleet. ORBITFLOW_TEST_WEEKS says how many, or which: 200, 10-19, or 4,17.
/// </summary>
[Trait("Speed", "Slow")]
public class WeekTests
{
    public static TheoryData<int> Seeds => (Environment.GetEnvironmentVariable("ORBITFLOW_TEST_WEEKS") ?? "1").Split('-') switch
    {
        [var first, var last] => [.. Enumerable.Range(int.Parse(first), int.Parse(last) - int.Parse(first) + 1)],
        [var list] when list.Contains(',') => [.. list.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)],
        var count => [.. Enumerable.Range(0, int.Parse(count[0]))],
    };

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task AWeekOfLateAndRepeatedWord_IsFlownAsPlanned_AndRecordedAsFlown(int seed)
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.RoughSolves);
        var random = new Random(seed);
        var post = new Post(random, longestDelay: TimeSpan.FromHours(seed % 3 == 0 ? 0 : 5));
        var provider = new Provider(random, post);
        var world = new World(random, post, provider);
        var ground = new Ground(world);
        var team = new FlightTeam(random, world, post, ground);
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(new WeekDraw(random).Mission()));
        var record = new Dictionary<string, CommandedActivity>();
        var now = Tiny.Start;
        ground.Publish(mission, schedule, [], now);

        while (!world.IsCalm || !post.IsEmpty || !ground.Fleet.All(craft => craft.IsIdle(now)))
        {
            provider.Read(ground.Newest, world.IsCalm);
            var next = world.NextReplan = world.IsCalm ? now.AddMinutes(random.Next(30, 300)) : team.NextMoment(now);
            world.IsCalm = next > Tiny.Start.AddDays(7);
            for (var turn = 0; turn < 2 && !world.IsCalm; turn++)
            {
                team.Act(now, next);
            }

            ground.FlyUntil(now = next);
            if (!world.IsCalm)
            {
                team.Report(now);
            }

            team.PlaceOrders(now);
            team.RollIfDue(now);
            var told = await post.DeliverAsync(system, now);
            var previous = schedule;
            (mission, schedule, _) = await system.PlanAsync();
            Assert.Equal(now, schedule.Record.Clock);
            AssertNone(FrozenPastCheck.Violations(mission, previous, schedule, schedule.FrozenUntil.Value).Select(each => each.Message));
            ground.Publish(mission, schedule, await system.GetAsync<List<SatelliteUpload>>("missions/tiny/uploads"), now);
            Copy(schedule.Record, record);
            await AssertPromisesKeptAsync(system, previous, schedule, mission);
        }

        AssertNone(world.Unexcused);
        AssertSameFlight(ground, record);
        AssertOrdersKept(team, mission, schedule, record);
        AssertResultsAddUp((await system.GetAsync<MissionResults>("missions/tiny/stats")).Total, record);
        var flownCount = ground.Fleet.Sum(craft => craft.Flown.Count);
        Assert.True(flownCount > 200, $"Only {flownCount} activities were flown.");

        // A tight budget pays for few uploads.
        Assert.All(mission.Satellites.Where(each => each is { Id: ['S', ..], Uplink: not null }), each =>
            Assert.InRange(ground[each.Id].UploadsHeard, mission.Planning.BudgetPerDay is null ? 11 : 1, int.MaxValue));
        Assert.True(provider.Confirmations > 10 || mission.Stations.All(station => station.Booking is null || station.DownlinkMbps == 0));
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
            foreach (var command in satellite.Settled()
                .Where(each => each.Activity.Start < from.Clock && each.Activity.UnderWaySince is null))
            {
                // Late word may yet move a delivery, and the image may have left the record by then.
                var deliveredAt = command.Activity.DeliveredAt < from.Clock.AddHours(-6) ? command.Activity.DeliveredAt : null;
                into[command.Activity.Id] = command with { Activity = command.Activity with { DeliveredAt = deliveredAt } };
            }
        }
    }

    private static void AssertNone(IEnumerable<string> faults) => Assert.True(!faults.Any(), string.Join('\n', faults.Order().Take(12)));

    private static void AssertSameFlight(Ground ground, Dictionary<string, CommandedActivity> record)
    {
        static string Line(Activity flown) => $"{flown.Start:dd HH:mm:ss} {flown.Describe()} to {flown.End:HH:mm:ss}";
        var flown = ground.Fleet.SelectMany(craft => craft.Flown).Select(each => each.Activity).ToDictionary(Line);
        var recorded = record.Values.Select(Commands.AsFlown).Where(activity => activity.Call != true).ToDictionary(Line);
        AssertNone(
            from line in flown.Keys.Union(recorded.Keys)
            let real = flown.GetValueOrDefault(line)
            let said = recorded.GetValueOrDefault(line)
            let deliveredAt = ground[(real ?? said).Satellite].Recorder.DeliveredAt.GetValueOrDefault((real ?? said).Id)
            let fault = real is null ? "only recorded"
                : said is null ? "only flown"
                : Math.Abs(real.Megabytes - said.Megabytes ?? 0) > 0.1 ? $"sent {real.Megabytes} MB, and not {said.Megabytes}"
                : (said.DeliveredAt - deliveredAt)?.Duration().TotalSeconds > 1 ? $"delivered at {deliveredAt}, and not {said.DeliveredAt}"
                : null
            where fault is not null
            select $"{line}: {fault}");
    }

    /// <summary>A promise is never forgotten, and one that breaks has no chance that only ordinary images stand in the way of.</summary>
    private static async Task AssertPromisesKeptAsync(LiveSystem system, Schedule before, Schedule after, Mission mission)
    {
        var run = (await system.Store.GetMissionAsync("tiny")).LastRun;
        foreach (var promise in (before.Guarantees ?? []).Where(each => each.State == GuaranteeState.Promised))
        {
            var order = mission.Targets.FirstOrDefault(each => each.Id == promise.Target && each.CancelledAt is null);
            var state = after.Guarantees?.FirstOrDefault(each => each with { State = promise.State } == promise)?.State;
            Assert.True(state is GuaranteeState.Promised or GuaranteeState.Broken || (state is null && order is not { Repeat: null }));
            if (state == GuaranteeState.Broken && order.IsOneImage() && !after.Warnings.Any(warning => warning.Contains("health")))
            {
                var why = await system.GetAsync<Publisher.TargetExplanation>($"missions/tiny/runs/{run}/explanation?target={order.Id}");
                Assert.DoesNotContain(
                    why.Windows, window => window.ScoreToGetIn is not null && window.WonBy.All(each => each.Target is not null));
            }
        }
    }

    private static void AssertResultsAddUp(ResultFigures total, Dictionary<string, CommandedActivity> record)
    {
        var flown = record.Values.Select(Commands.AsFlown).ToLookup(activity => activity.Type);
        Assert.Equal((flown[ActivityType.Image].Count(), flown[ActivityType.Downlink].Count()), (total.Images, total.Contacts));
        Assert.Equal(flown[ActivityType.Downlink].Sum(contact => contact.Megabytes.Value), total.MegabytesSent.Value, 0.1);
    }

    private static void AssertOrdersKept(FlightTeam team, Mission last, Schedule schedule, Dictionary<string, CommandedActivity> record)
    {
        var paid = record.Values.Where(command => command is { Unpaid: null, Activity.Target: not null })
            .Select(command => (Order: team.Orders[command.Activity.Target], command.Activity.Start)).ToList();
        Assert.Distinct(paid.Where(image => image.Order is { Area: null, Stereo: null, DeliverWithinSeconds: null })
            .Select(image => (image.Order.Id, image.Order.PeriodAt(image.Start))));
        var open = team.Orders.Values.Where(order => order.End > last.Horizon.Start).Select(order => order.Id);
        var begun = paid.Select(image => image.Order.Id).Concat((schedule.CarriedOver ?? []).Select(image => image.Target));
        Assert.Empty(open.Except(begun).Except(team.Cancelled).Except(last.Targets.Select(target => target.Id)));
    }
}
