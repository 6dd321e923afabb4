namespace Orbitflow.Contracts;

/// <summary>Why a command is not flown.</summary>
public enum LossReason
{
    /// <summary>A later upload took it off the satellite.</summary>
    Recalled,

    /// <summary>The upload that held it did not arrive.</summary>
    NeverSent,

    /// <summary>Safe mode erased it.</summary>
    Erased,

    /// <summary>It was reported as failed.</summary>
    Failed,

    SatelliteDown,
    StationDown,

    /// <summary>Its satellite or station has left the mission.</summary>
    Removed,

    /// <summary>The schedule of its time lacked the contact, so no station came.</summary>
    Unattended,

    /// <summary>Its antenna has gone, or is promised to another contact.</summary>
    AntennaGone,

    /// <summary>A call found its satellite busy.</summary>
    NotListening,

    SlewInOutage,
    NoTimeToSlew,
    NoOrbit,
    NoMemory,
    NoBattery,
    NoDuty,

    /// <summary>A newer orbit or limit puts it outside its site's limits.</summary>
    OutOfLimits,

    TooCloudy,
    Forbidden,
    Cancelled,

    /// <summary>Its order has been replaced or taken away, or now asks for another image.</summary>
    OrderChanged,

    AlreadyServed,

    /// <summary>The rest of its stereo set cannot be taken.</summary>
    SetBroken,

    BeyondHorizon,

    /// <summary>The provider refused the contact, took it back, no longer offers it, or did not confirm it in time.</summary>
    Unbooked,

    /// <summary>Its task has been cancelled, has been done already, or now asks for something else.</summary>
    TaskChanged,

    /// <summary>It, or the turn to it, would bring the Sun inside the keep-out.</summary>
    SunInView,
    NoTimeToChangeMode,

    /// <summary>Its customer's quota for the day is used up.</summary>
    OverQuota,
}

/// <summary>Why an image that is flown earns nothing.</summary>
public enum UnpaidReason
{
    /// <summary>Its order was taken back too late to recall it.</summary>
    TakenBack,

    /// <summary>Another image has served its order.</summary>
    AlreadyServed,

    /// <summary>It was erased before it came down, and its order is wanted again.</summary>
    RecorderLost,

    /// <summary>It was reported to be no good, and its order is wanted again.</summary>
    Rejected,
}
