using System.Buffers.Text;
using System.Text;
using Orbitflow.Contracts;

namespace Orbitflow.Hosting;

/// <summary>A ground system that takes announcements by HTTP.</summary>
public sealed class WebhookOptions
{
    private const string Base64Prefix = "whsec_";
    private const int ShortestKeyBytes = 16;

    public Uri? Url { get; set; }

    /// <summary><c>whsec_</c> and a key in base64, as the Standard Webhooks libraries expect. Any other text is its own key.</summary>
    public string Secret { get; set; } = "";

    /// <summary>Separated by commas. By default all but those of <see cref="EventTypes.OnRequest"/>.</summary>
    public string Types { get; set; } = string.Join(',', EventTypes.Outgoing.Keys);

    internal string[] TypeList => ApiGuard.Split(Types);

    /// <summary>Null if the secret says that it is base64, and is not.</summary>
    internal byte[]? Key => !Secret.StartsWith(Base64Prefix, StringComparison.Ordinal) ? Encoding.UTF8.GetBytes(Secret)
        : Base64.IsValid(Secret.AsSpan(Base64Prefix.Length)) ? Convert.FromBase64String(Secret[Base64Prefix.Length..])
        : null;

    internal IEnumerable<string> Problems()
    {
        if (Url is not { IsAbsoluteUri: true, Scheme: "http" or "https" })
        {
            yield return "Url must start with http:// or https://";
        }

        if (!(Key?.Length >= ShortestKeyBytes))
        {
            yield return $"Secret must have at least {ShortestKeyBytes} bytes, as text or as {Base64Prefix} and base64";
        }

        foreach (var unknown in TypeList.Except(EventTypes.Outgoing.Keys.Concat(EventTypes.OnRequest.Keys)))
        {
            yield return $"Types names '{unknown}', which Orbitflow does not announce";
        }
    }
}
