using Orbitflow.Contracts;
using Orbitflow.Orbits;
using static Orbitflow.Input.Tests.Orbits.OrbitText;

namespace Orbitflow.Input.Tests.Orbits;

public class OemSegmentTests : FolderTests
{
    private static readonly Vec3 Shift = new(0, 0, 3);

    [Fact]
    public void ASatellite_IsAbsentInAGap_AndComesBack()
    {
        var satellite = ReadSatellite(Segment(0, 10) + Segment(13, 30));
        Assert.Equal([0, null, 0], ((int[])[590, 700, 790]).Select(seconds => KmOff(satellite, seconds)));
    }

    [Fact]
    public void TwoSolutionsThatMeet_EachHoldOnTheirOwnSide()
    {
        var satellite = ReadSatellite(Segment(0, 10) + Segment(10, 20, Shift));
        Assert.Equal([0, 3], ((int[])[599, 601]).Select(seconds => KmOff(satellite, seconds)));
    }

    [Fact]
    public void UseableSpans_MayMeetBetweenStates_AndTheirPaddingIsNotFlown()
    {
        var first = Segment(0, 14, useable: "USEABLE_START_TIME = 2026-06-21T00:02:00\nUSEABLE_STOP_TIME = 2026-06-21T00:10:30\n");
        var satellite = ReadSatellite(first + Segment(7, 20, Shift, "USEABLE_START_TIME = 2026-06-21T00:10:30\n"));
        Assert.Equal([null, 0, 0, 3], ((int[])[60, 500, 629, 631]).Select(seconds => KmOff(satellite, seconds)));
    }

    [Theory]
    [InlineData("2026-900A", "2026-900B", "2026-900A 2026-900B")]
    [InlineData("2026-900A", "2026-900A", "SAT TWIN")]
    [InlineData("UNKNOWN", "UNKNOWN", "SAT TWIN")]
    public void TwoSatellitesInOneFile_StayTwo(string id, string otherId, string ids)
    {
        var twin = Segment(0, 20, Shift).Replace("= SAT", "= TWIN").Replace("2026-900A", otherId);
        var text = Segment(0, 10).Replace("2026-900A", id) + twin + Segment(10, 20).Replace("2026-900A", id);
        var satellites = ReadOrbits(text).Mission.Satellites;
        Assert.Equal(ids.Split(' '), satellites.Select(satellite => satellite.Id));
        Assert.Equal([0, 3], satellites.Select(satellite => KmOff(satellite, 900)));
    }

    private static string Segment(int fromMinute, int toMinute, Vec3 shiftKm = default, string useable = "")
    {
        var states = States(Start, toMinute).Skip(fromMinute)
            .Select(each => (each.Time, each.State with { PositionKm = each.State.PositionKm + shiftKm }));
        return Oem(states, "TEME").Replace("META_STOP", useable + "META_STOP");
    }

    /// <summary>From the usual orbit, to 10 m. Null where the satellite has no state.</summary>
    private static double? KmOff(Satellite satellite, int seconds) => Propagators.For(satellite, Start).TryStateAt(seconds, out var state)
        ? Math.Round((state.PositionKm - States(Start.AddSeconds(seconds), 0).Single().State.PositionKm).Length, 2)
        : null;
}
