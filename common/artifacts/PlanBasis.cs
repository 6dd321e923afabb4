using System.Text.Json.Serialization;
using Orbitflow.Contracts;

namespace Orbitflow.Artifacts;

/// <summary>What a plan starts from besides its mission: the past that it cannot change, and what it must leave for the next day.</summary>
public sealed record PlanBasis
{
    /// <summary>In the mission's order.</summary>
    public required IReadOnlyList<SatelliteBasis> Satellites { get; init; }

    /// <summary>Null for a mission with no clock, which has no past.</summary>
    public FlightRecord? Record { get; init; }

    /// <summary>Whether there is a schedule in force that this plan replaces.</summary>
    public bool IsReplan { get; init; }

    /// <summary>
    /// What is fixed in this horizon: the flown, the frozen, what is on board for good, and calls. The plan holds it as it is.
    /// </summary>
    public IReadOnlyList<Activity> Settled { get; init; } = [];

    /// <summary>
    /// The ids of the fixed images that leave their target unserved: they were of an earlier order, lost or rejected.
    /// </summary>
    public IReadOnlyList<string> Superseded { get; init; } = [];

    /// <summary>What the settled stereo views and sweeps have come to, for each period that has some.</summary>
    public IReadOnlyList<OrderProgress>? Progress { get; init; }

    /// <summary>The rest of the previous plan. Keeping it earns a bonus.</summary>
    public IReadOnlyList<Activity> Open { get; init; } = [];

    /// <summary>What the previous schedule had, and the events have taken from it.</summary>
    public IReadOnlyList<FrozenLoss> Losses { get; init; } = [];

    /// <summary>The pins that the previous schedule already had to answer.</summary>
    public IReadOnlyList<ActivityRule> EarlierPins { get; init; } = [];
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The previous schedule's, for the orders that have not been replaced since.</summary>
    [JsonInclude]
    internal IReadOnlyList<Guarantee>? Guarantees { get; init; }

    /// <summary>The previous schedule's requests and bookings.</summary>
    [JsonInclude]
    internal IReadOnlyList<BookingEntry>? Bookings { get; init; }

    /// <summary>The price of each settled contact, by id, where its station charged otherwise than it does now.</summary>
    [JsonInclude]
    internal IReadOnlyDictionary<string, double>? EarlierPrices { get; init; }
}

/// <param name="Images">Each with what it saw. One that says nothing of that has served its period.</param>
/// <param name="Earned">Their share of the objective.</param>
/// <param name="EarnedOnceWhole">What the views of an unfinished stereo set will earn if it is finished.</param>
public sealed record OrderProgress(IReadOnlyList<EarlierImage> Images, double Earned, double EarnedOnceWhole = 0)
{
    /// <summary>The ids of the stereo views whose shares make up those two sums.</summary>
    [JsonInclude]
    internal IReadOnlyList<string>? CountedViews { get; init; }
}

/// <summary>An image on board whose deadline is still to come.</summary>
/// <param name="DueSeconds">From the horizon's start.</param>
/// <param name="Megabytes">What is still to be sent of it.</param>
/// <param name="Earned">What the objective loses if it is late.</param>
public sealed record OwedImage(double DueSeconds, double Megabytes, double Earned)
{
    /// <summary>Its id, if it is a stereo view. A view has something to lose only while its set counts in the objective.</summary>
    [JsonInclude]
    internal string? StereoView { get; init; }
}

/// <summary>A settled contact of a steered antenna, which may go on while new images are taken.</summary>
/// <param name="Contact">As it was commanded.</param>
/// <param name="SentMegabytes">By the moment that the satellite's memory is given for.</param>
/// <param name="MegabytesPerSecond">Its link rate.</param>
/// <param name="ScorePerMegabyte">Its station's score over the satellite's memory.</param>
public sealed record OngoingContact(Activity Contact, double SentMegabytes, double MegabytesPerSecond, double ScorePerMegabyte)
{
    /// <summary>
    /// Whether it sends only files that are already on board and listed. Otherwise the plan says what it sends from now on.
    /// </summary>
    [JsonInclude]
    internal bool KeepsItsFiles { get; init; }

