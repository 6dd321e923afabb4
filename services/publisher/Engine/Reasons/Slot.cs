using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>What keeps an image out of a slot, from the nearest miss to the furthest.</summary>
internal enum Obstacle
{
    None,
    Memory,
    Battery,
    Activities,
    Resources,
    Outage,
    Forbidden,
    Failed,
    Frozen,
    FirstSlew,
    Tracking,
    Grid,
}

/// <summary>One start, on one satellite, at which a target might have been imaged.</summary>
internal sealed record Slot(int Satellite, double StartSeconds, Obstacle Obstacle)
{
    /// <summary>Where the image would go among the satellite's activities.</summary>
    public int Position { get; init; }

    /// <summary>The activities that overlap it, or leave no time to slew.</summary>
    public IReadOnlyList<FlownActivity> Rivals { get; init; } = [];

    /// <summary>What would not fit even with the rivals gone.</summary>
    public double MegabytesLacking { get; init; }
    public double WattHoursLacking { get; init; }

    /// <summary>What the rivals earn, and the slew and latency penalties that the image adds.</summary>
    public double Cost { get; init; }

    public bool IsNearerThan(Slot? other) =>
        other is null || Obstacle < other.Obstacle || (Obstacle == other.Obstacle && Cost < other.Cost);
}
