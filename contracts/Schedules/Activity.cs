using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

/// <summary>An image of a target, or a contact with one antenna of a station.</summary>
public sealed record Activity
{
    public required string Id { get; init; }
    public required ActivityType Type { get; init; }
    public required string Satellite { get; init; }
    public string? Target { get; init; }
    public string? Station { get; init; }

    /// <summary>Counted from 1.</summary>
    public int? Antenna { get; init; }
    public required DateTimeOffset Start { get; init; }
    public required DateTimeOffset End { get; init; }

    /// <summary>For a sweep of an area, its boresight's angle from nadir, positive to the right.</summary>
    public double? RollDeg { get; init; }

    /// <summary>What a contact sends, at the link rate whenever a finished image is on board.</summary>
    public double? Megabytes { get; init; }

    /// <summary>When an image's last byte reaches the ground. Null if it is still on board at the horizon's end.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public DateTimeOffset? DeliveredAt { get; init; }
}

public enum ActivityType
{
    Image,
    Downlink,
}