    /// <summary>The link's rate in each grid step of the contact, if its station has rates by elevation.</summary>
    [JsonInclude]
    internal double[]? MegabytesPerSecondByStep { get; init; }
}

public sealed record SatelliteBasis
{
    /// <summary>Null if the plan starts from the satellite's initial state.</summary>
    public SettledState? Settled { get; init; }

    /// <summary>When its first pass after the horizon could begin a health contact, in seconds from the horizon's start.</summary>
    public double? NextPassSeconds { get; init; }

    /// <summary>The charge above the minimum that it needs at the horizon's end, to idle through the eclipses that follow.</summary>
    public double ReserveWattHours { get; init; }

    /// <summary>How it hears of the plan. Null if it hears at once.</summary>
    [JsonInclude]
    internal UplinkContact? Uplink { get; init; }

    /// <summary>Whether an upload is due even if no activity changes: its commands are of an older orbit, or have been erased.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool HasStaleCommands { get; init; }

    /// <summary>Where a call interrupts a busy satellite, the later contact on board that serves if nothing changes before it.</summary>
    [JsonInclude]
    internal UplinkContact? UplinkWithoutCall { get; init; }
}

/// <summary>A satellite after its last fixed activity. Times are seconds from the horizon's start.</summary>
public sealed record SettledState
{
    /// <summary>When that activity ends, or 0.</summary>
    public required double LastEndSeconds { get; init; }

    /// <summary>Nothing new starts before this moment.</summary>
    public required double OpenSeconds { get; init; }

    /// <summary>No new slew begins before this moment. Null in a state of version 0.2.0, which leaves the freeze to the solver.</summary>
    [JsonInclude]
    internal double? FreeSeconds { get; init; }

    /// <summary>No new contact starts before this moment.</summary>
    [JsonInclude]
    internal double RadioFreeSeconds { get; init; }

    /// <summary>The share of the objective so far, counting what is on board as staying there.</summary>
    public required double Objective { get; init; }
    public required double MemoryMegabytes { get; init; }

    /// <summary>A TEME unit vector. Null if the orbit gives none.</summary>
    public IReadOnlyList<double>? Pointing { get; init; }
    /// <summary>The attitude of a satellite with three axes. Null if it is at rest by <see cref="FreeSeconds"/>.</summary>
    [JsonInclude]
    internal CarriedAttitude? Attitude { get; init; }

    /// <summary>Set if the last thing that turned its body was an image in a mode.</summary>
    [JsonInclude]
    internal CarriedMode? Mode { get; init; }

    public double? LastHealthEndSeconds { get; init; }

    /// <summary>The charge at <see cref="LastEndSeconds"/>, and then whatever is known of memory and charge after it.</summary>
    public IReadOnlyList<TelemetryReport> Readings { get; init; } = [];

    public UplinkNeed Uplink { get; init; }

    public IReadOnlyList<OwedImage>? Owed { get; init; }

    /// <summary>
    /// With a steered antenna, the moment that memory is given for. <see cref="LastEndSeconds"/> is then the last image's.
    /// </summary>
    public double? MemorySeconds { get; init; }

    public IReadOnlyList<OngoingContact>? Contacts { get; init; }
}

/// <summary>How a satellite is to hear of a new plan.</summary>
public enum UplinkNeed
{
    /// <summary>At once, or because the plan is the mission's first.</summary>
    None,

    /// <summary>In a contact or a call that is among its fixed activities.</summary>
    ContactOnBoard,

    /// <summary>It has no such contact, and no call could be placed. It gets no new activity.</summary>
    NewContact,
}

/// <summary>A stretch in which an antenna belongs to a contact that this plan cannot move.</summary>
public sealed record AntennaBooking(string Station, int Antenna, DateTimeOffset Start, DateTimeOffset End, double SetupSeconds)
{
    /// <summary>The time in which a contact with this much setup of its own may not use the antenna.</summary>
    public Outage AsOutage(double ownSetupSeconds) => new(Start.AddSeconds(-SetupSeconds), End.AddSeconds(ownSetupSeconds), Antenna);
}
