using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>The good schedule, which scores 18 with a contact from 850 to 950 s, at a station that is bought.</summary>
public class NetworkRuleTests
{
    private static readonly Mission Paid = Equator.Mission.WithStation(station => station with { Cost = new(PerContact: 1, PerMinute: 2) });
    private static readonly Booking FiveMinutes = new("A", At(750), At(1050));

    private static readonly Dictionary<string, Mission> Breaks = new()
    {
        ["link: rates by elevation"] = Paid.WithStation(s => s with { Rates = [[0, 8], [75, 80]] }),
        ["link: for commands only"] = Paid.WithStation(s => s with { DownlinkMbps = 0 }),
        ["duration"] = Paid.WithStation(s => s with { MaxContactSeconds = 90 }),
        ["budget"] = Paid with { Planning = new() { BudgetPerDay = 4.9 } },
        ["booking: too late to ask"] = Paid.WithStation(s => s with { Booking = new(860) }),
        ["booking: another's"] = Paid.WithStation(s => s with { Booking = new(860), Bookings = [FiveMinutes with { Satellite = "B" }] }),
        ["booking: too short"] = Paid.WithStation(s => s with { Booking = new(860), Bookings = [FiveMinutes with { End = At(940) }] }),
        ["booking: across two offers"] = Paid.WithStation(s => s with { Offers = [new(At(0), At(900)), new(At(900), At(1800))] }),
        ["booking: refused"] = Paid.WithStation(s => s with { Refusals = [new("A", At(1000), At(1060))] }),
    };

    private static readonly Dictionary<string, (Mission Mission, double Cost, double Objective)> Bills = new()
    {
        ["a begun minute is paid in full"] = (Paid, 5, 13),
        ["money and data have weights"] = (Paid with { Planning = new() { CostWeight = 0.2, ScorePerGigabyte = 10 } }, 5, 25),
        ["a booking is paid whole"] = (Paid.WithStation(s => s with { Booking = new(860), Bookings = [FiveMinutes] }), 11, 7),
        ["one that is given back is free"] = (WithSpare(cancelSeconds: 600), 5, 13),
        ["one that is too near to give back is not"] = (WithSpare(cancelSeconds: 800), 8, 10),
    };

    public static TheoryData<string> BreakNames => [.. Breaks.Keys];

    public static TheoryData<string> BillNames => [.. Bills.Keys];

    [Theory]
    [MemberData(nameof(BreakNames))]
    public void EachRule_IsFoundWhenItAloneIsBroken(string name) =>
        Assert.Equal([name.Split(':')[0]], ScheduleChecker.Check(Breaks[name], Good).Violations.Select(each => each.Rule).Distinct());

    [Theory]
    [MemberData(nameof(BillNames))]
    public void ASchedule_StatesItsCost_AndCountsItInTheObjective(string name)
    {
        var (schedule, check) = Publishing.Publish(Bills[name].Mission, Good);

        Assert.Empty(check.Violations);
        Assert.Equal((Bills[name].Cost, Bills[name].Objective), (schedule.Cost, schedule.Objective));
    }

    [Fact]
    public void TheRestOfAContact_KeepsTheRatesOfItsWhole_ThoughItBeginsBetweenTwoSteps()
    {
        var mission = Paid.WithStation(s => s with { Rates = [[0, 8], [60, 80]] })
            .WithA(a => a with { SteeredAntenna = true, InitialMemoryMegabytes = 1000 });
        var whole = Contact(820, 950, 600);
        var wholeMemory = FleetFlight.Replay(mission, [whole]).Satellites[0].Memory;

        var rest = whole with { Start = At(827), UnderWaySince = whole.Start, Megabytes = 593 };
        var restMemory = FleetFlight.Replay(mission, [rest]).Satellites[0].Memory;

        Assert.InRange(wholeMemory.MegabytesAt(900), 401, 900);
        Assert.Equal(wholeMemory.MegabytesAt(900) + 7, restMemory.MegabytesAt(900), 6);
    }

    [Fact]
    public void ABooking_HoldsOneContact()
    {
        var check = ScheduleChecker.Check(Paid.WithStation(s => s with { Bookings = [FiveMinutes] }), [.. Good, Contact(1000, 1020, 0)]);

        Assert.Equal("booking", Assert.Single(check.Violations).Rule);
    }

    [Fact]
    public void AHealthContact_IsPaidForBeyondTheBudget_WithAWarning()
    {
        var mission = Paid with { Planning = new() { BudgetPerDay = 1 }, Satellites = [A with { Contact = new(1000, 100) }] };

        var (schedule, check) = Publishing.Publish(mission, Good);

        Assert.Empty(check.Violations);
        Assert.Contains("2024-03-20 costs 5, over the budget of 1", Assert.Single(schedule.Warnings));
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData(true, 1)]
    public void AStationThatCannotCommand_GivesNoHealthContactThatMust(bool? command, int missed)
    {
        var mission = Paid.WithStation(s => s with { Uplink = false })
            .WithA(a => a with { Contact = new(1000, 100) { Command = command } });

        Assert.Equal(missed, ScheduleChecker.Check(mission, Good).MissedContacts.Count);
    }

    [Fact]
    public void ABookingOutsideAnyPass_OnlyWarns()
    {
        var (schedule, check) = Publishing.Publish(Paid.WithStation(s => s with { Bookings = [new("B", At(60), At(120))] }), Good);

        Assert.Empty(check.Violations);
        Assert.Contains("lies in none of its passes", Assert.Single(schedule.Warnings));
    }

    private static Mission WithSpare(double cancelSeconds) =>
        Paid.WithStation(s => s with { Booking = new(840, cancelSeconds), Bookings = [new("B", At(740), At(800))] });
}
