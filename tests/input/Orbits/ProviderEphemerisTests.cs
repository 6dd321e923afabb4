using Orbitflow.Contracts;
using Orbitflow.Orbits;
using static Orbitflow.Input.Tests.Orbits.EphemerisText;
using static Orbitflow.Input.Tests.Orbits.OrbitText;

namespace Orbitflow.Input.Tests.Orbits;

/// <summary>Each layout must put the satellite where an OEM of the same states, frame and times does.</summary>
public class ProviderEphemerisTests : FolderTests
{
    private static readonly List<(DateTimeOffset Time, OrbitState State)> Inertial = [.. States(Start, 60)];
    private static readonly List<(DateTimeOffset Time, OrbitState State)> Fixed = [.. Inertial.Select(EarthFixed)];

    [Theory]
    [InlineData(true, "GPS", 18)]
    [InlineData(false, "GPS", 18)]
    [InlineData(true, "UTC", 0)]
    [InlineData(false, "TAI", 37)]
    [InlineData(true, "BDT", 4)]
    public void Sp3_IsEarthFixed_OnTheClockThatItNames(bool hasVelocities, string clock, double secondsAhead) =>
        AssertFollows(Oem(Inertial, "TEME"), ReadSatellite(Sp3(Fixed, hasVelocities, clock, secondsAhead)));

    [Fact]
    public void Sp3_MayHaveMinute60_AndNoEof()
    {
        var text = Sp3(Fixed);
        var rounded = text.Replace("*  2026  6 21  1  0 ", "*  2026  6 21  0 60 ");

        Assert.NotEqual(text, rounded);
        Assert.Equal(Json(ReadSatellite(text)), Json(ReadSatellite(rounded.Replace("EOF\n", ""))));
        Assert.Contains("cut short", Refusal(() => ReadSatellite(text[..text.LastIndexOf('*')])).Message);
        Assert.Contains("cut short", Refusal(() => ReadSatellite(text[..^25])).Message);
    }

    [Fact]
    public void PlanetsStates_MayHaveASkySatsId() => Assert.Equal(
        "s112", ReadSatellite("s112 835272069.184 6878137.0 0.0 0.0 0.0 -1000.0 7546.0 40.0 60.0").Id);

    [Fact]
    public void Sp3_GivesEachOfItsSatellites() =>
        Assert.Equal(["L01", "L02"], ReadOrbits(Sp3(Fixed, ids: "L01 L02")).Mission.Satellites.Select(satellite => satellite.Id));

    [Fact]
    public void Sp3sZeros_MarkAMissingState() => AssertFollows(
        Oem(Inertial, "TEME"), ReadSatellite(Sp3(Fixed.Select((each, minute) => minute == 20 ? (each.Time, default) : each))));

    [Theory]
    [InlineData("CoordinateSystem J2000", 1000, true, "EME2000")]
    [InlineData("CoordinateSystem ICRF\nDistanceUnit Kilometers", 1, true, "GCRF")]
    [InlineData("CoordinateSystem TEMEOfDate\nDistanceUnit Meters", 1000, false, "TEME")]
    [InlineData("CoordinateSystem Fixed\nBEGIN SegmentBoundaryTimes\n0.0\n3600.0\nEND SegmentBoundaryTimes", 1000, true, "ITRF")]
    [InlineData("", 1000, true, "ITRF")]
    public void Stk_IsInTheFrameAndUnitThatItNames(string keywords, double unitsPerKm, bool hasVelocities, string frame)
    {
        var states = frame == "ITRF" ? Fixed : Inertial;
        AssertFollows(Oem(states, frame), ReadSatellite(Stk(states, keywords, unitsPerKm, hasVelocities)));
    }

    [Fact]
    public void Starlink_IsInEme2000_AndNamedByItsFile()
    {
        const string Name = "MEME_70707_SAT-7_1720000_Operational_1466035200_UNCLASSIFIED.txt";
        Write($"{Name}.gz", Packed.Gzip(Starlink(Inertial)));
        var satellite = Assert.Single(Read(MissionText($$"""{ "file": "{{Name}}.gz" }""")).Mission.Satellites);
        Assert.Equal(("70707", "SAT-7"), (satellite.Id, satellite.Name));
        AssertFollows(Oem(Inertial, "EME2000"), satellite);
    }

    [Fact]
    public void StarlinksLayout_IsInTheFrameThatItsNameGives()
    {
        Write("ECEF_70707_SAT-7_1.txt", Starlink(Fixed));
        Write("TOD_70707_SAT-7_1.txt", Starlink(Inertial));
        AssertFollows(Oem(Inertial, "TEME"), Read(MissionText("""{ "file": "ECEF_70707_SAT-7_1.txt" }""")).Mission.Satellites[0]);
        Assert.Equal("TOD", Refusal(() => Read(MissionText("""{ "file": "TOD_70707_SAT-7_1.txt" }"""))).Value);
    }

    [Fact]
    public void PlanetsStates_AreFlownForwardAndBack_WithTheEarthsFlattening()
    {
        var text = Planet("0e10", Inertial[0].Time, Inertial[0].State) + Planet("24f7", Inertial[60].Time, Inertial[60].State);
        var satellites = ReadOrbits(text).Mission.Satellites;
        Assert.Equal(["0e10", "24f7"], satellites.Select(satellite => satellite.Id));

        // With no J2, an hour's flight would be tens of kilometres off.
        Assert.All(satellites, satellite => AssertFollows(Oem(Inertial, "EME2000"), satellite, withinKm: 0.5));
    }

    [Fact]
    public void AStateFarFromTheHorizon_IsRefused() =>
        Assert.Contains("too far", Refusal(() => ReadOrbits(Planet("0e10", Start.AddDays(-40), Inertial[0].State))).Message);

    [Theory]
    [InlineData("sp3", "cc GPS", "cc GLO", "must be UTC or")]
    [InlineData("sp3", "EOF\n", "*  2026  6 22  0  0  0.00000000\n", "cut short")]
    [InlineData("stk", "J2000", "B1950", "must be J2000")]
    [InlineData("stk", "Earth", "Moon", "must be Earth")]
    [InlineData("stk", "EphemerisTimePosVel", "EphemerisLLATimePosVel", "needs states as EphemerisTimePos")]
    [InlineData("stk", "CentralBody Earth", "DistanceUnit Parsecs", "unit of length")]
    [InlineData("stk", "END Ephemeris", "", "cut short")]
    [InlineData("starlink", "2026172000100.000", "2026372000100.000", "must be a time")]
    [InlineData("sp3", "IGS20", "B1950", "must be EME2000")]
    public void WhatWouldMisplaceTheSatellite_IsRefused(string format, string good, string bad, string cause)
    {
        var text = format == "sp3" ? Sp3(Fixed) : format == "stk" ? Stk(Inertial) : Starlink(Inertial);
        Assert.Contains(cause, Refusal(() => ReadOrbits(text.Replace(good, bad))).Message);
    }

    private void AssertFollows(string oem, Satellite satellite, double withinKm = 0.005)
    {
        var (expected, found) = (Propagators.For(ReadSatellite(oem), Start), Propagators.For(satellite, Start));
        for (var seconds = 5; seconds < 3600; seconds += 50)
        {
            Assert.True(expected.TryStateAt(seconds, out var wanted));
            Assert.True(found.TryStateAt(seconds, out var state));
            Assert.InRange((state.PositionKm - wanted.PositionKm).Length, 0, withinKm);
        }
    }
}
