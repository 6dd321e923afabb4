using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public sealed class ReplayTests
{
    private static readonly Mission Base = Equator.Mission;

    // Always in sunlight here, so it gains 1 Wh in 100 s; a contact costs 1 Wh in 100 s.
    private static readonly Power Battery = new() { CapacityWattHours = 20, MinWattHours = 5, SolarWatts = 36, DownlinkWatts = 72 };

    [Theory]
    [InlineData(2, 4 + 3)] // Never reaches 2 deg/s: 2√(2 / 0.5).
    [InlineData(8, 8 + 3)] // Just reaches it.
    [InlineData(30, 15 + 4 + 3)]
    public void SecondsToTurn_FollowsTheRateProfile(double degrees, double seconds) =>
        Assert.Equal(seconds, Slew.SecondsToTurn(A with { SlewAccelDegPerSec2 = 0.5, SettleSeconds = 3 }, degrees), 1e-9);

    [Fact]
    public void Objective_ChargesEachSlewItsMeanRate()
    {
        // From nadir to nadir, the satellite turns at its orbital rate: once in 5,677 s, and a little faster for J2.
        var check = ScheduleChecker.Check(Base with { Planning = new() { SlewWeight = 10 } }, Good[..2]);

        Assert.Equal(8 - (10 * 2 * 360 / 5677.0), check.Objective, 0.005);
    }

    [Fact]
    public void Objective_ChargesTheIntegralOfDataOnBoard()
    {
        var megabyteSeconds = (400 * 200) + (800 * 450) + (800 * 80 / 2) + (400 * 400);

        var check = ScheduleChecker.Check(Base with { Planning = new() { LatencyWeight = 2 } }, Good);

        Assert.Equal(18 - (2 * megabyteSeconds / 3.6e6), check.Objective, 1e-9);
    }

    [Fact]
    public void Telemetry_ReplacesWhatIsOnBoard_EvenInMidContact()
    {
        var mission = Base.WithA(a => a with { Reports = [new(At(-5), MemoryMegabytes: 999), new(At(880), MemoryMegabytes: 600)] });

        var memory = SatelliteFlight.Replay(mission, mission.Satellites[0], Good).Memory;

        Assert.Equal([0, 400, 700, 600, 400, 100, 500], new double[] { 200, 201, 860, 880, 900, 1400, 1800 }.Select(memory.MegabytesAt));
        Assert.Equal((400 * 200) + (800 * 450) + (650 * 30) + (350 * 50) + (100 * 470) + (500 * 400), memory.MegabyteSeconds, 1e-6);
        Assert.Empty(ScheduleChecker.Check(mission, Good).Violations);
    }

    [Fact]
    public void Battery_IsCapped_AndFollowsLoadsAndReports()
    {
        var mission =
            Base.WithA(a => a with { Power = Battery with { InitialWattHours = 15 }, Reports = [new(At(1200), BatteryWattHours: 8)] });

        var battery = SatelliteFlight.Replay(mission, mission.Satellites[0], Good).Battery;

        Assert.Equal([16.05, 20, 19, 8, 14], new double[] { 105, 800, 950, 1200, 1800 }.Select(seconds =>
            Math.Round(battery.WattHoursAt(seconds), 6)));
    }

    [Fact]
    public void Battery_GainsNothingInEarthsShadow()
    {
        var satellite = A with { Power = new() { CapacityWattHours = 1000, InitialWattHours = 0, SolarWatts = 36 } };
        var mission = Base with { Horizon = new(At(0), At(5670)), Satellites = [satellite] };
        var shadowSeconds = 5662 * Math.Asin(6378.137 / 6878.137) / Math.PI;

        Assert.Equal((5670 - shadowSeconds) / 100, SatelliteFlight.Replay(mission, satellite, []).Battery.WattHoursAt(5670), 0.1);
    }

    [Theory]
    [InlineData(100, true)] // Charged again by the contact.
    [InlineData(840, false)]
    public void LowBatteryThatAReportShows_OnlyWarns_UnlessAnActivityDrawsOnIt(double reportSeconds, bool passes)
    {
        var mission = Base.WithA(a => a with { Power = Battery, Reports = [new(At(reportSeconds), BatteryWattHours: 2)] });

        var check = ScheduleChecker.Check(mission, Good);

        Assert.Equal(passes ? [] : ["battery"], check.Violations.Select(violation => violation.Rule));
        Assert.Contains("A's battery is down to 2 Wh", Assert.Single(check.Warnings));
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(100, false)]
    public void PredictedLowBattery_IsExcusedOnlyByALaterReport(double reportSeconds, bool passes)
    {
        var power = new Power { CapacityWattHours = 20, InitialWattHours = 10, MinWattHours = 5, IdleWatts = 18, DownlinkWatts = 400 };
        var mission = Base.WithA(a =>
            a with { Power = power with { InitialWattHours = 6 }, Reports = [new(At(reportSeconds), BatteryWattHours: 20)] });

        Assert.Equal(passes, ScheduleChecker.Check(mission, passes ? [] : Good).Passed);
    }

    [Fact]
    public void CancelledTarget_KeepsAnImageInsideTheFreeze() =>
        Assert.Empty(ScheduleChecker.Check(Base.WithTarget("t2", t => t with { CancelledAt = At(101) }), Good).Violations);

    [Fact]
    public void Intervals_ExcludeTheirEnd()
    {
        var mission = Base.WithA(a => a with { Outages = [new(At(100), At(150)), new(At(950), At(1000))] })
            .WithStation(station => station with { Antennas = 2, Outages = [new(At(0), Antenna: 2)] });

        Assert.Empty(ScheduleChecker.Check(mission with { Forbidden = [new() { Target = "t2", End = At(400) }] }, Good).Violations);
    }

    [Theory]
    [InlineData(0.04, true)]
    [InlineData(0.06, false)]
    public void Geometry_HasATwentiethOfADegreeOfSlack(double excessDeg, bool passes)
    {
        Activity[] early = [Image("t1", 170)];
        var elevation = FleetFlight.Replay(Base, early).Activities[0].Looks[0].ElevationDeg;

        Assert.Equal(
            passes, ScheduleChecker.Check(Base.WithTarget("t1", t => t with { MinElevationDeg = elevation + excessDeg }), early).Passed);
    }

    [Fact]
    public void ActivityPastTheEndOfAnEphemeris_BreaksTheOrbitRule()
    {
        var orbit = Propagators.For(A, At(0));
        double[] Row(int minute) =>
            orbit.TryStateAt(60 * minute, out var state) && state is var (r, v) ? [60 * minute, r.X, r.Y, r.Z, v.X, v.Y, v.Z] : null;
        var mission =
            Base.WithA(a => a with { Kepler = null, Ephemeris = new([new("TEME", At(0), [.. Enumerable.Range(0, 20).Select(Row)])]) });

        var violation = Assert.Single(ScheduleChecker.Check(mission, Good).Violations);

        Assert.Equal(("orbit", Good[3].Id), (violation.Rule, violation.Activity));
    }
}
