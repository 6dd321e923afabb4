using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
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

    /// <summary>Waits a while for the announcements of runs numbered above <paramref name="after"/>, or else gives the last.</summary>
    public Task<CloudEvent[]> AnnouncementsAsync(string mission, int? after, int waitSeconds = 30) => SendAsync<CloudEvent[]>(
        new(
            HttpMethod.Get,
            $"missions/{Uri.EscapeDataString(mission)}/announcements?wait={waitSeconds}{(after is null ? "" : $"&after={after}")}"));

    public Task<DeletionResult> DeleteAsync(string mission) =>
        SendAsync<DeletionResult>(new(HttpMethod.Delete, $"missions/{Uri.EscapeDataString(mission)}"));

    public static int RunOf(CloudEvent announcement) => announcement.Data!.Value.GetProperty("run").GetInt32();

    /// <summary>The first announcement for that revision or a later one.</summary>
    public async Task<CloudEvent> AnswerAsync(EventReceipt receipt)
    {
        int? after = null;
        while (true)
        {
            foreach (var announcement in await AnnouncementsAsync(receipt.Mission, after))
            {
                if (announcement.Data!.Value.GetProperty("revision").GetInt32() >= receipt.Revision)
                {
                    return announcement;
                }

                after = RunOf(announcement);
            }
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<T> SendAsync<T>(HttpRequestMessage request)
    {
        try
        {
            using var response = await http.SendAsync(request);
            if (response.IsSuccessStatusCode)
            {
                return (await response.Content.ReadFromJsonAsync<T>(OrbitflowJson.Compact))!;
            }

            var problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
                ? await response.Content.ReadFromJsonAsync<Problem>(OrbitflowJson.Compact)
                : null;
            var reason = problem?.Detail ?? $"{request.RequestUri} answered {(int)response.StatusCode} {response.ReasonPhrase}";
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

    private sealed record Problem(string? Detail = null);
}
