namespace Orbitflow.Contracts;

/// <summary>An area that no image may be of, or be taken from above.</summary>
public sealed record ExclusionZone
{
    public required string Id { get; init; }
    public required ZoneBan Bans { get; init; }

    /// <summary>The satellites that it holds for. Null means all.</summary>
    public IReadOnlyList<string>? Satellites { get; init; }
    public DateTimeOffset? Start { get; init; }
    public DateTimeOffset? End { get; init; }
    public required AreaShape Area { get; init; }
}

public enum ZoneBan
{
    /// <summary>No image of a point in the area, and no sweep whose footprint meets it.</summary>
    Ground,

    /// <summary>No image while the point under the satellite is in the area.</summary>
    Overflight,
}
