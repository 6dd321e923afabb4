using Orbitflow.Orbits;
using static Orbitflow.Input.Tests.Orbits.OrbitText;

namespace Orbitflow.Input.Tests.Orbits;

public class ElementFileTests : FolderTests
{
    public static TheoryData<string> AllFormats => [.. Formats];

    public static TheoryData<string> OmmFormats => [.. Formats[1..]];

    [Theory]
    [MemberData(nameof(AllFormats))]
    public void RandomElements_ReadBackExactly(string format)
    {
        var random = new Random(6);
        double Decimals(double least, double most, int places) => Math.Round(least + (random.NextDouble() * (most - least)), places);
        (string Number, ElementSet Set)[] sets =
        [
            .. Enumerable.Range(1, 300).Select(i => ($"{i * 333}", new ElementSet(
                Start.AddTicks(random.NextInt64(-90_000_000_000, 90_000_000_000) * 8640), Decimals(0.5, 17, 8), Decimals(0, 0.9, 7),
                Decimals(0, 180, 4), Decimals(0, 360, 4), Decimals(0, 360, 4), Decimals(0, 360, 4), Decimals(-0.0009, 0.0009, 8)))),
        ];
        Assert.Equal(sets, ReadOrbits(In(format, sets)).Mission.Satellites.Select(each => (each.Id, ElementSet.Of(each))));
    }

    [Theory]
    [MemberData(nameof(OmmFormats))]
    public void Omm_WithASixDigitNumber_GivesTheWindowsOfItsTwoLineSet(string format)
    {
        var (twoLine, omm) = (ReadOrbits(Tle(Usual, "T0001")).Mission, ReadSatellite(In(format, ("270001", Usual))));
        Assert.Equal((twoLine.Satellites[0].Id, "SAT 270001"), (omm.Id, omm.Name));
        Assert.Equal(Windows(twoLine, twoLine.Satellites[0]), Windows(twoLine, omm));
    }

    [Fact]
    public void ANumberThatADataFrameGaveAPoint_IsStillTheId() => Assert.Equal("41601", ReadSatellite(In("csv", ("41601.0", Usual))).Id);

    [Theory]
    [InlineData("2026-06-20T11:59:60.000000")]
    [InlineData("2026-06-20T11:59:59.99999999")]
    [InlineData("2026-171T12:00:00")]
    public void AnEpoch_WhoseSecondsRoundTo60_IsTheNextMinute(string epoch) =>
        Assert.Equal(Usual, ElementSet.Of(ReadSatellite(In("kvn", ("1", Usual)).Replace("2026-06-20T12:00:00.000000", epoch))));

    [Theory]
    [InlineData("12:00:00", "250000")]
    [InlineData("12:00:00.250000", "\"250000\"")]
    public void MicrosecondsInAFieldOfTheirOwn_CountOnce(string clock, string microseconds)
    {
        var text = In("json", ("1", Usual)).Replace("T12:00:00.000000\"", $" {clock}\", \"EPOCH_MICROSECONDS\": {microseconds}");
        Assert.Equal(Usual.Epoch.AddSeconds(0.25), ElementSet.Of(ReadSatellite(text)).Epoch);
    }

    [Theory]
    [MemberData(nameof(AllFormats))]
    public void OfSeveralEpochs_TheNearestIsTaken_AndSaidSo(string format)
    {
        var read = ReadOrbits(
            In(format, [.. ((int[])[-9, 0, 4, -2]).Select(days => ("7", Usual with { Epoch = Usual.Epoch.AddDays(days) }))]));
        Assert.Equal(Usual, ElementSet.Of(Assert.Single(read.Mission.Satellites)));
        Assert.Contains("4 element sets; took the epoch nearest the horizon, 2026-06-20T12:00:00Z", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("21", "21")]
    [InlineData("\"00012\"", "12")]
    [InlineData("\"sat 1*\"", "11 12")]
    [InlineData("[21, \"SAT 11\"]", "11 21")]
    public void AFilter_PicksByNumberOrName(string filter, string ids)
    {
        var catalogue = In("csv", ("11", Usual), ("12", Usual), ("21", Usual), ("99", Usual with { Eccentricity = 7 }));
        Assert.Equal(ids.Split(' '), ReadOrbits(catalogue, $"\"filter\": {filter}").Mission.Satellites.Select(satellite => satellite.Id));
    }

    [Fact]
    public void AFilterThatMatchesNothing_SuggestsAName() => Assert.Contains(
        "did you mean \"SAT 11\"", Refusal(() => ReadOrbits(In("tle", ("11", Usual)), "\"filter\": \"SAT-11\"")).Message);

    [Theory]
    [InlineData("MEAN_ELEMENT_THEORY = DSST")]
    [InlineData("EPHEMERIS_TYPE = 4")]
    [InlineData("REF_FRAME = EME2000")]
    [InlineData("TIME_SYSTEM = TAI")]
    public void ElementsOfAnotherTheory_AreRefused(string line) =>
        Assert.Contains(line.Split(' ')[0], Refusal(() => ReadOrbits($"{In("kvn", ("1", Usual))}\n{line}\n")).Place);

    [Theory]
    [InlineData("", "holds no orbits")]
    [InlineData("No GP data found", "holds no orbits")]
    [InlineData("[{\"error\": \"log in first\"}]", "holds no orbits")]
    [InlineData("<!DOCTYPE html><html><body>Not found</body></html>", "is it a web page?")]
    [InlineData("CCSDS_AEM_VERS = 1.0\nMETA_START\n", "use an OMM or an OEM")]
    public void AFailedDownload_OrAnotherMessage_IsRefused(string text, string cause) =>
        Assert.Contains(cause, Refusal(() => ReadOrbits(text)).Message);
}
