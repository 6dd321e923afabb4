using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public sealed class VerifyTests : IDisposable
{
    private static readonly Mission Base = Equator.Mission;
    private static readonly Power Battery = new() { CapacityWattHours = 10, MinWattHours = 5 };

    // Each case changes one thing about the good schedule or its mission. The name starts with the one rule that it breaks.
    private static readonly Dictionary<string, (Mission Mission, Activity[] Activities)> Breaks = new()
    {
        ["unknown-name: satellite"] = (Base, [.. Good, Image("t9", 600, "Z") with { Target = "t1" }]),
        ["unknown-name: target"] = (Base, [.. Good, Image("t9", 600)]),
        ["unknown-name: station"] = (Base, [.. Good, Contact(1000, 1010, 0) with { Station = "nowhere" }]),
        ["duplicate-id"] = (Base, Good.With(1, Good[1] with { Id = Good[0].Id })),
        ["time: before the site opens"] = (Base.WithTarget("t1", t => t with { Start = At(201) }), Good),
        ["time: after the site closes"] = (Base.WithStation(s => s with { End = At(940) }), Good),
        ["time: past the horizon"] = (Base with { Horizon = new(At(0), At(1390)) }, Good),
        ["satellite: not listed"] = (Base.WithTarget("t1", t => t with { Satellites = ["B"] }), Good),
        ["satellite: an empty list"] = (Base.WithStation(s => s with { Satellites = [] }), Good),
        ["duration: image"] = (Base.WithTarget("t1", t => t with { DurationSeconds = 5 }), Good),
        ["duration: contact"] = (Base.WithStation(s => s with { MinContactSeconds = 110 }), Good),
        ["elevation: too low"] = (Base, Good.With(0, Image("t1", 100))),
        ["elevation: too high in mid-contact"] = (Base.WithStation(s => s with { MaxElevationDeg = 80 }), Good),
        ["azimuth"] = (Base.WithTarget("t1", t => t with { MinAzimuthDeg = 300, MaxAzimuthDeg = 100 }), Good.With(0, Image("t1", 170))),
        ["horizon-mask"] = (Base.WithStation(s => s with { HorizonMask = [[10, 80], [180, 0], [190, 0], [200, 80]] }), Good),
        ["lighting: too dark"] = (Base.WithTarget("t1", t => t with { MinSunElevationDeg = 70 }), Good),
        ["lighting: too bright"] = (Base.WithTarget("t1", t => t with { MaxSunElevationDeg = 20 }), Good),
        ["off-nadir"] = (Base.WithA(a => a with { MaxOffNadirDeg = 20 }), Good.With(0, Image("t1", 160))),
        ["tracking"] = (Base.WithA(a => a with { MaxTrackDegPerSec = 0.5 }), Good),
        ["slew: settling"] = (Base.WithA(a => a with { SettleSeconds = 195 }), Good),
        ["slew: acceleration"] = (Base.WithA(a => a with { SlewAccelDegPerSec2 = 0.001 }), Good),
        ["slew: initial pointing"] = (Base.WithA(a => a with { InitialPointing = [1, 0, 0], SettleSeconds = 150 }), Good),
        ["slew: not ready"] = (Base.WithA(a => a with { ReadyAt = At(199) }), Good),
        ["slew: overlap"] = (Base, [.. Good, Contact(900, 920, 0) with { Antenna = 2 }]),
        ["once"] = (Base, [.. Good, Image("t1", 220, "B")]),
        ["link: the satellite's rate"] = (Base, Good.With(2, Contact(850, 920, 800))),
        ["link: the station's cap"] = (Base.WithStation(s => s with { DownlinkMbps = 40 }), Good),
        ["memory: overfull"] = (Base.WithA(a => a with { InitialMemoryMegabytes = 201 }), Good),
        ["memory: sends what is not there"] = (Base, Good.With(2, Contact(850, 950, 801))),
        ["memory: full by telemetry"] = (Base.WithA(a => a with { Reports = [new(At(400), MemoryMegabytes: 700)] }), Good),
        ["memory: emptied in mid-contact"] = (Base.WithA(a => a with { Reports = [new(At(880), MemoryMegabytes: 400)] }), Good),
        ["antenna: in use"] = (Base, [.. Good, Contact(940, 1000, 0, "B")]),
        ["antenna: setting up"] = (Base.WithStation(s => s with { SetupSeconds = 30 }), [.. Good, Contact(970, 1000, 0, "B")]),
        ["antenna: no such"] = (Base, Good.With(2, Contact(850, 950, 800, antenna: 3))),
        ["outage: satellite"] = (Base.WithA(a => a with { Outages = [new(At(200), At(201))] }), Good),
        ["outage: antenna"] = (Base.WithStation(s => s with { Outages = [new(At(940), Antenna: 1)] }), Good),
        ["battery: downlink"] = (Base.WithA(a => a with { Power = Battery with { DownlinkWatts = 200 } }), Good),
        ["battery: slews"] = (Base.WithA(a => a with { Power = Battery with { SlewWatts = 5000 } }), Good),
        ["battery: idling"] = (Base.WithA(a => a with { Power = Battery with { IdleWatts = 11 } }), Good),
        ["pinned: absent"] = (Base with { Pinned = [new() { Target = "t3" }] }, Good[..3]),
        ["pinned: at another time"] =
            (Base with { Pinned = [new() { Station = "gs", Satellite = "A", Start = At(850), End = At(960) }] }, Good),
        ["forbidden"] = (Base with { Forbidden = [new() { Satellite = "A", Start = At(400), End = At(410) }] }, Good),
        ["cancelled"] = (Base.WithTarget("t2", t => t with { CancelledAt = At(100) }), Good),
        ["failed"] = (Base with { Failed = [Good[0] with { Id = "an earlier id" }] }, Good),
    };

    private readonly Workspace work = new();

    public static TheoryData<string> BreakNames => [.. Breaks.Keys];

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Verify_PassesTheGoodSchedule()
    {
        var outcome = await VerifyAsync(Base, Good, objective: 18, bound: 18);

        Assert.Equal(0, outcome.Code);
        Assert.Contains("Objective 18: 3 images, 1 contacts", outcome.Output);
    }

    [Theory]
    [MemberData(nameof(BreakNames))]
    public async Task Verify_NamesTheBrokenRule(string name)
    {
        var (mission, activities) = Breaks[name];
        mission = mission.WithStation(station => station with { Antennas = 2 });
        var rule = name.Split(':')[0];
        var check = ScheduleChecker.Check(mission, activities);

        var outcome = await VerifyAsync(mission, activities, check.Objective);

        Assert.Equal([rule], check.Violations.Select(violation => violation.Rule).Distinct());
        Assert.Equal(1, outcome.Code);
        Assert.StartsWith($"{rule}: ", outcome.Output);
    }

    [Theory]
    [InlineData(18.01, 19, "objective: the schedule states 18.01, but its activities give 18")]
    [InlineData(18, 17.9, "bound: the stated bound 17.9 is below the objective 18")]
    public async Task Verify_RefusesAFalseClaim(double objective, double bound, string message)
    {
        var outcome = await VerifyAsync(Base, Good, objective, bound);

        Assert.Equal(1, outcome.Code);
        Assert.Contains(message, outcome.Output);
    }

    [Theory]
    [InlineData(203, 950, "starts")]
    [InlineData(200, 955, "ends")]
    public async Task OffTheGrid_OnlyWarnsInVerify_ButIsNeverPublished(double imageStart, double contactEnd, string edge)
    {
        var activities = Good.With(0, Image("t1", imageStart)).With(2, Contact(850, contactEnd, 800));

        var outcome = await VerifyAsync(Base, activities, 18);

        Assert.Equal(0, outcome.Code);
        Assert.Contains($"it {edge} off the 10 s grid", outcome.Error);
        Assert.Equal("grid", Assert.Single(Publishing.Publish(Base, activities).Check.Violations).Rule);
    }

    [Fact]
    public async Task Verify_WarnsOfAMissedHealthContact_AndPasses()
    {
        var outcome =
            await VerifyAsync(Base.WithA(a => a with { Contact = new(EverySeconds: 1000, Seconds: 60, Last: At(-200)) }), Good, 18);

        Assert.Equal(0, outcome.Code);
        Assert.Equal("warning: A has no health contact from 2024-03-20T11:56:40Z to 2024-03-20T12:14:10Z.", outcome.Error.Trim());
    }

    [Theory]
    [InlineData("\"activities\"", "\"acts\"", "activities")]
    [InlineData("\"image\"", "\"selfie\"", "selfie")]
    [InlineData("2024-03-20T12:06:40Z", "teatime", "activities[1].start")]
    [InlineData("\"megabytes\": 800", "\"megabytes\": \"lots\"", "activities[2].megabytes")]
    [InlineData("\"antenna\"", "\"dish\"", "antenna")]
    [InlineData("\"objective\": 18,", "\"objective\": 18 18", "line")]
    public async Task MalformedSchedule_IsRefusedWithItsFileAndPlace(string good, string bad, string named)
    {
        var schedule = work.Write("schedule.json", new Schedule { Mission = Base.Id, Objective = 18, Activities = Good });
        File.WriteAllText(schedule, File.ReadAllText(schedule).Replace(good, bad, StringComparison.Ordinal));

        var outcome = await Workspace.RunAsync("verify", work.Write("mission.json", Base), schedule);

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains("schedule.json", outcome.Error);
        Assert.Contains(named, outcome.Error);
    }

    private Task<Outcome> VerifyAsync(Mission mission, Activity[] activities, double objective, double? bound = null) => Workspace.RunAsync(
        "verify",
        work.Write("mission.json", mission),
        work.Write("schedule.json", new Schedule { Mission = mission.Id, Objective = objective, Bound = bound, Activities = activities }));
}
