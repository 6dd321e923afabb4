using System.Diagnostics;
using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Bench;

/// <summary>How quickly the order desk answers. Each question is asked eleven times.</summary>
internal static class DeskBench
{
    private const int Orders = 100_000;

    public static async Task RunAsync(Workload work)
    {
        if (!work.Has("day"))
        {
            return;
        }

        using var serve = await ServeProcess.StartAsync(work.Executable);
        var day = work.Read("day");
        var busy = day with
        {
            Id = "busy",
            Horizon = day.Horizon with { End = day.Horizon.Start.AddMinutes(20) },
            Satellites = [day.Satellites[0]],
            Targets = [.. Enumerable.Range(0, Orders).Select(n => day.Targets[n % 30] with { Id = $"order-{n}", Lat = (n % 160) - 80 })],
        };
        foreach (var mission in new[] { day, busy })
        {
            await serve.PublishedAsync(mission.Id, await serve.PostAsync(mission.Id, EventTypes.MissionSubmitted, mission));
        }

        var search = new
        {
            datetime = $"../{OrbitflowJson.FormatTime(day.Horizon.Start.AddDays(7))}",
            geometry = new { type = "Point", coordinates = (double[])[13.4, 52.5] },
        };
        var outage = new CloudEvent { Id = "1", Source = "/bench", Type = EventTypes.StationDown, Subject = day.Id }
            .WithData(new StationAvailability("svalbard")) with
        { Time = day.Horizon.Start.AddHours(6) };
        work.Header("Question", "First time", "Median");
        foreach (var (question, ask) in new (string, Func<Task>)[]
        {
            ($"The last page of {Orders:N0} orders", () => serve.GetAsync<JsonElement>($"missions/busy/orders?cursor={Orders - 100}")),
            ("A page of those that are planned", () => serve.GetAsync<JsonElement>("missions/busy/orders?status=planned")),
            ("One of them by its id", () => serve.GetAsync<JsonElement>("missions/busy/orders/order-54321")),
            ("Opportunities for a point, over a week", () => serve.AskAsync("missions/day/stapi/products/point/opportunities", search)),
            ("What if Svalbard is down from 06:00", () => serve.AskAsync("missions/day/what-if", outage)),
        })
        {
            List<double> milliseconds = [];
            while (milliseconds.Count < 11)
            {
                var clock = Stopwatch.StartNew();
                await ask();
                milliseconds.Add(clock.Elapsed.TotalMilliseconds);
            }

            work.Row(question, $"{milliseconds[0]:N0} ms", $"{milliseconds.Order().ElementAt(5):N0} ms");
        }
    }
}
