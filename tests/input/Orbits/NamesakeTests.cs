using Orbitflow.Orbits;
using static Orbitflow.Input.Tests.Orbits.OrbitText;

namespace Orbitflow.Input.Tests.Orbits;

public class NamesakeTests : FolderTests
{
    private static readonly ElementSet Other = Usual with { MeanAnomalyDeg = 271 };

    [Theory]
    [InlineData("99999")]
    [InlineData("00000")]
    [InlineData("98765")]
    [InlineData("70001")]
    public void SetsThatShareANumber_UnderTwoNames_AreTwoSatellites(string number)
    {
        var read = ReadOrbits($"ALPHA\n{Tle(Usual, number)}BETA\n{Tle(Other, number)}");
        Assert.Equal([("ALPHA", Usual), ("BETA", Other)], read.Mission.Satellites.Select(each => (each.Id, ElementSet.Of(each))));
        Assert.Contains("2 satellites share the id", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("kvn")]
    [InlineData("xml")]
    public void OmmRecordsThatShareAPlaceholder_AreTwoSatellites(string format)
    {
        var text = In(format, ("99999", Usual), ("99998", Other)).Replace("SAT 99998", "TWIN").Replace("99998", "99999");
        Assert.Equal(["SAT 99999", "TWIN"], ReadOrbits(text).Mission.Satellites.Select(each => each.Id));
    }

    [Fact]
    public void UnnamedSetsOfOneEpoch_AreNumbered() =>
        Assert.Equal(
            ["99999-1", "99999-2"], ReadOrbits(Tle(Usual, "99999") + Tle(Other, "99999")).Mission.Satellites.Select(each => each.Id));

    [Fact]
    public void ALaunchProvidersSets_OfTwoEpochsAndOrbits_AreTwoSatellites()
    {
        var later = Tle(Usual with { Epoch = Usual.Epoch.AddHours(4) }, "70001");
        var read = ReadOrbits($"ALPHA\n{Tle(Usual, "70001")}BETA\n{later}");
        Assert.Equal(["ALPHA", "BETA"], read.Mission.Satellites.Select(each => each.Id));
    }

    [Fact]
    public void UnidentifiedObjects_UnderOnePlaceholder_AreTwoSatellites() =>
        Assert.Equal(2, ReadOrbits($"OBJECT A\n{Tle(Usual, "99001")}OBJECT B\n{Tle(Other, "99001")}").Mission.Satellites.Count);

    [Fact]
    public void ASatelliteThatWasRenamed_StaysOne()
    {
        var earlier = Tle(Usual with { Epoch = Usual.Epoch.AddDays(-3) }, "60001");
        var satellite = ReadSatellite($"OBJECT B\n{earlier}ALPHA\n{Tle(Usual, "60001")}");
        Assert.Equal(("60001", "ALPHA"), (satellite.Id, satellite.Name));
    }

    [Fact]
    public void FilesThatShareAPlaceholder_GiveASatelliteEach()
    {
        Write("a", $"ALPHA\n{Tle(Usual, "99999")}");
        Write("b", $"BETA\n{Tle(Other, "99999")}");
        Assert.Equal(
            ["99999", "BETA"], Read(MissionText("""{ "file": "a" }, { "file": "b" }""")).Mission.Satellites.Select(each => each.Id));
    }
}
