using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>The sentence for each reason that a command is lost or unpaid, and the way back from the sentences of older records.</summary>
internal static class Losses
{
    /// <summary>Null if the command is flown. A sentence that no version wrote counts as a failure.</summary>
    public static LossReason? Loss(this CommandedActivity command) => command.LossReason ?? (command.Lost is { } sentence
        ? Enum.GetValues<LossReason>().FirstOrDefault(reason => reason.Describe(command.Activity) == sentence, LossReason.Failed)
        : null);

    /// <summary>Null if the image earns its score.</summary>
    public static UnpaidReason? WhyUnpaid(this CommandedActivity command) => command.UnpaidReason ?? (command.Unpaid is { } sentence
        ? Enum.GetValues<UnpaidReason>().FirstOrDefault(reason => reason.Describe() == sentence, UnpaidReason.TakenBack)
        : null);

    /// <summary>Whether an image that is unpaid for this reason leaves its order wanting another.</summary>
    public static bool CallsForRetake(this UnpaidReason? reason) => reason is UnpaidReason.RecorderLost or UnpaidReason.Rejected;

    /// <inheritdoc cref="CallsForRetake(UnpaidReason?)"/>
    public static bool CallsForRetake(this CommandedActivity? command) => (command?.WhyUnpaid()).CallsForRetake();

    /// <summary>Whether a command with this loss, or with none, is in the satellite's timeline.</summary>
    public static bool IsOnBoard(this LossReason? loss) => loss is not (LossReason.Recalled or LossReason.NeverSent or LossReason.Erased);

    // Records of version 0.2.0 are read by these sentences, so those that it had must stay as they are.
    public static string Describe(this LossReason reason, Activity activity) => reason switch
    {
        LossReason.Recalled => "a later upload recalled it",
        LossReason.NeverSent => "the upload that held it did not arrive",
        LossReason.Erased => "safe mode erased it",
        LossReason.Failed => "it failed",
        LossReason.SatelliteDown => $"satellite {activity.Satellite} is down",
        LossReason.StationDown => $"station {activity.Station} is down",
        LossReason.Removed => "its satellite or station has been removed",
        LossReason.Unattended => "no station listened for it",
        LossReason.AntennaGone => "its antenna is no longer to be had",
        LossReason.NotListening => "the satellite is too busy to hear the call",
        LossReason.SlewInOutage => "its slew would begin before the satellite's outage ends",
        LossReason.NoTimeToSlew => "there is no longer time to slew to it",
        LossReason.NoOrbit => "the satellite's orbit does not hold then",
        LossReason.NoMemory => "it no longer fits in memory",
        LossReason.NoBattery => "the battery no longer allows it",
        LossReason.NoDuty => "the duty limit no longer allows it",
        LossReason.OutOfLimits => "it is no longer within the site's limits",
        LossReason.TooCloudy => "the forecast is now too cloudy",
        LossReason.Forbidden => "it is forbidden",
        LossReason.Cancelled => "its target was cancelled",
        LossReason.OrderChanged => "its order has been replaced or taken away",
        LossReason.AlreadyServed => "its target has already been imaged",
        LossReason.SetBroken => "the rest of its stereo set can no longer be taken",
        LossReason.BeyondHorizon => "it lies beyond the horizon",
        LossReason.TaskChanged => "its task has been cancelled or changed",
        LossReason.SunInView => "it would bring the Sun inside the keep-out",
        LossReason.OverQuota => "its customer's quota is used up",
        LossReason.NoTimeToChangeMode => "there is no longer time to change to its mode",
        LossReason.Unbooked => $"station {activity.Station} has not granted it",
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, null),
    };

    public static string Describe(this UnpaidReason reason) => reason switch
    {
        UnpaidReason.TakenBack => "its order was taken back too late to recall it",
        UnpaidReason.AlreadyServed => "another image has already served its order",
        UnpaidReason.RecorderLost => "it was lost with the recorder",
        UnpaidReason.Rejected => "it was rejected",
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, null),
    };
}
