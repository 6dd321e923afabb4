using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>In each case target x is left out of the good schedule. The checker, not the explainer, then says whether it fits.</summary>
public sealed class ReasonTests
{
    private static readonly Target X = TargetUnder("x", 1200);
    private static readonly Mission Open = Equator.Mission with { Satellites = [A], Targets = [.. Equator.Mission.Targets, X] };

    // Each is the open mission, in which x fits, with one cause added.
    private static readonly Dictionary<string, Mission> Causes = new()
    {
        ["never-overflown: far from the track"] = WithX(X with { Lat = 20 }),
        ["never-overflown: off nadir"] = WithX(X with { Lat = 3 }).WithA(a => a with { MaxOffNadirDeg = 25 }),
        ["never-overflown: azimuth"] = WithX(X with { Lat = 1, MinAzimuthDeg = 300, MaxAzimuthDeg = 60 }),
        ["lighting"] = WithX(X with { MaxSunElevationDeg = 0, MinSunElevationDeg = -90 }),
        ["outside-time"] = WithX(X with { End = At(1000) }),
        ["short-window: between steps"] = WithX(X with { Start = At(1201), End = At(1209) }),
        ["short-window: long image"] = WithX(X with { DurationSeconds = 200 }),
        ["agility"] =
            WithX(X with { DurationSeconds = 120 }).WithStation(s => s with { Lat = 12 }).WithA(a => a with { MaxTrackDegPerSec = 0.6 }),
        ["outage"] = Open.WithA(a => a with { Outages = [new(At(1100), At(1300))] }),
        ["forbidden: by an entry"] = Open with { Forbidden = [new() { Target = "x" }] },
        ["forbidden: by its list"] = WithX(X with { Satellites = [] }),
        ["cancelled"] = WithX(X with { CancelledAt = At(0) }),
        ["memory"] = WithX(X with { SizeMegabytes = 601 }),
        ["battery"] =
            WithX(X with { DurationSeconds = 10 }).WithA(a => a with { Power = new() { CapacityWattHours = 1, ImagingWatts = 720 } }),
    };

    public static TheoryData<string> CauseNames => [.. Causes.Keys];

    [Theory]
    [MemberData(nameof(CauseNames))]
    public void Reason_NamesTheOneCauseThatKeepsATargetOut(string name)
    {
        var unscheduled = Assert.Single(Publishing.Publish(Causes[name], Good).Schedule.Unscheduled);

        Assert.Equal(("x", name.Split(':')[0]), (unscheduled.Target, unscheduled.Reason));
        Assert.False(Fits(Causes[name], Good));
        Assert.True(Fits(Open, Good));
    }

    [Theory]
    [InlineData(0, "adding about 1. The solver stopped")]
    [InlineData(1000, "does not outweigh")]
    public void TargetThatFits_IsMarginal_AndSaysWhetherItWouldPay(double latencyWeight, string detail)
    {
        var left = Publishing.Publish(Open with { Planning = new() { LatencyWeight = latencyWeight } }, Good).Schedule.Unscheduled[0];

        Assert.Equal(Reason.Marginal, left.Reason);
        Assert.Contains(detail, left.Detail);
    }

    [Fact]
    public void Battery_IsTheReason_OnlyAtChargesWhereTheImageDoesNotFit()
    {
        // One start only, off the track, so that it takes two long slews with sunshine between them.
        var aside = WithX(X with { Lat = 3, Start = At(1199), End = At(1201) });
        var missions = Enumerable.Range(0, 120)
            .Select(tenths => new Power { CapacityWattHours = 15, InitialWattHours = tenths / 10.0, SolarWatts = 20, SlewWatts = 600 })
            .Select(power => aside.WithA(a => a with { Power = power }))
            .Where(mission => ScheduleChecker.Check(mission, Good).Passed).ToList();

        var reasons = missions.Select(mission => Publishing.Publish(mission, Good).Schedule.Unscheduled[0].Reason).ToList();

        Assert.Equal(missions.Select(mission => Fits(mission, Good) ? Reason.Marginal : Reason.Battery), reasons);
        Assert.Equal([Reason.Battery, Reason.Marginal], reasons.Distinct());
    }

    [Fact]
    public void Memory_SaysSo_WhenTheBatteryIsWhatKeepsTheRecorderFull()
    {
        var large = WithX(X with { SizeMegabytes = 1000 });
        var missions = Enumerable.Range(1, 100)
            .Select(capacity => large.WithA(a => a with { Power = new() { CapacityWattHours = capacity, DownlinkWatts = 600 } }))
            .Where(mission => ScheduleChecker.Check(mission, Good).Passed).ToList();

        var (least, most) = (LeftOut(missions[0]), LeftOut(missions[^1]));

        Assert.Equal((Reason.Memory, Reason.Memory), (least.Reason, most.Reason));
        Assert.Contains("no charge to send", least.Detail);
        Assert.DoesNotContain("no charge to send", most.Detail);
        static UnscheduledTarget LeftOut(Mission mission) => Publishing.Publish(mission, Good).Schedule.Unscheduled[0];
    }

    [Fact]
    public void WindowsBeforeTheFreeze_AreOutsideItsTime() =>
        Assert.Equal(Reason.OutsideTime, Publishing.Publish(Open, Good, frozenUntil: At(1300)).Schedule.Unscheduled[0].Reason);

    [Fact]
    public void Displaced_NamesTheActivityInTheWay_AndTheScoreToBeat()
    {
        var mission = WithX(TargetUnder("x", 1400) with { Start = At(1395), End = At(1405), Lat = 2 });

        var explanation = new Explainer(FleetFlight.Replay(mission, Good), Publishing.WindowsOf(mission), null).Explain("x");

        Assert.Equal((Reason.Displaced, 2), (explanation.Reason, explanation.ScoreToGetIn));
        Assert.Contains($"id {Good[3].Id}", explanation.Detail);
        Assert.Equal([Good[3]], Assert.Single(explanation.Windows).WonBy);
        Assert.False(Fits(mission, Good));
        Assert.True(Fits(mission, Good[..3]));
    }

    [Fact]
    public void PinnedRival_LeavesNoScoreToBeat()
    {
        var mission =
            WithX(TargetUnder("x", 1400) with { Start = At(1395), End = At(1405), Lat = 2 }) with { Pinned = [new() { Target = "t3" }] };

        Assert.Null(new Explainer(FleetFlight.Replay(mission, Good), Publishing.WindowsOf(mission), null).Explain("x").ScoreToGetIn);
    }

    private static Mission WithX(Target target) => Open.WithTarget("x", _ => target);

    private static bool Fits(Mission mission, Activity[] activities) => Enumerable.Range(0, 180).Any(step =>
        ScheduleChecker.Check(mission, [.. activities, Image("x", 10 * step, seconds: mission.Targets[^1].DurationSeconds)]).Passed);
}
