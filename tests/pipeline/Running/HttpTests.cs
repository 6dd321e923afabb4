using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Orbitflow.Cli.Operations;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class HttpTests
{
    private const string ReadKey = "read-0123456789abcdef";
    private const string WriteKey = "write-0123456789abcdef";

    [Fact]
    public async Task Routes_ServeTheMissionItsScheduleAndHealth()
    {
        await using var system = await LiveSystem.StartAsync();
        const string id = "a b%20ü?";
        var path = $"missions/{Uri.EscapeDataString(id)}";
        await AssertProblemAsync(HttpStatusCode.NotFound, "There is no mission", await system.Http.GetAsync($"{path}/schedule"));

        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission(id)));

        Assert.NotEmpty(schedule.Activities);
        Assert.Equal(Tiny.Json(mission), Tiny.Json(await system.Http.GetFromJsonAsync<Mission>(path, OrbitflowJson.Compact)));
        Assert.Equal(
            Tiny.Json(schedule), Tiny.Json(await system.Http.GetFromJsonAsync<Schedule>($"{path}/schedule", OrbitflowJson.Compact)));
        Assert.Contains("live", await system.Http.GetStringAsync("health/live"));
        Assert.Contains("ready", await system.Http.GetStringAsync("health/ready"));
        Pinned.Matches("contracts/schemas/openapi.json", await system.Http.GetStringAsync("openapi/v1.json"));
    }

    [Fact]
    public async Task RepeatedAndRejectedEvents_ChangeNothing()
    {
        await using var system = await LiveSystem.StartAsync("--Orbitflow:MaxEventMegabytes=1");
        var down = Tiny.Down("north", 30);
        var (_, _, run) = await system.PlanAsync(Tiny.Submit(Tiny.Mission()), down, Tiny.Up("north", 40));

        Assert.Equivalent(new EventReceipt("tiny", 2, Repeat: true, []), await system.Client.PostAsync(down));
        await AssertProblemAsync(HttpStatusCode.BadRequest, "not valid JSON", await PostAsync(system, "{"));
        await AssertProblemAsync(HttpStatusCode.BadRequest, "specversion is missing", await PostAsync(system, "{}"));
        await AssertProblemAsync(HttpStatusCode.BadRequest, "nowhere", await PostAsync(system, Tiny.Json(Tiny.Down("nowhere", 1))));
        await AssertProblemAsync(
            HttpStatusCode.BadRequest, "not a known mission", await PostAsync(system, Tiny.Json(Tiny.Down("north", 1, "other"))));
        await AssertProblemAsync(
            HttpStatusCode.RequestEntityTooLarge,
            "MaxEventMegabytes",
            await PostAsync(system, new(' ', 2 << 20), ("Expect", "100-continue")));

        var record = await system.Store.GetMissionAsync("tiny");
        Assert.Equal((3, run.Number, false), (record.Current.Number, record.LastRun, record.Busy));
    }

    [Fact]
    public async Task AnotherOrigin_CanNeitherPostNorRead()
    {
        await using var system = await LiveSystem.StartAsync();
        var submit = Tiny.Json(Tiny.Submit(Tiny.Mission()));

        (string, string)[] headers =
            [("Origin", "http://localhost:1"), ("Origin", "null"), ("Sec-Fetch-Site", "cross-site"), ("Host", "rebound.example")];
        foreach (var header in headers)
        {
            Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync(system, submit, header)).StatusCode);
            Assert.Equal(HttpStatusCode.Forbidden, (await SendAsync(system, new(HttpMethod.Get, "missions/tiny"), header)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.UnsupportedMediaType, (await system.Http.PostAsync("events", new StringContent(submit))).StatusCode);
        Assert.Null(await system.Store.GetMissionAsync("tiny"));
        Assert.Equal(
            HttpStatusCode.Accepted,
            (await PostAsync(system, submit, ("Origin", system.Url.GetLeftPart(UriPartial.Authority)))).StatusCode);
    }

    [Fact]
    public async Task Keys_HaveSeparateRightsToReadAndWrite()
    {
        await using var system = await LiveSystem.StartAsync(
            $"--Orbitflow:ReadKeys={ReadKey}", $"--Orbitflow:WriteKeys=another-0123456789, {WriteKey}");
        var submit = Tiny.Json(Tiny.Submit(Tiny.Mission()));

        Assert.Equal(HttpStatusCode.Unauthorized, (await PostAsync(system, submit)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync(system, submit, Bearer(ReadKey))).StatusCode);
        Assert.Equal(HttpStatusCode.Accepted, (await PostAsync(system, submit, Bearer(WriteKey))).StatusCode);
        Assert.Equal(
            HttpStatusCode.Unauthorized, (await SendAsync(system, new(HttpMethod.Get, "missions/tiny"), Bearer("wrong"))).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await SendAsync(system, new(HttpMethod.Get, "missions/tiny"), Bearer(ReadKey))).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await system.Http.GetAsync("health/ready")).StatusCode);

        static (string, string) Bearer(string key) => ("Authorization", $"Bearer {key}");
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://localhost.example:5080")]
    public void AnAddressBeyondLoopback_NeedsKeys(string url)
    {
        Assert.Contains(
            "needs API keys",
            Assert.Throws<SettingsException>(() => new ApiGuard(new()).CheckAddresses(["http://[::1]:5080", url])).Message);
        new ApiGuard(new() { WriteKeys = WriteKey }).CheckAddresses([url]);
    }

    [Theory]
    [InlineData("--urls=nonsense", "not an address to listen on")]
    [InlineData("--Kestrel:Endpoints:Extra:Url=nonsense", "not an address to listen on")]
    [InlineData("--Orbitflow:Replan:TimeLimitSeconds=3600", "Replan:TimeLimitSeconds is 3600")]
    [InlineData("--Orbitflow:LeaseSecond=3", "LeaseSecond")]
    [InlineData("--Orbitflow:Threads=many", "Threads")]
    [InlineData("--Orbitflow:WriteKeys=short", "at least 16 characters")]
    [InlineData("--Orbitflow:Keys:0:Role=admin", "Keys:0:Role must be read, write or customer")]
    [InlineData("--Orbitflow:Keys:0:Role=customer", "Keys:0:Customer must be given")]
    [InlineData("--bus=kafka", "Orbitflow:Bus must be")]
    public async Task BadSettings_AreRefusedAtTheStart(string setting, string cause) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<SettingsException>(() => LiveSystem.StartAsync(setting))).Message);

    [Fact]
    public async Task AVariableCalledJustOrbitflow_IsNoSetting()
    {
        await using var system = await LiveSystem.StartAsync("--ORBITFLOW=/opt/orbitflow");

        Assert.Equal(HttpStatusCode.OK, (await system.Http.GetAsync("health/ready")).StatusCode);
    }

    [Fact]
    public async Task Logs_AsJson_NameTheMissionAndRevision()
    {
        using var folder = new TempFolder();
        using var tasking = ChildProcess.Dotnet(
            "Orbitflow.Tasking",
            "--urls=http://127.0.0.1:0",
            $"--store=sqlite:{folder["store.db"]}",
            "--Logging:Console:FormatterName=json");
        using var client = new OrbitflowClient((await tasking.PrintsAsync("Now listening on: ")).Split('"')[0]);

        await client.PostAsync(Tiny.Submit(Tiny.Mission()));

        await tasking.PrintsAsync("made revision");
        var state = JsonNode.Parse(
            tasking.Output.Split('\n').Single(line => line.Contains("made revision", StringComparison.Ordinal)))["State"];
        Assert.Equal(("tiny", 1), ((string)state["Mission"], (int)state["Revision"]));
    }

    [Fact]
    public async Task LonePublisher_PassesEventsToTasking()
    {
        await using var tasking = await LiveSystem.StartAsync();
        await using var publisher = await LiveSystem.StartAsync();
        await publisher.RestartAsync(["publisher"], $"--Orbitflow:TaskingUrl={tasking.Url}");

        Assert.Equal(1, (await publisher.Client.PostAsync(Tiny.Submit(Tiny.Mission()))).Revision);
        await AssertProblemAsync(HttpStatusCode.BadRequest, "nowhere", await PostAsync(publisher, Tiny.Json(Tiny.Down("nowhere", 1))));
        Assert.NotNull(await tasking.Store.GetMissionAsync("tiny"));
    }

    private static Task<HttpResponseMessage> PostAsync(LiveSystem system, string body, params (string, string)[] headers) =>
        SendAsync(system, new(HttpMethod.Post, "events") { Content = new StringContent(body, null, CloudEvent.MediaType) }, headers);

    private static Task<HttpResponseMessage> SendAsync(
        LiveSystem system, HttpRequestMessage request, params (string Name, string Value)[] headers)
    {
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return system.Http.SendAsync(request);
    }

    private static async Task AssertProblemAsync(HttpStatusCode status, string detail, HttpResponseMessage response)
    {
        Assert.Equal((status, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Contains(detail, (string)(await response.Content.ReadFromJsonAsync<JsonNode>())["detail"]);
    }
}
