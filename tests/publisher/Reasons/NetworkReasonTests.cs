using Orbitflow.Contracts;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>With no contact, t1 and t2 fill the recorder, and t3 is left out. The pass over gs lies between them.</summary>
public class NetworkReasonTests
{
    private static readonly Mission Paid =
        (Equator.Mission with { Satellites = [A] }).WithStation(station => station with { Cost = new(PerMinute: 3) });

    private static readonly Dictionary<string, Mission> Causes = new()
    {
        ["memory: "] = Paid with { Planning = new() { BudgetPerDay = 3 } },
        ["budget: costs at least 3, and that day's budget has 2.5 left"] = Paid with { Planning = new() { BudgetPerDay = 2.5 } },
        ["booking: is too near to be booked"] = Paid.WithStation(s => s with { Booking = new(1300) }),
        ["booking: is not on offer"] = Paid.WithStation(s => s with { Offers = [new(At(1300), At(1800))] }),
        ["booking: was refused"] = Paid.WithStation(s => s with { Refusals = [new("A", At(850), At(950))] }),
        ["memory: lacks 200 MB"] = Paid.WithStation(s => s with { Offers = [], DownlinkMbps = 0 }),
    };

    public static TheoryData<string> CauseNames => [.. Causes.Keys];

    [Fact]
    public void AContactThatMoneyKeepsShort_IsNamed()
    {
        var mission = (Paid with { Planning = new() { BudgetPerDay = 4 } }).WithTarget("t3", order => order with { SizeMegabytes = 900 });

        var left = Assert.Single(Publishing.Publish(mission, [.. Good[..2], Contact(850, 910, 600)]).Schedule.Unscheduled);

        Assert.Equal("budget", left.Reason);
        Assert.EndsWith("costs 3, and that day's budget has 1 left.", left.Detail);
    }

    [Theory]
    [MemberData(nameof(CauseNames))]
    public void AnOrderWithNoRoom_SaysWhatKeepsThePassAway(string name)
    {
        var left = Assert.Single(Publishing.Publish(Causes[name], Good[..2]).Schedule.Unscheduled);

        Assert.Equal(name.Split(": ")[0], left.Reason);
        Assert.Contains(name.Split(": ")[1], left.Detail);
    }
}
