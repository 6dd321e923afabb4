using System.Globalization;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Orbitflow.Hosting;

/// <summary>The limit on how often each customer may search. The operator's own keys have none.</summary>
internal static class CustomerSearches
{
    public const string Policy = "customer-searches";

    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    public static void LimitCustomerSearches(this IServiceCollection services, int perMinute) => services.AddRateLimiter(limits =>
    {
        limits.AddPolicy(Policy, http => Caller.Of(http.Request).Customer is { } customer
            ? RateLimitPartition.GetFixedWindowLimiter(customer, _ => new() { PermitLimit = perMinute, Window = Window })
            : RateLimitPartition.GetNoLimiter(""));
        limits.OnRejected = async (refused, _) =>
        {
            refused.HttpContext.Response.Headers.RetryAfter = Window.TotalSeconds.ToString(CultureInfo.InvariantCulture);
            await TypedResults.Problem(
                $"A customer may search {perMinute} times a minute.", statusCode: StatusCodes.Status429TooManyRequests)
                .ExecuteAsync(refused.HttpContext);
        };
    });
}
