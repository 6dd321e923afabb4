using static Orbitflow.Input.Tests.Sites.Xlsx;

namespace Orbitflow.Input.Tests.Sites;

public class WorkbookTests : FolderTests
{
    /// <summary>The mission's day, as a workbook counts.</summary>
    private const double Day = 46194;

    private static readonly object[] Header = ["id", "lat", "lon", "score"];

    [Fact]
    public void AMergedCell_HoldsForEachRowThatItCovers()
    {
        var book = Merging("D2:D3 B3:B4", [Header, ["A", 1, 2, 7], ["B", 3, 4], ["C", "", 6]]);
        Assert.Equal([(1, 7), (3, 7), (3, 1)], ReadSites(book).Mission.Targets.Select(site => (site.Lat, site.Score)));
    }

    [Fact]
    public void AMergedTitle_AMergedNote_AndATallRecord_MakeNoSites()
    {
        object[][] sheet = [["Orders for June"], Header, ["A", 1, 2, 7], [], ["B", 3, 4, 8], [], ["Checked by us on 20 June."]];
        Assert.Equal(["A", "B"], ReadSites(Merging("A1:D1 A3:A4 B3:B4 C3:C4 D3:D4 A7:D7", sheet)).Mission.Targets.Select(site => site.Id));
    }

    [Fact]
    public void AMergedHeader_NamesThePartsUnderIt()
    {
        object[][] sheet =
        [
            ["id", "Latitude", "", "", "Longitude"], ["", "deg", "min", "N/S", "deg", "min", "E/W"], ["A", 23, 30, "S", 46, 45, "W"],
        ];
        var target = Assert.Single(ReadSites(Merging("A1:A2 B1:D1 E1:G1", sheet)).Mission.Targets);
        Assert.Equal(("A", -23.5, -46.75), (target.Id, target.Lat, target.Lon));
    }

    [Fact]
    public void AGroupAboveTheHeader_IsPassedOver()
    {
        var book = Merging("A1:A2 B1:C1 D1:D2", [["id", "Position", "", "score"], ["", "lat", "lon"], ["A", 1, 2, 7]]);
        var target = Assert.Single(ReadSites(book).Mission.Targets);
        Assert.Equal(("A", 1, 7), (target.Id, target.Lat, target.Score));
    }

    [Theory]
    [InlineData("", "n", "no saved value")]
    [InlineData("<v/>", "n", "no saved value")]
    [InlineData("<v>0</v>", "n", "no saved value")]
    [InlineData("<v>#DIV/0!</v>", "e", "gives an error")]
    public void AFormulaWithNoValue_IsRefusedByItsCell(string saved, string type, string cause)
    {
        var problem = Refusal(() => ReadSites(Uncalculated([Header, ["A", 1, 2, 7], ["B", 3, 4, new Formula(saved, type)]])));
        Assert.Equal("line 3, cell D3", problem.Place);
        Assert.Contains(cause, problem.Message);
    }

    [Fact]
    public void ALastRowWhosePlaceIsUncalculated_IsNotTakenForANote()
    {
        var book = Of([Header, ["A", 1, 2, 7], ["Port of Rio de Janeiro", new Formula(""), new Formula("")]]);
        Assert.Contains("cell B3", Assert.Throws<InputException>(() => ReadSites(book)).Message);
    }

    [Fact]
    public void AFormula_GivesItsSavedValue_AndNeedsNoneInAColumnThatIsIgnored()
    {
        var book = Of(
            [[.. Header, "cost"], ["A", 1, 2, new Formula("<v>0</v>"), new Formula("")], ["B", 3, 4, new Formula("<v/>", "str")]]);
        Assert.Equal([0, 1], ReadSites(book).Mission.Targets.Select(site => site.Score));
    }

    [Theory]
    [InlineData("h:mm")]
    [InlineData("[h]:mm:ss")]
    [InlineData("yyyy-mm-dd h:mm")]
    public void ATimeWithNoDate_IsRefusedByItsCell(string format)
    {
        var problem = Refusal(() => ReadSites(Of([["lat", "lon", "end"], [1, 2, new Shown(0.25, format)]])));
        Assert.Equal("line 2, cell C2, end", problem.Place);
        Assert.Contains("no date", problem.Message);
    }

    [Fact]
    public void DatesAndTimes_AreReadAsTheSheetShowsThem()
    {
        object[][] sheet =
        [
            ["lat", "lon", "start date", "start time", "end"],
            [1, 2, new Shown(Day, "yyyy-mm-dd"), new Shown(0.125, "h:mm"), new Shown(Day, "yyyy-mm-dd")],
            [1, 2, new Shown(Day - 1, "yyyy-mm-dd"), new Shown(0, "h:mm"), new Shown(Day, "yyyy-mm-dd h:mm")],
        ];
        Assert.Equal(
            [(Start.AddHours(3), Start.AddDays(1)), (Start.AddDays(-1), Start)],
            ReadSites(Of(sheet)).Mission.Targets.Select(site => (site.Start.Value, site.End.Value)));
    }

    [Fact]
    public void AUnitThatOnlyTheCellsFormatShows_Counts() => Assert.Equal(
        304.8, ReadSites(Of([["lat", "lon", "altitude"], [1, 2, new Shown(1000, "0 \"ft\"")]])).Mission.Targets[0].AltitudeMeters);
}
