using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orbitflow.Contracts;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Operations;

/// <summary>A running system's HTTP interface. A refusal becomes a <see cref="CommandException"/> with the server's own words.</summary>
internal sealed class OrbitflowClient : IDisposable
{
    public const string KeyVariable = "ORBITFLOW_KEY";

    private readonly HttpClient http;

    public OrbitflowClient(string url, string? key = null)
    {
        if (!Uri.TryCreate($"{url.TrimEnd('/')}/", UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new CommandException($"--url is '{url}', and must start with http:// or https://");
        }

        http = new(new SocketsHttpHandler { UseProxy = !address.IsLoopback }) { BaseAddress = address, Timeout = TimeSpan.FromMinutes(5) };
        http.DefaultRequestHeaders.Authorization = key?.Trim() is { Length: > 0 } given ? new("Bearer", given) : null;
    }

    public Task<EventReceipt> PostAsync(CloudEvent cloudEvent) => SendAsync<EventReceipt>(new(HttpMethod.Post, "events")
    {
        Content = JsonContent.Create(cloudEvent, new MediaTypeHeaderValue(CloudEvent.MediaType), OrbitflowJson.Compact),
    });

    public Task<EventReceipt> PostBatchAsync(IReadOnlyList<CloudEvent> events) => SendAsync<EventReceipt>(new(HttpMethod.Post, "events")
    {
        Content = JsonContent.Create(events, new MediaTypeHeaderValue(CloudEvent.BatchMediaType), OrbitflowJson.Compact),
    });

    /// <summary>Waits a while for the announcements of runs numbered above <paramref name="after"/>, or else gives the last.</summary>
    public Task<CloudEvent[]> AnnouncementsAsync(string mission, int? after, int waitSeconds = 30) => SendAsync<CloudEvent[]>(
        new(HttpMethod.Get, $"{PathOf(mission)}/announcements?wait={waitSeconds}{(after is null ? "" : $"&after={after}")}"));

    public Task<WhatIf> WhatIfAsync(string mission, IReadOnlyList<CloudEvent> events) => SendAsync<WhatIf>(
        new(HttpMethod.Post, $"{PathOf(mission)}/what-if")
        {
            Content = JsonContent.Create(events, new MediaTypeHeaderValue(CloudEvent.BatchMediaType), OrbitflowJson.Compact),
        });

    /// <param name="mission">The mission's id.</param>
    /// <param name="product">STAPI's: point, stereo or area.</param>
    /// <param name="collection">opportunities, or orders.</param>
    /// <param name="body">As STAPI takes it.</param>
    public Task<JsonObject> PostStapiAsync(string mission, string product, string collection, JsonObject body) => SendAsync<JsonObject>(
        new(HttpMethod.Post, $"{PathOf(mission)}/stapi/products/{product}/{collection}") { Content = JsonContent.Create(body) });

    public Task<DeletionResult> DeleteAsync(string mission) =>
        SendAsync<DeletionResult>(new(HttpMethod.Delete, PathOf(mission)));

    public static int RunOf(CloudEvent announcement) => announcement.Data!.Value.GetProperty("run").GetInt32();

    /// <summary>The first announcement for that revision or a later one.</summary>
    public async Task<CloudEvent> AnswerAsync(EventReceipt receipt)
    {
        int? after = null;
        while (true)
        {
            foreach (var announcement in await AnnouncementsAsync(receipt.Mission, after))
            {
                if (RevisionOf(announcement) >= receipt.Revision)
                {
                    return announcement;
                }

                after = RunOf(announcement);
            }
        }
    }

    /// <summary>
    /// The announcement of each run that answers one of a mission's receipts, oldest first. A repeat needs only the last.
    /// </summary>
    public async Task<List<CloudEvent>> AnswersAsync(IEnumerable<EventReceipt> receipts)
    {
        var newest = receipts.MaxBy(receipt => receipt.Revision)!;
        var firstRevision = receipts.Where(receipt => !receipt.Repeat).Min(receipt => (int?)receipt.Revision);
        List<CloudEvent> answers = [await AnswerAsync(newest)];
        while (RunOf(answers[0]) is > 1 and var run
            && await AnnouncementsAsync(newest.Mission, after: run - 2, waitSeconds: 0) is [var before, ..]
            && RunOf(before) < run && RevisionOf(before) >= firstRevision)
        {
            answers.Insert(0, before);
        }

        return answers;
    }

    public void Dispose() => http.Dispose();

    private static int RevisionOf(CloudEvent announcement) => announcement.Data!.Value.GetProperty("revision").GetInt32();

    private static string PathOf(string mission) => $"missions/{Uri.EscapeDataString(mission)}";

    /// <summary>Our own problems have a sentence for their detail, and STAPI's have a list.</summary>
    private static async Task<string?> ReasonOfAsync(HttpResponseMessage response)
    {
        var isJson = response.Content.Headers.ContentType?.MediaType is "application/problem+json" or "application/json";
        var detail = isJson ? (await response.Content.ReadFromJsonAsync<JsonObject>())?["detail"] : null;
        return (detail is JsonArray and [JsonObject first, ..] ? first["msg"] : detail)?.ToString();
    }

    private async Task<T> SendAsync<T>(HttpRequestMessage request)
    {
        try
        {
            using var response = await http.SendAsync(request);
            if (response.IsSuccessStatusCode)
            {
                return (await response.Content.ReadFromJsonAsync<T>(OrbitflowJson.Compact))!;
            }

            var reason = await ReasonOfAsync(response)
                ?? $"{request.RequestUri} answered {(int)response.StatusCode} {response.ReasonPhrase}";
            throw new CommandException(
                response.StatusCode == HttpStatusCode.Unauthorized ? $"the service needs a valid API key; set {KeyVariable}" : reason,
                response.StatusCode >= HttpStatusCode.InternalServerError ? ExitCode.Failure : ExitCode.BadInput);
        }
        catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException or JsonException)
        {
            throw new CommandException($"no answer from Orbitflow at {http.BaseAddress}: {fault.Message}", ExitCode.Failure);
        }
        finally
        {
            request.Dispose();
        }
    }
}
