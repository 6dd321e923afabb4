using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>What keeps an image out of a slot, from the nearest miss to the furthest.</summary>
internal enum Obstacle
{
    None,
    Memory,
    Battery,
    Duty,
    Deadline,
    Activities,
    Resources,
    Quota,
    Cloud,
    Outage,
    Forbidden,
    Zone,
    Failed,
    Uplink,
    Frozen,
    FirstSlew,
    Tracking,
    Sun,
    Period,
    Served,
    Grid,
}

/// <summary>One start, on one satellite, at which a target might have been imaged.</summary>
internal sealed record Slot(int Satellite, double StartSeconds, Obstacle Obstacle)
{
    /// <summary>Null for a satellite that has no modes.</summary>
    public string? Mode { get; init; }

    /// <summary>Where the image would go among the satellite's activities.</summary>
    public int Position { get; init; }

    /// <summary>The activities that overlap it, or leave no time to slew.</summary>
    public IReadOnlyList<FlownActivity> Rivals { get; init; } = [];

    /// <summary>What would not fit even with the rivals gone.</summary>
    public double MegabytesLacking { get; init; }
    public double WattHoursLacking { get; init; }
    public double DutySecondsLacking { get; init; }

    /// <summary>What the contacts before its deadline could not carry.</summary>
    public double LateMegabytes { get; init; }

    /// <summary>Whether the battery could not bear it beside its rivals either, were there time for all.</summary>
    public bool RivalsUseTheCharge { get; init; }

    /// <summary>Whether the battery could not bear sending the megabytes that are lacking, were there a pass to send them in.</summary>
    public bool LacksChargeToMakeRoom { get; init; }

    /// <summary>The share of its order's score that the image would keep.</summary>
    public double KeptShare { get; init; } = 1;

    public double CloudPercent { get; init; }

    /// <summary>The zone that rules it out, if that is its obstacle.</summary>
    public ExclusionZone? Zone { get; init; }

    /// <summary>What the rivals earn, and the slew and latency penalties that the image adds.</summary>
    public double Cost { get; init; }

    public bool IsNearerThan(Slot? other) =>
        other is null || Obstacle < other.Obstacle || (Obstacle == other.Obstacle && Cost < other.Cost);
}
