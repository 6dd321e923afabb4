using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>Target x lies 2 degrees north of the track, and is imaged from 1,200 to 1,210 s.</summary>
public class ZoneTests
{
    private static readonly Target X = TargetUnder("x", 1200) with { Lat = 2, DurationSeconds = 10 };
    private static readonly Activity ImageOfX = Image("x", 1200, seconds: 10);
    private static readonly ExclusionZone AroundX = Zone(ZoneBan.Ground, 1100, 1300, south: 1, north: 3);
    private static readonly ExclusionZone UnderTheTrack = Zone(ZoneBan.Overflight, 1100, 1300, south: -1, north: 1);

    private static readonly Dictionary<string, (ExclusionZone Zone, bool Bans)> Cases = new()
    {
        ["its ground"] = (AroundX, true),
        ["the ground under the satellite"] = (UnderTheTrack with { Bans = ZoneBan.Ground }, false),
        ["overflight of the track"] = (UnderTheTrack, true),
        ["overflight of the target"] = (AroundX with { Bans = ZoneBan.Overflight }, false),
        ["overflight that begins in the image"] = (Zone(ZoneBan.Overflight, 1207, 1300, south: -1, north: 1), true),
        ["overflight that begins after it"] = (Zone(ZoneBan.Overflight, 1212, 1300, south: -1, north: 1), false),
        ["another satellite's"] = (AroundX with { Satellites = ["B"] }, false),
        ["one that is over"] = (AroundX with { End = At(1200) }, false),
        ["one that starts in the image"] = (AroundX with { Start = At(1205) }, true),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void AZone_BansJustTheImagesThatItHolds(string name)
    {
        var violations = ScheduleChecker.Check(With(Cases[name].Zone), [ImageOfX]).Violations;

        Assert.Equal(Cases[name].Bans ? ["zone"] : [], violations.Select(violation => violation.Rule));
    }

    [Theory]
    [InlineData(0.3, true)]
    [InlineData(0.6, false)]
    public void ASweep_IsBannedByASmallZoneAtTheEdgeOfItsFootprint(double southDeg, bool isBanned)
    {
        // A field of view of 10 degrees reaches 0.39 degrees of latitude to each side.
        var area = X with { Lat = 0, Lon = 0, Area = Zone(ZoneBan.Ground, 1190, 1230, south: -1, north: 1).Area, SampleKm = 10 };
        var mission = With(Zone(ZoneBan.Ground, 1210, 1211, southDeg, southDeg + 0.07)) with
        {
            Satellites = [A with { Camera = new() { FieldOfViewDeg = 10, MegabytesPerSecond = 1 } }],
            Targets = [area],
        };

        var violations = ScheduleChecker.Check(mission, [Image("x", 1200, seconds: 20) with { RollDeg = 0 }]).Violations;

        Assert.Equal(isBanned ? ["zone"] : [], violations.Select(violation => violation.Rule));
    }

    [Theory]
    [InlineData(ZoneBan.Ground, "that ground is in zone z.")]
    [InlineData(ZoneBan.Overflight, "would then be above zone z.")]
    public void AnOrderInAZone_SaysSo(ZoneBan ban, string detail)
    {
        var left = Assert.Single(Publishing.Publish(With(Zone(ban, 1000, 1400, south: -3, north: 3)), []).Schedule.Unscheduled);

        Assert.Equal("zone", left.Reason);
        Assert.EndsWith(detail, left.Detail);
    }

    private static Mission With(ExclusionZone zone) => Equator.Mission with { Satellites = [A], Targets = [X], Zones = [zone] };

    private static ExclusionZone Zone(ZoneBan ban, double fromSeconds, double toSeconds, double south, double north)
    {
        var (west, east) = (LonUnder(fromSeconds), LonUnder(toSeconds));
        return new() { Id = "z", Bans = ban, Area = new([[[[west, south], [east, south], [east, north], [west, north], [west, south]]]]) };
    }
}
