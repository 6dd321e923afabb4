namespace Orbitflow.Desk;

/// <summary>Why an order is not served, as a schedule or the order's record says it.</summary>
internal static class ReasonCode
{
    public const string NeverOverflown = "never-overflown";
    public const string Lighting = "lighting";
    public const string OutsideTime = "outside-time";
    public const string ShortWindow = "short-window";
    public const string Agility = "agility";
    public const string Outage = "outage";
    public const string Forbidden = "forbidden";
    public const string Cancelled = "cancelled";
    public const string Memory = "memory";
    public const string Battery = "battery";
    public const string Displaced = "displaced";
    public const string Marginal = "marginal";
    public const string ViewingLimits = "viewing-limits";
    public const string Cloud = "cloud";
    public const string Period = "period";
    public const string Stereo = "stereo";
    public const string Deadline = "deadline";
    public const string Duty = "duty";
    public const string Budget = "budget";
    public const string Booking = "booking";
    public const string Zone = "zone";
    public const string Sun = "sun";
    public const string Mode = "mode";
    public const string Quota = "quota";
    public const string Uplink = "uplink";
    public const string Rejected = "rejected";

    /// <summary>Only an order's record gives this, and no schedule.</summary>
    public const string Later = "later";

    /// <summary>Whether the order could be served if others made way for it.</summary>
    public static bool IsWantOfRoom(string? reason) =>
        reason is Marginal or Displaced or Memory or Battery or Duty or Budget or Booking or Quota;
}
