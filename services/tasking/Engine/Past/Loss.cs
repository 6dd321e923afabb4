namespace Orbitflow.Tasking;

/// <summary>Why a command is not flown. The flight record stores these words.</summary>
internal static class Loss
{
    public const string Recalled = "a later upload recalled it";
    public const string NeverSent = "the upload that held it did not arrive";
    public const string Failed = "it failed";
    public const string Removed = "its satellite or station has been removed";
    public const string Unattended = "no station listened for it";
    public const string AntennaGone = "its antenna is no longer to be had";
    public const string SlewInOutage = "its slew would begin before the satellite's outage ends";
    public const string NoOrbit = "the satellite's orbit does not hold then";
    public const string NoMemory = "it no longer fits in memory";
    public const string NoBattery = "the battery no longer allows it";

    /// <summary>Whether the satellite lacks the command, as against having one that comes to nothing.</summary>
    public static bool IsNotOnBoard(string? loss) => loss is Recalled or NeverSent;

    /// <summary>Whether, once its time has passed, only a report of it can show that it was flown after all.</summary>
    public static bool IsForGood(string? loss) => loss is Removed or NoOrbit or NoMemory or NoBattery;
}
