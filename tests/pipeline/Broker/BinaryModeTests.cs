using System.Net;
using CloudNative.CloudEvents.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Orbitflow.Tests;

/// <summary>Each test talks to tasking itself, and again through a lone publisher's relay.</summary>
[Trait("Speed", "Slow")]
public sealed class BinaryModeTests : IAsyncLifetime
{
    private const string Down = """{ "station": "north" }""";

    private LiveSystem tasking;
    private LiveSystem publisher;

    public static TheoryData<bool> DirectAndRelayed => [false, true];

    public async ValueTask InitializeAsync()
    {
        tasking = await LiveSystem.StartAsync();
        publisher = await LiveSystem.StartAsync();
        await publisher.RestartAsync(["publisher"], $"--Orbitflow:TaskingUrl={tasking.Url}", "--Orbitflow:MaxEventMegabytes=1");
    }

    public async ValueTask DisposeAsync()
    {
        await publisher.DisposeAsync();
        await tasking.DisposeAsync();
    }

    [Theory]
    [MemberData(nameof(DirectAndRelayed))]
    public async Task TheJavaScriptSdk_IsUnderstood(bool relayed)
    {
        var script = NodeClient.Script("send.cjs");
        using var folder = new TempFolder();
        var down = Tiny.Down("north", 30);
        CloudEvent[] events = [Tiny.Submit(Tiny.Mission()) with { Time = Tiny.Start }, down];

        using var node = new ChildProcess("node", [script, $"{Door(relayed).Url}events", folder.Write("e.json", events)]);

        Assert.True(await node.ExitCodeAsync() == 0, node.Output);
        Assert.Contains("\"revision\":2", node.Output);
        Assert.Equal(Tiny.At(30), (await tasking.Store.GetMissionAsync("tiny")).Current.Event.Time);
        Assert.True((await tasking.Client.PostAsync(down)).Repeat);
    }

    [Theory]
    [MemberData(nameof(DirectAndRelayed))]
    public async Task Headers_AreDecoded_AndJudgedAsAStructuredEventIs(bool relayed)
    {
        const string id = "миссия \"100%\"";
        var subject = ("ce-subject", HttpUtilities.EncodeHeaderValue(id));
        await tasking.Client.PostAsync(Tiny.Submit(Tiny.Mission(id)));

        await AssertAsync(HttpStatusCode.Accepted, "\"revision\":2", Down, "application/json", subject);
        await AssertAsync(HttpStatusCode.Accepted, "\"repeat\":true", Down, contentType: null, subject);
        await AssertAsync(HttpStatusCode.BadRequest, "subject is missing", Down, "application/json");
        await AssertAsync(HttpStatusCode.BadRequest, "ce-subject must be percent-encoded", Down, "application/json", ("ce-subject", "%zz"));
        await AssertAsync(HttpStatusCode.BadRequest, "time", Down, "application/json", subject, ("ce-time", "noon"));
        await AssertAsync(HttpStatusCode.BadRequest, "not valid JSON", """{}, "subject": "other" """, "application/json", subject);
        await AssertAsync(HttpStatusCode.UnsupportedMediaType, "", Down, "text/plain", subject);

        // A structured event stays one, whatever headers come with it.
        await AssertAsync(HttpStatusCode.Accepted, "\"revision\":3", Tiny.Json(Tiny.Down("south", 31, id)), "application/json", subject);
        await AssertAsync(HttpStatusCode.Accepted, "\"revision\":4", Tiny.Json(Tiny.Down("south", 32, id)), CloudEvent.MediaType);

        async Task AssertAsync(HttpStatusCode status, string text, string body, string contentType, params (string, string)[] headers)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "events") { Content = new StringContent(body) };
            request.Content.Headers.ContentType = contentType is null ? null : new(contentType);
            (string, string)[] usual =
                [("ce-specversion", "1.0"), ("ce-id", "b"), ("Ce-Source", "/b"), ("ce-type", EventTypes.StationDown)];
            foreach (var (name, value) in usual.Concat(headers))
            {
                request.Headers.Add(name, value);
            }

            using var answer = await Door(relayed).Http.SendAsync(request);
            var said = await answer.Content.ReadAsStringAsync();
            Assert.True(answer.StatusCode == status && said.Contains(text, StringComparison.Ordinal), $"{answer.StatusCode}: {said}");
        }
    }

    [Fact]
    public async Task Relay_PassesOnWhereTheMissionIs_AndNamesAnEventThatIsTooLarge()
    {
        using var accepted = await PostAsync(Tiny.Json(Tiny.Submit(Tiny.Mission())));
        using var tooLarge = await PostAsync(new(' ', 2 << 20));

        Assert.Equal("/missions/tiny", accepted.Headers.Location?.ToString());
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, tooLarge.StatusCode);
    }

    /// <summary>It idles for longer than HttpClient's default of 100 s, so it runs only with <c>-explicit on</c>.</summary>
    [Fact(Explicit = true)]
    public async Task Relay_WaitsForAsLongAsTaskingHoldsTheEvent()
    {
        var builder = WebApplication.CreateSlimBuilder(["--urls=http://127.0.0.1:0"]);
        builder.Logging.ClearProviders();
        await using var slowTasking = builder.Build();
        slowTasking.MapPost("/events", async () =>
        {
            await Task.Delay(TimeSpan.FromSeconds(105));
            return Results.Text("held", statusCode: StatusCodes.Status409Conflict);
        });
        await slowTasking.StartAsync();
        await publisher.RestartAsync(["publisher"], $"--Orbitflow:TaskingUrl={slowTasking.Urls.Single()}");
        publisher.Http.Timeout = Wait.Patience;

        using var answer = await PostAsync("{}");

        Assert.Equal((HttpStatusCode.Conflict, "held"), (answer.StatusCode, await answer.Content.ReadAsStringAsync()));
    }

    private LiveSystem Door(bool relayed) => relayed ? publisher : tasking;

    private async Task<HttpResponseMessage> PostAsync(string body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "events");
        request.Content = new StringContent(body, null, CloudEvent.MediaType);
        request.Headers.ExpectContinue = true;
        return await publisher.Http.SendAsync(request);
    }
}
