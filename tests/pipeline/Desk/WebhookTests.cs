using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class WebhookTests
{
    private const string Secret = "a secret that is long enough";

    [Fact]
    public async Task Announcements_ArriveSignedAndInOrder_AfterRefusals_WhileAnotherReceiverHangs()
    {
        var received = new ConcurrentQueue<(string Type, bool IsSigned)>();
        var refusalsLeft = 5;
        var builder = WebApplication.CreateSlimBuilder(["--urls=http://127.0.0.1:0"]);
        builder.Logging.ClearProviders();
        await using var ground = builder.Build();
        ground.MapPost("/hung", (CancellationToken aborted) => Task.Delay(Timeout.Infinite, aborted));
        ground.MapPost("/flaky", async (HttpRequest request) =>
        {
            if (Interlocked.Decrement(ref refusalsLeft) >= 0)
            {
                return Results.StatusCode(StatusCodes.Status503ServiceUnavailable);
            }

            var body = await new StreamReader(request.Body).ReadToEndAsync();
            received.Enqueue((JsonSerializer.Deserialize<CloudEvent>(body, OrbitflowJson.Compact).Type, IsSigned(request.Headers, body)));
            return Results.NoContent();
        });
        await ground.StartAsync();
        await using var system = await LiveSystem.StartAsync(
            $"--Orbitflow:Webhooks:0:Url={ground.Urls.Single()}/hung",
            $"--Orbitflow:Webhooks:0:Secret={Secret}",
            $"--Orbitflow:Webhooks:1:Url={ground.Urls.Single()}/flaky",
            $"--Orbitflow:Webhooks:1:Secret={Secret}",
            $"--Orbitflow:Webhooks:1:Types={EventTypes.SchedulePublished},{EventTypes.OrdersChanged}");

        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        await system.PlanAsync(Tiny.Event(EventTypes.TargetsCancelled, new { ids = (string[])["T3"] }, 0));
        await Wait.UntilAsync(() => Task.FromResult(received.Count >= 4), "all four have arrived");

        (string, bool)[] eachRun = [(EventTypes.SchedulePublished, true), (EventTypes.OrdersChanged, true)];
        Assert.Equal([.. eachRun, .. eachRun], received);
    }

    [Fact]
    public async Task TheStandardVerifier_AcceptsTheRecommendedSecret()
    {
        var secret = $"whsec_{Convert.ToBase64String(Encoding.UTF8.GetBytes(Secret))}";
        using var ground = new ChildProcess("node", [NodeClient.Script("receive.cjs"), secret]);
        await using var system = await LiveSystem.StartAsync(
            $"--Orbitflow:Webhooks:0:Url=http://127.0.0.1:{await ground.PrintsAsync("port ")}", $"--Orbitflow:Webhooks:0:Secret={secret}");

        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));

        Assert.Equal(EventTypes.SchedulePublished, await ground.PrintsAsync("verdict: "));
    }

    [Fact]
    public async Task AReceiverThatIsGone_OrAsksForAPause_GetsNoMorePosts()
    {
        var posts = new ConcurrentDictionary<string, int>();
        var builder = WebApplication.CreateSlimBuilder(["--urls=http://127.0.0.1:0"]);
        builder.Logging.ClearProviders();
        await using var ground = builder.Build();
        ground.MapPost("/{status}/{pause}", (int status, string pause, HttpContext http) =>
        {
            var isFirst = posts.AddOrUpdate($"{status}/{pause}", 1, (_, count) => count + 1) == 1;
            http.Response.Headers.RetryAfter = pause;
            http.Response.StatusCode = pause == "2" && !isFirst ? 204 : status;
        });
        await ground.StartAsync();
        string[] paths = ["410/none", "429/3600", "503/3600", "429/2"];
        await using var system = await LiveSystem.StartAsync([.. paths.SelectMany((path, number) => new[]
        {
            $"--Orbitflow:Webhooks:{number}:Url={ground.Urls.Single()}/{path}", $"--Orbitflow:Webhooks:{number}:Secret={Secret}",
        })]);

        await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        await system.PlanAsync(Tiny.Down("north", 10));
        await Wait.UntilAsync(() => Task.FromResult(posts.Count == 4 && posts["429/2"] >= 3), "the short pause is over");

        Assert.Equal([1, 1, 1], paths[..3].Select(path => posts[path]));
    }

    [Fact]
    public async Task AWebhookWithNoSecret_StopsTheStart()
    {
        var refusal = await Assert.ThrowsAnyAsync<Exception>(() => LiveSystem.StartAsync("--Orbitflow:Webhooks:0:Url=http://127.0.0.1:1"));

        Assert.Contains("Secret must have", refusal.Message);
    }

    private static bool IsSigned(IHeaderDictionary headers, string body)
    {
        var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
        return headers["webhook-signature"] == $"v1,{Convert.ToBase64String(HMACSHA256.HashData(Encoding.UTF8.GetBytes(Secret), signed))}";
    }
}
