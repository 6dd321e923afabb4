using Microsoft.AspNetCore.Http;

namespace Orbitflow.Hosting;

/// <summary>Who holds the key that a request came with.</summary>
/// <param name="Name">Null for a key that has none, or a service that has no keys.</param>
/// <param name="MayWrite">Whether it may change what it reaches.</param>
/// <param name="Customer">If set, it reaches only this customer's orders.</param>
internal sealed record Caller(string? Name, bool MayWrite, string? Customer = null)
{
    public static Caller Of(HttpRequest request) => request.HttpContext.Features.Get<Caller>() ?? new(Name: null, MayWrite: true);
}

/// <summary>Marks a route that keeps each customer to its own orders. Every other route denies a customer's key.</summary>
internal sealed class OpenToCustomers;
