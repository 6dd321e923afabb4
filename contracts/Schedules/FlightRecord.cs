namespace Orbitflow.Contracts;

/// <summary>
/// What the fleet has been told to do, and what came of it. It reaches back beyond the horizon's start, so that late word of
/// yesterday still corrects today's state. Newer orbits, limits and targets never change it.
/// </summary>
public sealed record FlightRecord
{
    /// <summary>What began before this moment has been flown.</summary>
    public required DateTimeOffset Clock { get; init; }

    /// <summary>Where the record begins. Nothing before this moment can be corrected any more.</summary>
    public required DateTimeOffset Since { get; init; }
    public required IReadOnlyList<SatelliteRecord> Satellites { get; init; }

    /// <summary>Images and tasks from before <see cref="Since"/> that the mission must still know to be done.</summary>
    public IReadOnlyList<CommandedActivity> Finished { get; init; } = [];
}

/// <summary>One satellite's part of a <see cref="FlightRecord"/>.</summary>
public sealed record SatelliteRecord
{
    public required string Satellite { get; init; }

    /// <summary>The state from which its commands are replayed.</summary>
    public required SatelliteState Opening { get; init; }

    /// <summary>Commands that start before this moment are settled: they have been flown, or can no longer be recalled.</summary>
    public required DateTimeOffset SettledUntil { get; init; }

    /// <summary>
    /// Set if its freeze outlasts the schedule's: it has begun to turn to an activity, or a contact on board lists an image still to come.
    /// </summary>
    public DateTimeOffset? FrozenUntil { get; init; }

    /// <summary>In the order of their starts.</summary>
    public IReadOnlyList<CommandedActivity> Commands { get; init; } = [];

    /// <summary>In the order of their numbers.</summary>
    public IReadOnlyList<Upload> Uploads { get; init; } = [];

    /// <summary>The orbits and hardware figures that it had before its present ones, oldest first.</summary>
    public IReadOnlyList<EarlierSatellite> Earlier { get; init; } = [];

    /// <summary>
    /// Of a satellite that has been removed, and so may no longer be in the mission, the safe modes that it is known to have had.
    /// </summary>
    public IReadOnlyList<SafeMode>? SafeModes { get; init; }
}

/// <summary>All that a satellite carries from one moment into the next plan.</summary>
public sealed record SatelliteState
{
    public required DateTimeOffset At { get; init; }
    public double MemoryMegabytes { get; init; }
    public IReadOnlyList<StoredImage>? OnBoard { get; init; }

    /// <summary>Null means full, or no battery.</summary>
    public double? BatteryWattHours { get; init; }

    /// <summary>A TEME unit vector. Null means nadir.</summary>
    public IReadOnlyList<double>? Pointing { get; init; }
    public DateTimeOffset? ReadyAt { get; init; }

    /// <summary>The end of its last health contact. Null means <see cref="At"/>.</summary>
    public DateTimeOffset? LastContact { get; init; }

    /// <summary>As <see cref="Satellite.RecentImaging"/>.</summary>
    public IReadOnlyList<Horizon>? RecentImaging { get; init; }

    /// <summary>As <see cref="Satellite.InitialAttitude"/>.</summary>
    public CarriedAttitude? Attitude { get; init; }

    /// <summary>As <see cref="Satellite.InitialMode"/>.</summary>
    public CarriedMode? Mode { get; init; }
}

/// <summary>An activity that a satellite was given, and what came of it.</summary>
public sealed record CommandedActivity
{
    /// <summary>As it was commanded.</summary>
    public required Activity Activity { get; init; }

    /// <summary>An image's target as it then was. Null if the mission still has it so.</summary>
    public Target? Target { get; init; }

    /// <summary>A contact's station, likewise.</summary>
    public Station? Station { get; init; }

    /// <summary>A task's definition, likewise.</summary>
    public SatelliteTask? Task { get; init; }

    /// <summary>
    /// The edition of the rules that it was planned under, if an earlier one. Newer rules do not undo it once it is flown.
    /// </summary>
    public int? Rules { get; init; }

    /// <summary>The number of the first upload that holds it. Null means that it was on board before any upload.</summary>
    public int? SentIn { get; init; }

    /// <summary>The number of the first upload that no longer holds it.</summary>
    public int? RecalledIn { get; init; }

    /// <summary>Why it is not flown, if it is not, for an operator to read.</summary>
    public string? Lost { get; init; }

    /// <summary>The same for a program to read. Records of version 0.2.0 have only the sentence.</summary>
    public LossReason? LossReason { get; init; }

    /// <summary>
    /// Set if the satellite carries out a lost or cut command all the same, not knowing better: until when it turns and draws power for it.
    /// </summary>
    public DateTimeOffset? BusyUntil { get; init; }

    /// <summary>Set if the schedule of its time had the station leave a contact early. If it equals the start, no station came.</summary>
    public DateTimeOffset? AttendedUntil { get; init; }

    /// <summary>An earlier end than was commanded.</summary>
    public DateTimeOffset? CutAt { get; init; }

    /// <summary>What it sends or stores, where that is not what was commanded.</summary>
    public double? Megabytes { get; init; }

    /// <summary>Why an image that is flown earns nothing.</summary>
    public string? Unpaid { get; init; }

    /// <summary>The same for a program to read. Records of version 0.2.0 have only the sentence.</summary>
    public UnpaidReason? UnpaidReason { get; init; }

    /// <summary>What a stereo view or a sweep saw, once the horizon has left it behind.</summary>
    public EarlierImage? Seen { get; init; }
}

/// <summary>A plan sent up in a contact. It replaces the commands that start from <paramref name="From"/> on.</summary>
/// <param name="Number">Rises with each upload to the satellite.</param>
/// <param name="From">When it takes effect.</param>
/// <param name="Contact">The id of the contact that carries it. Null if it is known to have arrived.</param>
public sealed record Upload(int Number, DateTimeOffset From, string? Contact = null)
{
    /// <summary>When the satellite has heard all of it. Null means <see cref="From"/>.</summary>
    public DateTimeOffset? HeardAt { get; init; }

    /// <summary>True if a call carries it.</summary>
    public bool? Call { get; init; }
}

public sealed record EarlierSatellite(DateTimeOffset Until, Satellite Satellite);
