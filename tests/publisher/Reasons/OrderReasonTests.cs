using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public sealed class OrderReasonTests
{
    private static readonly Mission Alone = Equator.Mission with { Satellites = [A with { MemoryMegabytes = 5000 }] };

    private static readonly CloudForecast Overcast = new() { ReachKm = 20_000, Times = [At(0)], Points = [[0, 0]], Percent = [[80]] };

    public static TheoryData<string, string, Mission> Cases => new()
    {
        { Reason.ViewingLimits, "may look only right", With(order => order with { Lat = 1, LookSide = LookSide.Right }) },
        { Reason.ViewingLimits, "no pixel angle", With(order => order with { MaxGsdMeters = 1 }) },
        { Reason.Cloud, "80% cloud, and the limit is 30", With(order => order with { MaxCloudPercent = 30 }) with { Clouds = Overcast } },
        { Reason.Period, "window has closed", With(order => order with { Start = At(0), Repeat = new(1000, 60) }) },
        { Reason.Stereo, "no 2 views converge", With(order => order with { Stereo = new() { MaxSecondsApart = 5 } }) },
        { Reason.Marginal, "could take a view", With(order => order with { Stereo = new() }) },
        { Reason.Deadline, "400 MB of it before the deadline", With(order => order with { DeliverWithinSeconds = 100 }) },
        { Reason.Marginal, "could image it", With(order => order with { DeliverWithinSeconds = 900 }) },
        { Reason.Duty, "lacks 5 s of its duty",
            With(order => order with { DurationSeconds = 15 }).WithA(a => a with { Duty = new(10.02, 600) }) },
        { Reason.ViewingLimits, "No satellite's camera", With(Areas.Around) },
        { Reason.Marginal, "could sweep it", With(Areas.Around).WithA(Areas.WithCamera) },
        { Reason.NeverOverflown, "No satellite comes", With(order => Areas.Around(order with { Lat = 50 })).WithA(Areas.WithCamera) },
        { Reason.Lighting, "with the sun at", With(order => Areas.Around(order) with { MaxSunElevationDeg = 5 }).WithA(Areas.WithCamera) },
        { Reason.Cloud, "80% cloud",
            With(order => Areas.Around(order) with { MaxCloudPercent = 9 }).WithA(Areas.WithCamera) with { Clouds = Overcast } },
    };

    [Theory]
    [MemberData(nameof(Cases), DisableDiscoveryEnumeration = true)]
    public void AnOrderThatIsLeftOut_HasAReasonOfItsOwn(string reason, string words, Mission mission)
    {
        var (schedule, check) = Publishing.Publish(mission, [Image("t1", 200), Contact(850, 950, 400)]);

        Assert.Empty(check.Violations);
        var left = schedule.Unscheduled.Single(each => each.Target == "t2");
        Assert.Equal(reason, left.Reason);
        Assert.Contains(words, left.Detail);
    }

    [Theory]
    [InlineData(null, false, "could image it")]
    [InlineData(900.0, false, "300 MB of it before the deadline")]
    [InlineData(900.0, true, "could image it")]
    public void AnImageThatIsStillOwed_ClaimsTheLinkFirst(double? otherWithinSeconds, bool isSentEarlier, string words)
    {
        var mission = With(order => order with { DeliverWithinSeconds = 600 })
            .WithTarget("t1", other => other with { DeliverWithinSeconds = otherWithinSeconds });
        mission = mission with { Stations = [.. mission.Stations, new() { Id = "early", Lat = 0, Lon = LonUnder(280) }] };
        Activity[] contacts = isSentEarlier
            ? [Contact(260, 300, 400) with { Station = "early" }, Contact(850, 900, 0)]
            : [Contact(850, 900, 400)];

        var (schedule, check) = Publishing.Publish(mission, [Image("t1", 200), .. contacts]);

        Assert.Empty(check.Violations);
        Assert.Contains(words, schedule.Unscheduled.Single(each => each.Target == "t2").Detail);
    }

    [Fact]
    public void ASteeredAntennasContact_DisplacesNothing_AndFreesMemoryAsItGoes()
    {
        var mission = Alone.WithA(a => a with { SteeredAntenna = true, MemoryMegabytes = 500 }) with
        {
            Targets = [TargetUnder("t1", 200), TargetUnder("early", 300), TargetUnder("during", 900)],
        };

        var left = Publishing.Publish(mission, [Image("t1", 200), Contact(800, 1000, 400)]).Schedule.Unscheduled;

        Assert.Equal([("early", Reason.Memory), ("during", Reason.Marginal)], left.Select(each => (each.Target, each.Reason)));
    }

    [Fact]
    public void TheExplanationOfAnArea_ListsItsSweepsAndItsCoverage()
    {
        var mission = With(Areas.Around).WithA(Areas.WithCamera);
        Activity[] sweeps = [Areas.Sweep("t2", 380, 20, rollDeg: 0), Areas.Sweep("t2", 400, 20, rollDeg: 0) with { Satellite = "A" }];
        mission = mission.WithA(a => a with { MaxSlewDegPerSec = 1e6 });

        var explanation = new Explainer(FleetFlight.Replay(mission, sweeps), Publishing.WindowsOf(mission), null).Explain("t2");

        // A swath of 10 degrees from 500 km is 87 km wide, and the area 222 km.
        Assert.Equal(sweeps, explanation.Images);
        Assert.Equal(87.5 / 222.4, Assert.Single(explanation.Coverage).Share, 0.03);
        Assert.Equal("imaged", Assert.Single(explanation.Windows).Outcome);
    }

    [Fact]
    public void AMissedHealthContact_SaysWhetherThatIsProven()
    {
        var mission = Alone.WithA(a => a with { Contact = new(EverySeconds: 400, Seconds: 60) });
        var proven = new Artifacts.Plan
        {
            Activities = [Contact(850, 950, 0)],
            Objective = 0,
            StoppedBy = StopReason.Gap,
            UnavoidableSilences = [new("A", At(0), At(600))],
        };

        var warnings = PublisherEngine.Publish(mission, proven, Publishing.WindowsOf(mission), null).Schedule.Warnings;

        Assert.Collection(
            warnings, first => Assert.Contains("is proven unavoidable", first), second => Assert.Contains("is not proven", second));
    }

    private static Mission With(Func<Target, Target> change) => Alone.WithTarget("t2", change);
}
