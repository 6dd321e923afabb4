using System.Text.RegularExpressions;
using Orbitflow.Orbits;
using static Orbitflow.Input.Tests.Orbits.OrbitText;

namespace Orbitflow.Input.Tests.Orbits;

public partial class TwoLineTests : FolderTests
{
    [Theory]
    [InlineData("A0000", "100000")]
    [InlineData("J2931", "182931")]
    [InlineData("Z9999", "339999")]
    [InlineData("00005", "5")]
    [InlineData("    5", "5")]
    [InlineData(" 7530", "7530")]
    public void ACatalogueNumber_InAlpha5OrPadded_IsTheIdInDecimal(string number, string id)
    {
        var satellite = ReadSatellite(Tle(Usual, number));
        Assert.Equal((id, Usual), (satellite.Id, ElementSet.Of(satellite)));
    }

    [Fact]
    public void ANegativeDragTerm_KeepsItsSign() =>
        Assert.Equal(-0.00012345, ElementSet.Of(ReadSatellite(Tle(Usual with { BStar = -0.00012345 }))).BStar);

    [Theory]
    [InlineData("43000-10", 0.43e-10)]
    [InlineData("-4300-10", -0.43e-10)]
    [InlineData("87000-11", 0.87e-11)]
    public void ADragTerm_MayHaveATwoDigitExponent(string field, double drag)
    {
        var lines = Tle(Usual).Split('\n');
        var first = WithChecksum(lines[0][..^1].Replace(" 12345-3", field));
        Assert.Equal(drag, ElementSet.Of(ReadSatellite(first + lines[1])).BStar, 1e-20);
    }

    [Theory]
    [InlineData("  predicted")]
    [InlineData("      0.0      1440.0        360.00")]
    [InlineData("# 2 of 3")]
    [InlineData("7")]
    public void WhatFollowsColumn69_IsPassedOver(string remark) =>
        Assert.Equal(Tle(Usual).Split('\n')[..2], ReadSatellite(Tle(Usual).Replace("\n", $"{remark}\n")).Tle);

    [Theory]
    [InlineData("", null)]
    [InlineData("1 HOPE\n", "1 HOPE")]
    [InlineData("2 2024\n", "2 2024")]
    [InlineData("1KUNS-PF\n", "1KUNS-PF")]
    [InlineData("0 RADAR 1\n", "RADAR 1")]
    [InlineData("RADAR (R/B), SPARE       \r\n", "RADAR (R/B), SPARE")]
    [InlineData("[TEST] 1\n", "[TEST] 1")]
    public void AName_IsReadHoweverItStarts(string line, string? name) => Assert.Equal(name, ReadSatellite(line + Tle(Usual)).Name);

    [Fact]
    public void TwoAndThreeLineSets_MayBeMixed() => Assert.Equal(
        [("1", null), ("2", "SECOND"), ("3", null)],
        ReadOrbits(
            $"{Tle(Usual, "1")}\nSECOND\n{Tle(Usual, "2")}{Tle(Usual, "3")}").Mission.Satellites.Select(each => (each.Id, each.Name)));

    [Theory]
    [InlineData("26900A", " ")]
    [InlineData("26900A", "\u00A0")]
    [InlineData("", " ")]
    [InlineData("", "\t")]
    public void SpacesFromAWebPage_AndABlankDesignator_GiveTheStandardLines(string designator, string space)
    {
        var clean = Tle(Usual, designator: designator);
        Assert.Equal(clean.Split('\n')[..2], ReadSatellite(clean.Replace(" ", space)).Tle);
        Assert.Equal(clean.Split('\n')[..2], ReadSatellite(Spaces().Replace(clean, space)).Tle);
    }

    [Theory]
    [InlineData(1957)]
    [InlineData(1999)]
    [InlineData(2000)]
    [InlineData(2056)]
    public void ATwoDigitYear_TurnsAt1957(int year)
    {
        var set = Usual with { Epoch = new(year, 10, 4, 0, 0, 0, TimeSpan.Zero) };
        Assert.Equal(set, ElementSet.Of(ReadSatellite(Tle(set))));
    }

    [Fact]
    public void ABadChecksum_NamesItsLine()
    {
        var problem = Refusal(() => ReadOrbits($"FIRST\n{Tle(Usual, "1")}\nSECOND\n{Tle(Usual, "2").Replace("140.0000", "141.0000")}"));
        Assert.Equal("line 7", problem.Place);
        Assert.Contains("bad checksum", problem.Message);
    }

    [Fact]
    public void AnyOneWrongDigit_IsRefused()
    {
        var clean = Tle(Usual);
        foreach (var (index, digit) in clean.Index().Where(each => char.IsDigit(each.Item)))
        {
            Assert.Throws<InputException>(() => ReadOrbits(clean.Remove(index, 1).Insert(index, $"{(digit - '0' + 3) % 10}")));
        }
    }

    [Fact]
    public void LinesThatDoNotPair_AreRefused()
    {
        var (one, two) = (Tle(Usual, "1").Split('\n'), Tle(Usual, "2").Split('\n'));
        Assert.Contains("another satellite", Refusal(() => ReadOrbits($"{one[0]}\n{two[1]}")).Message);
        Assert.Contains("second line does not follow", Refusal(() => ReadOrbits($"{one[0]}\n{two[0]}\n{two[1]}")).Message);
        Assert.Contains("no first line", Refusal(() => ReadOrbits($"{one[0]}\n{one[1]}\n{two[1]}")).Message);
        Assert.Contains("cut short", Refusal(() => ReadOrbits($"{one[0]}\n{one[1][..50]}")).Message);
    }

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();
}
