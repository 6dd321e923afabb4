using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Orbitflow.Contracts;
using Polly;

namespace Orbitflow.Hosting;

/// <summary>Posts announcements to one URL, signed as the Standard Webhooks specification says.</summary>
internal sealed class WebhookReceiver(WebhookOptions webhook, ServiceContext context) : IAnnouncementReceiver, IDisposable
{
    /// <summary>A receiver that is gone for good must not fill the store.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromDays(3);
    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromMilliseconds(250);

    /// <summary>The pause after a 429 that names none. It doubles with each further one.</summary>
    private static readonly TimeSpan FirstThrottledPause = TimeSpan.FromSeconds(30), LongestThrottledPause = TimeSpan.FromHours(1);

    /// <summary>A redirect would let a receiver aim the posts at an address that the settings do not name.</summary>
    private readonly HttpClient http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = !webhook.Url!.IsLoopback,
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
    });

    /// <summary>These get over a hiccup. After them the announcement stays owed, and its sender tries again.</summary>
    private readonly ResiliencePipeline attempts = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            MaxRetryAttempts = 3,
            Delay = FirstRetryDelay,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = new PredicateBuilder().Handle<Exception>(fault => fault is not (OperationCanceledException or AskedToWait)),
        })
        .AddTimeout(AttemptTimeout)
        .Build();

    private volatile bool isGone;
    private int throttledInARow;

    /// <summary>Holds back the posts of every mission, since the receiver asked for it.</summary>
    private volatile Task quiet = Task.CompletedTask;

    public static AnnouncementSender SenderFor(WebhookOptions webhook, ServiceContext context) =>
        new(context, new(context.Store) { Receiver = Digest(webhook.Url!.AbsoluteUri)[..16] }, new WebhookReceiver(webhook, context));

    public bool Takes(string type) => !isGone && webhook.TypeList.Contains(type);

    public async Task DeliverAsync(byte[] body, DateTimeOffset owedSince, CancellationToken cancel)
    {
        // The rest of a URL may hold a token, so only its host is logged.
        var host = webhook.Url!.Authority;
        await quiet.WaitAsync(cancel);
        if (isGone)
        {
            return;
        }

        if (context.Clock.GetUtcNow() - owedSince > Patience)
        {
            context.Log.WebhookGivenUp(host, owedSince);
            return;
        }

        try
        {
            await attempts.ExecuteAsync(token => PostAsync(body, token), cancel);
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            throw new IOException($"the webhook at {host} failed: {fault.Message}", fault);
        }
    }

    public void Dispose() => http.Dispose();

    private static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private async ValueTask PostAsync(byte[] body, CancellationToken cancel)
    {
        // An event's id holds its mission's, which may be any text.
        var id = Digest(JsonElement.Parse(body).GetProperty("id").GetString()!)[..32];
        var timestamp = context.Clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var signature = HMACSHA256.HashData(webhook.Key!, (byte[])[.. Encoding.ASCII.GetBytes($"{id}.{timestamp}."), .. body]);
        using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new(CloudEvent.MediaType) } },
            Headers =
            {
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };
        using var answer = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        if (answer.StatusCode == HttpStatusCode.Gone)
        {
            isGone = true;
            context.Log.WebhookGone(webhook.Url!.Authority);
        }
        else if (PauseAskedBy(answer) is { } pause)
        {
            quiet = Task.Delay(pause, context.Clock, CancellationToken.None);
            throw new AskedToWait($"it answered {(int)answer.StatusCode}, and gets no post for {pause.TotalSeconds:0} s");
        }
        else
        {
            answer.EnsureSuccessStatusCode();
            throttledInARow = 0;
        }
    }

    private TimeSpan? PauseAskedBy(HttpResponseMessage answer)
    {
        var stated = answer.Headers.RetryAfter?.Delta ?? (answer.Headers.RetryAfter?.Date - context.Clock.GetUtcNow());
        return answer.IsSuccessStatusCode ? null
            : stated is { } pause ? TimeSpan.FromTicks(Math.Clamp(pause.Ticks, TimeSpan.TicksPerSecond, Patience.Ticks))
            : answer.StatusCode != HttpStatusCode.TooManyRequests ? null
            : FirstThrottledPause * Math.Min(Math.Pow(2, throttledInARow++), LongestThrottledPause / FirstThrottledPause);
    }

    private sealed class AskedToWait(string message) : Exception(message);
}
