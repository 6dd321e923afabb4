namespace Orbitflow.Contracts;

/// <summary>Someone who places orders. An order may also name a customer that is not listed.</summary>
public sealed record Customer
{
    public required string Id { get; init; }
    public string? Name { get; init; }

    /// <summary>The most images, stereo views and sweeps of its orders that may start in one UTC day. Null means no limit.</summary>
    public int? MaxImagesPerDay { get; init; }

    /// <summary>The tiers that it may choose for itself.</summary>
    public IReadOnlyList<string>? Tiers { get; init; }
}

/// <summary>An image from before the horizon that still counts towards its customer's quota.</summary>
/// <param name="Customer">The customer's id.</param>
/// <param name="Activity">The image's id.</param>
/// <param name="Start">When it began.</param>
public sealed record QuotaUse(string Customer, string Activity, DateTimeOffset Start);

/// <summary>The fields that tell one order from another with the same id.</summary>
public sealed record OrderIdentity(double Lat, double Lon, DateTimeOffset? Start = null, AreaShape? Area = null);
