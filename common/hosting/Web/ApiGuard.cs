using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace Orbitflow.Hosting;

/// <summary>Marks a POST that only asks a question, so that a read key is enough.</summary>
public sealed class ChangesNothing;

/// <summary>Who may call. With keys, whoever holds one; without, programs on this machine, but no web page from another origin.</summary>
internal sealed class ApiGuard(PipelineOptions options)
{
    public const int MinKeyLength = 16;
    private const string Bearer = "Bearer ";

    /// <summary>Write keys come first, since a key may be listed both to read and to write.</summary>
    private readonly (byte[] Hash, Caller Holder)[] keys =
    [
        .. Split(options.WriteKeys).Select(key => (Hash(key), new Caller(Name: null, MayWrite: true))),
        .. Split(options.ReadKeys).Select(key => (Hash(key), new Caller(Name: null, MayWrite: false))),
        .. options.Keys.Select(key => (Hash(key.Key.Trim()), HolderOf(key))),
    ];

    public static string[] Split(string list, char separator = ',') =>
        list.Split(separator, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public void CheckAddresses(IEnumerable<string> urls)
    {
        foreach (var url in urls)
        {
            if (!Uri.TryCreate(url.Replace("//*", "//any").Replace("//+", "//any"), UriKind.Absolute, out var parsed)
                || parsed.Scheme is not ("http" or "https"))
            {
                throw new SettingsException($"'{url}' is not an address to listen on, such as http://127.0.0.1:5080");
            }

            if (keys.Length == 0 && !IsLoopback(parsed.Host))
            {
                throw new SettingsException(
                    $"{url} can be reached from other machines, so it needs API keys: set Orbitflow__ReadKeys and Orbitflow__WriteKeys");
            }
        }
    }

    public Task HandleAsync(HttpContext http, RequestDelegate next)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.XFrameOptions = "DENY";
        http.Response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (Refusal(http) is not var (status, reason))
        {
            return next(http);
        }

        if (status == StatusCodes.Status401Unauthorized)
        {
            http.Response.Headers.WWWAuthenticate = Bearer.Trim();
        }

        return TypedResults.Problem(reason, statusCode: status).ExecuteAsync(http);
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static Caller HolderOf(KeyOptions key) => new(key.Name, !key.HasRole("read"), key.HasRole("customer") ? key.Customer : null);

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static bool IsFromAnotherOrigin(HttpRequest request)
    {
        // A link from elsewhere may open the page, since the page that holds the link sees nothing of it.
        var followsLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        return (request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site" && !followsLink)
            || (request.Headers.Origin.Count > 0
                && !(Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
                    && request.Host == new HostString(origin.Authority)));
    }

    private (int Status, string Reason)? Refusal(HttpContext http)
    {
        var request = http.Request;
        if (IsFromAnotherOrigin(request))
        {
            return (StatusCodes.Status403Forbidden, "Pages from another origin may not use this service.");
        }

        if (keys.Length == 0 && request.Headers.ContainsKey(EventRelay.ForCustomerHeader))
        {
            return (StatusCodes.Status403Forbidden, "Tasking has no keys, so it cannot tell one customer from another.");
        }

        if (keys.Length == 0)
        {
            // A page can point its own host name at 127.0.0.1, and is then of the same origin; its name gives it away.
            return IsLoopback(request.Host.Host)
                ? null
                : (StatusCodes.Status403Forbidden, "Without API keys, the host must be localhost or a loopback address.");
        }

        if (http.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return null;
        }

        var authorization = request.Headers.Authorization.ToString();
        var key = Hash(authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? authorization[Bearer.Length..].Trim() : "");
        if (Array.Find(keys, known => CryptographicOperations.FixedTimeEquals(known.Hash, key)).Holder is not { } caller)
        {
            return (StatusCodes.Status401Unauthorized, "Send an API key as 'Authorization: Bearer KEY'.");
        }

        http.Features.Set(caller);
        if (caller.Customer is not null && http.GetEndpoint()?.Metadata.GetMetadata<OpenToCustomers>() is null)
        {
            return (StatusCodes.Status403Forbidden, "A customer's key reaches only STAPI and that customer's orders.");
        }

        var onlyReads = HttpMethods.IsGet(request.Method) || http.GetEndpoint()?.Metadata.GetMetadata<ChangesNothing>() is not null;
        return onlyReads || caller.MayWrite ? null : (StatusCodes.Status403Forbidden, "This key may only read.");
    }
}
