using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

/// <summary>An image of a target, a contact with one antenna of a station, or a task.</summary>
public sealed record Activity
{
    public required string Id { get; init; }
    public required ActivityType Type { get; init; }
    public required string Satellite { get; init; }
    public string? Target { get; init; }
    public string? Station { get; init; }
    public string? Task { get; init; }

    /// <summary>The mode of an image, if its satellite has modes.</summary>
    public string? Mode { get; init; }

    /// <summary>Counted from 1.</summary>
    public int? Antenna { get; init; }
    public required DateTimeOffset Start { get; init; }
    public required DateTimeOffset End { get; init; }

    /// <summary>For a sweep of an area, its boresight's angle from nadir, positive to the right.</summary>
    public double? RollDeg { get; init; }

    /// <summary>What a contact sends, at the link rate whenever a finished image is on board.</summary>
    public double? Megabytes { get; init; }

    /// <summary>
    /// True for a call: a contact that the station starts and the satellite has no command for. It does not turn the body, and sends no
    /// data.
    /// </summary>
    public bool? Call { get; init; }

    /// <summary>
    /// What a contact is commanded to send, in order. Null if the satellite chooses for itself, as in a schedule of version 0.2.0.
    /// </summary>
    public IReadOnlyList<DownlinkFile>? Files { get; init => field = value is null ? null : new ValueList<DownlinkFile>(value); }

    /// <summary>Set if this is the rest of a contact that was under way when the horizon rolled: when that contact began.</summary>
    public DateTimeOffset? UnderWaySince { get; init; }

    /// <summary>When an image's last byte reaches the ground. Null if it is still on board at the horizon's end.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public DateTimeOffset? DeliveredAt { get; init; }

    /// <summary>True on an image that has been rejected. Only an order's record sets it.</summary>
    public bool? Rejected { get; init; }

    /// <summary>False for a call, and for a contact through a steered antenna.</summary>
    internal bool TurnsBody(Satellite satellite) => Type != ActivityType.Downlink || (Call != true && satellite.SteeredAntenna != true);

    /// <summary>Whether it belongs to a horizon's schedule, and not to the state in which its satellite begins that horizon.</summary>
    internal bool LiesIn(Horizon horizon, Satellite? satellite) =>
        Start >= horizon.Start && !(End <= satellite?.ReadyAt && TurnsBody(satellite));
}

/// <summary>An image, or a part of one, that a contact sends.</summary>
/// <param name="Image">The id of the image's activity. Null for data that belongs to no known image, such as the initial memory.</param>
/// <param name="Megabytes">How much of it.</param>
public sealed record DownlinkFile(string? Image, double Megabytes)
{
    /// <summary>Set if the link idles before this file although the file is on board: the earliest moment to send it.</summary>
    public DateTimeOffset? NotBefore { get; init; }
}

public enum ActivityType
{
    Image,
    Downlink,
    Task,
}
