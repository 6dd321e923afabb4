using static Orbitflow.Input.Tests.Orbits.OrbitText;

namespace Orbitflow.Input.Tests.Orbits;

public class EphemerisFileTests : FolderTests
{
    [Theory]
    [InlineData("TEME", false, "UTC", 0)]
    [InlineData("TEME", true, "UTC", 0)]
    [InlineData("ITRF2014", false, "UTC", 0)]
    [InlineData("ITRF-97", true, "UTC", 0)]
    [InlineData("TEME", false, "GPS", 18)]
    [InlineData("TEME", true, "TT", 69.184)]
    public void AnEphemeris_GivesTheWindowsOfTheOrbitItTabulates(string frame, bool xml, string clock, double secondsAhead)
    {
        var states = States(Start, 360)
            .Select(each => (each.Time.AddSeconds(secondsAhead), frame == "TEME" ? each.State : EarthFixed(each).State));
        var (tabulated, twoLine) = (ReadSatellite(Oem(states, frame, xml, clock)), ReadOrbits(Tle(Usual)).Mission);
        Assert.Equal(("2026-900A", "SAT"), (tabulated.Id, tabulated.Name));
        AssertSameWindows(Windows(twoLine, twoLine.Satellites[0]), Windows(twoLine, tabulated), 0.002);
    }

    [Theory]
    [InlineData("EME2000", "EME2000")]
    [InlineData("GCRF", "GCRF")]
    [InlineData("ICRF", "GCRF")]
    [InlineData("itrf2020", "ITRF")]
    public void Frames_AreToldApart(string stated, string frame) =>
        Assert.Equal(frame, Assert.Single(ReadSatellite(Oem(States(Start, 3), stated)).Ephemeris.Segments).Frame);

    [Theory]
    [InlineData("= TEME", "= TOD", "must be EME2000, GCRF, ITRF or TEME")]
    [InlineData("= EARTH", "= MOON", "must be EARTH")]
    [InlineData("= UTC", "= TDB", "must be UTC")]
    [InlineData("00:02:00.000", "00:00:30.000", "must be later")]
    [InlineData("00:02:00.000", "00:02:00.000 7", "must be a time, then x, y and z")]
    public void WhatWouldMisplaceTheSatellite_IsRefused(string good, string bad, string cause) =>
        Assert.Contains(cause, Refusal(() => ReadOrbits(Oem(States(Start, 3), "TEME").Replace(good, bad))).Message);

    [Fact]
    public void Metres_AreRefused()
    {
        var states = States(Start, 1).Select(each => (each.Time, each.State with { PositionKm = each.State.PositionKm * 1000 }));
        Assert.Contains("is it in metres?", Assert.Throws<InputException>(() => ReadOrbits(Oem(states, "TEME"))).Message);
    }

    [Fact]
    public void SegmentsJoin_CovariancesArePassedOver_AndTheEntryMayNameIt()
    {
        var text = Oem(States(Start, 3), "TEME") + "COVARIANCE_START\nEPOCH = 2026-06-21T00:00:00\n1e-4\n2e-5 1e-4\nCOVARIANCE_STOP\n"
            + Oem(States(Start.AddMinutes(3), 5), "GCRF");
        var satellite = Assert.Single(ReadOrbits(text, "\"id\": \"mine\"").Mission.Satellites);
        Assert.Equal("mine", satellite.Id);
        Assert.Equal([("TEME", 4), ("GCRF", 6)], satellite.Ephemeris.Segments.Select(segment => (segment.Frame, segment.States.Count)));
    }

    [Fact]
    public void SparseStates_AreUsedWithAWarning() => Assert.Contains(
        "up to 60 minutes apart", Assert.Single(ReadOrbits(Oem(States(Start, 360).Where(each => each.Time.Minute == 0), "TEME")).Warnings));
}
