using System.Diagnostics;
using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>
/// Six days flown on a horizon of one day, with a lookahead and without, against one plan of all six. Three satellites have 2,500 orders
/// that live one, two or six days. Each day also has two urgent orders that score nothing, whose replans are timed.
/// </summary>
internal static class LookaheadBench
{
    private const int Days = 6;
    private const int Orders = 2500;
    private const int Seeds = 3;

    public static async Task RunAsync(Workload work)
    {
        work.Header(
            "Seed", "One plan", "Its bound", "Rolled", "With a lookahead", "Replan", "With a lookahead", "Roll", "With a lookahead");
        for (var seed = 1; seed <= Seeds; seed++)
        {
            using var serve = await ServeProcess.StartAsync(work.Executable);
            var whole = MissionOf(work.Read("walker-3"), new(seed));
            await serve.PublishedAsync(whole.Id, await serve.PostAsync(whole.Id, EventTypes.MissionSubmitted, whole));
            var single = await serve.ScheduleAsync(whole.Id);

            // The first replans of a process also compile its code, which would flatter whichever flight came second.
            await FlyAsync(serve, whole with { Id = "warm-up" });
            var blind = await FlyAsync(serve, whole with { Id = "blind" });
            var seeing = await FlyAsync(
                serve, whole with { Id = "seeing", Planning = whole.Planning with { LookaheadSeconds = Days * TimeSpan.SecondsPerDay } });
            work.Row(
                $"{seed}", $"{single.Objective:N0}", $"{single.Bound:N0}", $"{blind.Score / single.Objective:0.0%}",
                $"{seeing.Score / single.Objective:0.0%}", $"{blind.ReplanSeconds:0.00} s", $"{seeing.ReplanSeconds:0.00} s",
                $"{blind.RollSeconds:0.00} s", $"{seeing.RollSeconds:0.00} s");
        }
    }

    /// <summary>Only images score, so that a plan's objective and a flight's results are the same figure.</summary>
    private static Mission MissionOf(Mission walker, Random random)
    {
        var start = walker.Horizon.Start;
        Target OrderAt(Target place)
        {
            var lifeDays = random.GetItems<int>([1, 2, Days], 1)[0];
            var opens = start.AddDays(random.Next(Days - lifeDays + 1));
            return place with { Score = random.Next(1, 11), Start = opens, End = opens.AddDays(lifeDays) };
        }

        return walker with
        {
            Id = "whole",
            Horizon = new(start, start.AddDays(Days)),
            Planning = new(),
            Stations = [.. walker.Stations.Select(station => station with { Score = 0 })],
            Targets = [.. walker.Targets.OrderBy(_ => random.Next()).Take(Orders).Select(OrderAt)],
        };
    }

    private static async Task<(double Score, double ReplanSeconds, double RollSeconds)> FlyAsync(ServeProcess serve, Mission mission)
    {
        async Task<double> AnswerAsync<T>(string type, T data, DateTimeOffset? time)
        {
            var clock = Stopwatch.StartNew();
            await serve.PublishedAsync(mission.Id, await serve.PostAsync(mission.Id, type, data, time));
            return clock.Elapsed.TotalSeconds;
        }

        var start = mission.Horizon.Start;
        List<double> replans = [], rolls = [];
        await AnswerAsync(EventTypes.MissionSubmitted, mission with { Horizon = new(start, start.AddDays(1)) }, time: null);
        for (var day = 1; day <= Days; day++)
        {
            var midnight = start.AddDays(day);
            foreach (var hours in (int[])[-22, -12])
            {
                var order = mission.Targets[day] with { Id = $"urgent-{day}{hours}", Score = 0, Start = null, End = midnight };
                replans.Add(await AnswerAsync(EventTypes.TargetsAdded, new TargetList([order]), midnight.AddHours(hours)));
            }

            // The roll comes a freeze ahead of its time, so that no minute of the new day is lost.
            rolls.Add(await AnswerAsync(
                EventTypes.HorizonMoved, new Horizon(midnight, midnight.AddDays(1)), midnight.AddSeconds(-mission.Planning.FreezeSeconds)));
        }

        await AnswerAsync(EventTypes.HorizonMoved, new Horizon(start.AddDays(Days), start.AddDays(Days + 1)), start.AddDays(Days));
        var results = await serve.GetAsync<MissionResults>($"missions/{mission.Id}/stats");
        return (results.Total.Score!.Value, replans.Average(), rolls.Average());
    }
}
