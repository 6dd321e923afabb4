namespace Orbitflow.Contracts;

/// <summary>The load that is due for one satellite.</summary>
/// <param name="Satellite">Its id.</param>
/// <param name="Contact">The id of the contact that carries the load.</param>
/// <param name="Station">That contact's station.</param>
/// <param name="HeardAt">When the satellite has heard all of it.</param>
/// <param name="Commands">In time order. They replace all that is on board from <paramref name="HeardAt"/> on.</param>
public sealed record SatelliteUpload(
    string Satellite, string Contact, string Station, DateTimeOffset HeardAt, IReadOnlyList<SatelliteCommand> Commands);

/// <summary>One time-tagged command.</summary>
public sealed record SatelliteCommand
{
    public required DateTimeOffset Time { get; init; }

    public required CommandKind Command { get; init; }

    /// <summary>The id of the activity that it belongs to.</summary>
    public required string Activity { get; init; }

    /// <summary>The id of that activity's target, station or task.</summary>
    public required string Site { get; init; }

    public double? DurationSeconds { get; init; }

    public int? Antenna { get; init; }

    /// <summary>The mode of an image, if its satellite has modes.</summary>
    public string? Mode { get; init; }

    /// <summary>What an image stores, or a downlink sends.</summary>
    public double? Megabytes { get; init; }

    /// <summary>What a downlink sends, in order.</summary>
    public IReadOnlyList<DownlinkFile>? Files { get; init; }

    public double? SlewDeg { get; init; }

    /// <summary>The line of sight to hold at its time, as a TEME unit vector. A slew gives the one to reach.</summary>
    public required IReadOnlyList<double> Pointing { get; init; }

    public required double OffNadirDeg { get; init; }

    /// <summary>For a satellite with three axes, the attitude that goes with the pointing, as in <see cref="CarriedAttitude"/>.</summary>
    public IReadOnlyList<double>? Quaternion { get; init; }
}

public enum CommandKind
{
    Slew,
    Settle,
    Image,
    Downlink,

    /// <summary>The body follows the site.</summary>
    Track,

    /// <summary>A steered antenna follows the station.</summary>
    Steer,
    Task,

    /// <summary>The body follows its rest pointing.</summary>
    Rest,
}
