using System.Diagnostics;
using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>What the order desk's answers cost as a mission ages. One satellite gets 300 orders a day, and rolls every midnight.</summary>
internal static class YearBench
{
    private const int OrdersPerDay = 300;
    private const int Repeats = 21;

    private static readonly int[] AgesDays = [7, 31, 365];

    public static async Task RunAsync(Workload work)
    {
        var (walker, random) = (work.Read("walker-3"), new Random(1));
        var start = walker.Horizon.Start;
        var mission =
            walker with { Id = "year", Horizon = new(start, start.AddDays(1)), Satellites = [walker.Satellites[0]], Targets = [] };
        using var serve = await ServeProcess.StartAsync(work.Executable);
        await serve.PostAsync(mission.Id, EventTypes.MissionSubmitted, mission);
        work.Header("Age", "Orders", "Newest page", "One customer's", "Newest order", "A week's results", "A month's", "Roll");
        for (var day = 1; day <= AgesDays[^1]; day++)
        {
            var midnight = start.AddDays(day);
            var orders = random.GetItems(walker.Targets.ToArray(), OrdersPerDay)
                .Select((place, n) => place with { Id = $"{day}-{n}", End = midnight.AddDays(1), Customer = $"{n % 3}" });
            var clock = Stopwatch.StartNew();
            await serve.PostAsync(mission.Id, EventTypes.TargetsAdded, new TargetList([.. orders]), midnight);
            await serve.PublishedAsync(
                mission.Id,
                await serve.PostAsync(mission.Id, EventTypes.HorizonMoved, new Horizon(midnight, midnight.AddDays(1)), midnight));
            var rollSeconds = clock.Elapsed.TotalSeconds;
            if (AgesDays.Contains(day))
            {
                string Since(int days) => $"stats?from={OrbitflowJson.FormatTime(midnight.AddDays(-days))}";
                var newest = $"orders?cursor={(day - 1) * OrdersPerDay}";
                work.Row(
                    $"{day} days", $"{day * OrdersPerDay:N0}", await TimeAsync(serve, newest), await TimeAsync(serve, "orders?customer=1"),
                    await TimeAsync(serve, $"orders/{day}-7"), await TimeAsync(serve, Since(7)), await TimeAsync(serve, Since(30)),
                    $"{rollSeconds:0.00} s");
            }
        }
    }

    /// <summary>The median, once the run that has just been announced has had time to end.</summary>
    private static async Task<string> TimeAsync(ServeProcess serve, string path)
    {
        await Task.Delay(TimeSpan.FromSeconds(1));
        List<double> milliseconds = [];
        while (milliseconds.Count < Repeats)
        {
            var clock = Stopwatch.StartNew();
            await serve.GetAsync<JsonElement>($"missions/year/{path}");
            milliseconds.Add(clock.Elapsed.TotalMilliseconds);
        }

        return $"{milliseconds.Order().ElementAt(Repeats / 2):0.0} ms";
    }
}
