using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>The Sun is above A at about 790 s, and A is in sunlight throughout.</summary>
public class SpacecraftTests
{
    private static readonly SatelliteTask Burn = new() { Id = "burn", DurationSeconds = 100, Start = At(500), End = At(800) };

    private static readonly Satellite Radar = A with
    {
        ModeChangeSeconds = 300,
        Modes = new Dictionary<string, ImagingMode> { ["spot"] = new() { SizeMegabytes = 600 }, ["scan"] = new() { SizeMegabytes = 100 } },
    };

    /// <summary>Its orbit is 20,000 km up, so that at midnight the Sun stands beside the Earth.</summary>
    private static readonly Satellite High = A with
    {
        Kepler = A.Kepler with { SemiMajorAxisKm = 26_400, TrueAnomalyDeg = 150 },
        Attitude = new() { Rest = RestPointing.Sun, SunKeepOutDeg = 40 },
    };

    private static readonly Target UnderHigh = TargetUnder("t", 0) with { Lon = 150, MinSunElevationDeg = -90 };

    private static readonly Dictionary<string, (Mission Mission, Activity[] Activities, string Rule)> Cases = new()
    {
        ["a task in its window"] = (With(Burn), [Task(600)], null),
        ["a required task left out"] = (With(Burn), [], "task"),
        ["a scored task left out"] = (With(Burn with { Score = 1 }), [], null),
        ["a required task that may wait for a roll"] = (With(Burn with { End = At(9000) }), [], null),
        ["a task done twice"] = (With(Burn), [Task(500), Task(700)], "task"),
        ["a task in the wrong light"] = (With(Burn with { Light = TaskLight.Eclipse }), [Task(600)], "task"),
        ["an image in a task"] = (With(Burn with { Start = At(300) }), [Task(350), Image("t2", 400)], "slew"),
        ["two images in one mode"] = (With(Radar), [InMode("t1", 200, "scan"), InMode("t2", 400, "scan")], null),
        ["a change of mode too soon"] = (With(Radar), [InMode("t1", 200, "scan"), InMode("t2", 400, "spot")], "mode-change"),
        ["the size of a mode"] = (With(Radar), [InMode("t1", 200, "spot"), InMode("t2", 400, "spot")], "memory"),
        ["an image with no mode"] = (With(Radar), [Image("t1", 200)], "mode"),
        ["a mode that the order does not take"] = (OnlySpot(With(Radar)), [InMode("t1", 200, "scan")], "mode"),
        ["an image beside the Sun"] = (With(High) with { Targets = [UnderHigh] }, [Image("t", 200)], "sun"),
        ["a turn from nadir to the same line of sight"] = (RestingAt(RestPointing.Nadir, seconds: 0), [Task(0)], null),
        ["a turn from a rest in the Sun"] = (RestingAt(RestPointing.Sun, seconds: 10), [Task(10)], "slew"),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void EachCase_BreaksJustItsRule(string name)
    {
        var (mission, activities, rule) = Cases[name];

        Assert.Equal(rule is null ? [] : [rule], ScheduleChecker.Check(mission, activities).Violations.Select(each => each.Rule));
    }

    [Fact]
    public void AModesShare_AndATasksScore_AreInTheObjective()
    {
        var mission = (With(Radar) with { Tasks = [Burn with { Score = 7 }] })
            .WithTarget("t2", order => order with { Modes = new Dictionary<string, double> { ["scan"] = 0.4 } });

        Assert.Equal((5 * 0.4) + 7, ScheduleChecker.Check(mission, [InMode("t2", 400, "scan"), Task(600)]).Objective, 9);
    }

    [Fact]
    public void AwayFromRest_ThePanelsGiveOnlyTheirShare()
    {
        var satellite = A with
        {
            Attitude = new() { BusySolarShare = 0.25 },
            Power = new() { CapacityWattHours = 100, InitialWattHours = 10, SolarWatts = 36 },
        };

        var battery = FleetFlight.Replay(With(Burn with { Watts = 72 }) with { Satellites = [satellite] }, [Task(600)])
            .Satellites[0].Battery;

        Assert.Equal(10 + 18 - 0.75 - 2, battery.WattHoursAt(1800), 3);
    }

    [Fact]
    public void AnOrderBesideTheSun_SaysSo() =>
        Assert.Equal("sun", Assert.Single(Publishing.Publish(With(High) with { Targets = [UnderHigh] }, []).Schedule.Unscheduled).Reason);

    [Theory]
    [InlineData(false, "has none of the order's modes")]
    [InlineData(true, "in mode spot")]
    public void AnOrderThatNoModeCanTake_SaysSo(bool hasTheMode, string detail)
    {
        var modes = new Dictionary<string, ImagingMode> { [hasTheMode ? "spot" : "scan"] = new() { MinOffNadirDeg = 60 } };
        var mission = OnlySpot(With(A with { Modes = modes })).WithTarget("t1", order => order with { MinElevationDeg = 60 });

        var left = Publishing.Publish(mission, []).Schedule.Unscheduled[0];

        Assert.Equal("mode", left.Reason);
        Assert.Contains(detail, left.Detail);
    }

    [Fact]
    public void AnOrderThatARequiredTaskDisplaces_NamesIt()
    {
        var mission = With(Burn with { DurationSeconds = 300 }) with { Targets = [TargetUnder("t", 650) with { MinElevationDeg = 60 }] };

        var left = Assert.Single(Publishing.Publish(mission, [Task(500) with { End = At(800) }]).Schedule.Unscheduled);

        Assert.Equal("displaced", left.Reason);
        Assert.Contains("the required task burn", left.Detail);
    }

    private static Mission With(SatelliteTask task) => With(A) with { Tasks = [task] };

    private static Mission With(Satellite satellite) => Equator.Mission with { Satellites = [satellite] };

    private static Mission RestingAt(RestPointing rest, double seconds) =>
        With(A with { Attitude = new() { Rest = rest } }) with { Tasks = [Burn with { Start = At(seconds) }] };

    private static Mission OnlySpot(Mission mission) =>
        mission.WithTarget("t1", order => order with { Modes = new Dictionary<string, double> { ["spot"] = 1 } });

    private static Activity InMode(string target, double start, string mode) => Image(target, start) with { Mode = mode };

    private static Activity Task(double start) =>
        new() { Id = $"burn-{start}", Type = ActivityType.Task, Satellite = "A", Task = "burn", Start = At(start), End = At(start + 100) };
}
