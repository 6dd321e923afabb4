using Orbitflow.Desk;

namespace Orbitflow.Publisher;

/// <summary>The values of <c>reason</c> in a schedule's <c>unscheduled</c> list.</summary>
public static class Reason
{
    public const string NeverOverflown = ReasonCode.NeverOverflown;
    public const string Lighting = ReasonCode.Lighting;
    public const string OutsideTime = ReasonCode.OutsideTime;
    public const string ShortWindow = ReasonCode.ShortWindow;
    public const string Agility = ReasonCode.Agility;
    public const string Outage = ReasonCode.Outage;
    public const string Forbidden = ReasonCode.Forbidden;
    public const string Cancelled = ReasonCode.Cancelled;
    public const string Memory = ReasonCode.Memory;
    public const string Battery = ReasonCode.Battery;
    public const string Displaced = ReasonCode.Displaced;
    public const string Marginal = ReasonCode.Marginal;
    public const string ViewingLimits = ReasonCode.ViewingLimits;
    public const string Cloud = ReasonCode.Cloud;
    public const string Period = ReasonCode.Period;
    public const string Stereo = ReasonCode.Stereo;
    public const string Deadline = ReasonCode.Deadline;
    public const string Duty = ReasonCode.Duty;
    public const string Budget = ReasonCode.Budget;
    public const string Booking = ReasonCode.Booking;
    public const string Zone = ReasonCode.Zone;
    public const string Sun = ReasonCode.Sun;
    public const string Mode = ReasonCode.Mode;
    public const string Quota = ReasonCode.Quota;
    public const string Uplink = ReasonCode.Uplink;
    public const string Rejected = ReasonCode.Rejected;
}
