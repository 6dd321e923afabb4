using System.Text.Json;
using Orbitflow.Input.Tests.Orbits;
using Orbitflow.Input.Tests.Sites;

namespace Orbitflow.Input.Tests;

public class LimitTests : FolderTests
{
    private const string TwoSites = """{ "id": "A", "lat": 1, "lon": 2 }, { "id": "B", "lat": 3, "lon": 4 }""";

    [Theory]
    [InlineData("ORBITFLOW_MAX_FILE_MEGABYTES")]
    [InlineData("ORBITFLOW_MAX_DEPTH")]
    [InlineData("ORBITFLOW_MAX_VALUES")]
    [InlineData("ORBITFLOW_MAX_SATELLITES")]
    [InlineData("ORBITFLOW_MAX_TARGETS")]
    [InlineData("ORBITFLOW_MAX_STATIONS")]
    [InlineData("ORBITFLOW_MAX_HORIZON_DAYS")]
    [InlineData("ORBITFLOW_MAX_GRAPH_NODES")]
    public void EachLimit_HoldsForFilesAndEvents_AndNamesItsSetting(string setting)
    {
        var text = MissionText(Walker(2), TwoSites, TwoSites, more: new(' ', 1_000_000)).Replace("21T06", "23T06");
        var data = JsonElement.Parse(text, new() { AllowTrailingCommas = true });
        var lowered = InputLimits.From(name => name == setting ? "1" : null);
        Assert.Equal(2, Read(text).Mission.Targets.Count);
        Assert.EndsWith(setting, Refusal(() => Read(text, lowered)).Message);
        Assert.EndsWith(setting, Refusal(() => MissionReader.ReadInline(data, "event", lowered)).Message);
    }

    [Fact]
    public void ASettingThatIsNoNumber_IsRefused() => Assert.Equal("lots", Refusal(() => InputLimits.From(_ => "lots")).Value);

    [Fact]
    public void AHugeFile_IsRefusedUnread()
    {
        using (var file = File.Create(Path.Combine(Folder, "huge")))
        {
            file.SetLength(129_000_000);
        }

        AssertRefusedCheaply("ORBITFLOW_MAX_FILE_MEGABYTES", () => Read(MissionText(targets: """{ "file": "huge" }""")));
    }

    [Fact]
    public void AHugeWalkerPattern_IsRefusedUnexpanded() =>
        AssertRefusedCheaply("ORBITFLOW_MAX_SATELLITES", () => Read(MissionText(Walker(2_000_000_000))));

    [Fact]
    public void AFineGridOverALongHorizon_IsRefused() => AssertRefusedCheaply("ORBITFLOW_MAX_GRAPH_NODES", () =>
        Read(MissionText(Walker(100), more: "\"planning\": { \"stepSeconds\": 0.1 }").Replace("06-21T06", "07-21T06")));

    [Fact]
    public void YamlAliases_AreRefusedUnexpanded()
    {
        var levels = Enumerable.Range(1, 12).Select(n => $"a{n}: &a{n} [{string.Join(", ", Enumerable.Repeat($"*a{n - 1}", 9))}]\n");
        AssertRefusedCheaply("ORBITFLOW_MAX_VALUES", () => Read("a0: &a0 x\n" + string.Concat(levels)));
    }

    [Theory]
    [InlineData("", "[")]
    [InlineData("a: ", "[")]
    [InlineData("a:\n", "- ")]
    public void DeepNesting_IsRefused(string start, string level) =>
        Assert.EndsWith("ORBITFLOW_MAX_DEPTH", Refusal(() => Read(start + string.Concat(Enumerable.Repeat(level, 100_000)))).Message);

    [Fact]
    public void DeepXml_IsRefused() =>
        Assert.EndsWith("ORBITFLOW_MAX_DEPTH", Refusal(() => ReadOrbits(string.Concat(Enumerable.Repeat("<a>", 100_000)))).Message);

    [Fact]
    public void AWorkbookThatUnpacksHuge_IsRefusedStillPacked()
    {
        var packed = Xlsx.Of([["lat", "lon", new string('x', 12_000_000)]]);
        AssertRefusedCheaply("ORBITFLOW_MAX_FILE_MEGABYTES", () => ReadSites(packed, new() { MaxFileMegabytes = 1 }));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("kmz")]
    [InlineData("shapefile")]
    public void AFileThatUnpacksHuge_IsRefusedStillPacked(string kind)
    {
        var huge = new byte[12_000_000];
        var packed = kind switch
        {
            "gzip" => Packed.Gzip(huge),
            "kmz" => Packed.Zip([("doc.kml", huge)]),
            _ => Packed.Zip([("sites.shp", huge), ("sites.dbf", huge)]),
        };
        AssertRefusedCheaply("ORBITFLOW_MAX_FILE_MEGABYTES", () => ReadSites(packed, new() { MaxFileMegabytes = 1 }));
    }

    [Theory]
    [InlineData("targets")]
    [InlineData("stations")]
    [InlineData("satellites")]
    public void AnInlineList_IsCountedBeforeItIsBuilt(string list)
    {
        var entries = string.Join(',', Enumerable.Repeat("""{"id":"A"}""", 100_000));
        var limits = new InputLimits { MaxTargets = 9, MaxStations = 9, MaxSatellites = 9 };
        var json = Write("long.json", $$"""{ "{{list}}": [{{entries}}] }""");
        var yaml = Write("long.yaml", $"{list}:\n{string.Concat(Enumerable.Repeat("- id: A\n", 100_000))}");
        var data = JsonElement.Parse(File.ReadAllText(json));
        var setting = $"ORBITFLOW_MAX_{list.ToUpperInvariant()}";

        AssertRefusedCheaply(setting, () => MissionReader.ReadFile(json, limits));
        AssertRefusedCheaply(setting, () => MissionReader.ReadFile(yaml, limits));
        AssertRefusedCheaply(setting, () => MissionReader.ReadInline(data, "event", limits));
    }

    [Fact]
    public void TargetsThatAnEventAdds_AreCountedBeforeTheyAreBuilt()
    {
        var mission = Read(MissionText()).Mission;
        var list = JsonElement.Parse($"[{string.Join(',', Enumerable.Repeat("""{"id":"A"}""", 100_000))}]");
        AssertRefusedCheaply("ORBITFLOW_MAX_TARGETS", () => MissionReader.ReadTargets(list, mission, "event", new() { MaxTargets = 9 }));
    }

    [Fact]
    public void EachKindOfMapAndWorkbook_CountsItsSites()
    {
        byte[][] files =
        [
            Packed.Gzip(MapFiles.FeatureLines), Packed.Gzip(MapFiles.Satnogs), Packed.Zip(("doc.kml", MapFiles.Kml)),
            Packed.Zip(MapFiles.Shapefile()), Xlsx.Of(SiteFileTests.Sheet),
        ];
        Assert.All(files, file =>
        {
            Assert.EndsWith("MAX_TARGETS", Refusal(() => ReadSites(file, new() { MaxTargets = 1 })).Message);
            Assert.Equal(2, ReadSites(file, new() { MaxTargets = 2 }).Mission.Targets.Count);
        });
    }

    [Fact]
    public void EachKindOfEphemeris_CountsItsSatellitesAndValues()
    {
        var states = OrbitText.States(Start, 200).ToList();
        var oem = OrbitText.Oem(states, "TEME");
        byte[] Twice(string text) => Packed.Zip(("a", text), ("b", text));
        byte[][] files =
        [
            Packed.Gzip(EphemerisText.Sp3(states, ids: "L01 L02")), Twice(EphemerisText.Stk(states)), Twice(EphemerisText.Starlink(states)),
            Packed.Gzip(oem + oem.Replace("900A", "900B")),
            Packed.Gzip(EphemerisText.Planet("0e10", Start, states[0].State) + EphemerisText.Planet("0e11", Start, states[0].State)),
        ];
        Assert.All(files, file =>
        {
            Assert.EndsWith("MAX_SATELLITES", Refusal(() => ReadOrbits(file, "", new() { MaxSatellites = 1 })).Message);
            Assert.EndsWith("MAX_VALUES", Refusal(() => ReadOrbits(file, "", new() { MaxValues = 100 })).Message);
        });
    }

    [Fact]
    public void DeepKml_IsRefused() => Assert.EndsWith(
        "ORBITFLOW_MAX_DEPTH", Refusal(() => ReadSites("<kml>" + string.Concat(Enumerable.Repeat("<Folder>", 100_000)))).Message);

    [Fact]
    public void RecordsInFiles_CountTowardsTheLimits()
    {
        Assert.EndsWith("MAX_TARGETS", Refusal(() => ReadSites(SiteFileTests.Clean, new() { MaxTargets = 1 })).Message);
        Assert.EndsWith("MAX_TARGETS", Refusal(() => ReadSites(SiteFileTests.Points, new() { MaxTargets = 1 })).Message);
        var catalogue = OrbitText.In("tle", ("1", OrbitText.Usual), ("2", OrbitText.Usual));
        Assert.EndsWith("MAX_SATELLITES", Refusal(() => ReadOrbits(catalogue, "", new() { MaxSatellites = 1 })).Message);
        Assert.Single(ReadOrbits(catalogue, "\"filter\": 2", new() { MaxSatellites = 1 }).Mission.Satellites);
    }

    [Theory]
    [InlineData("[", """{ "NORAD_CAT_ID": "#" },""")]
    [InlineData("<ndm>", "<omm><NORAD_CAT_ID>#</NORAD_CAT_ID></omm>")]
    [InlineData("CCSDS_OMM_VERS = 2.0\n", "NORAD_CAT_ID   = #\n")]
    public void TooManyOmmRecords_AreRefusedBeforeTheFileIsParsed(string head, string record)
    {
        var unfinished = head + string.Concat("11234".Select(digit => record.Replace('#', digit)));

        var refusal = Refusal(() => ReadOrbits(unfinished, "", new() { MaxSatellites = 3 }));

        Assert.EndsWith("MAX_SATELLITES", refusal.Message);
        Assert.Equal("4", refusal.Value);
    }

    [Fact]
    public void ACatalogue_IsRefusedAtTheFirstSatelliteTooMany()
    {
        var catalogue = string.Concat(Enumerable.Range(1, 50).Select(number => OrbitText.Tle(OrbitText.Usual, $"{number}")));
        Assert.Equal("4", Refusal(() => ReadOrbits(catalogue, "", new() { MaxSatellites = 3 })).Value);
    }

    [Fact]
    public void XmlEntities_AreNeverResolved()
    {
        var entity = $"<!DOCTYPE ndm [<!ENTITY name SYSTEM \"{new Uri(Write("private", "secret"))}\">]>";
        var problem = Refusal(() => ReadOrbits(entity + OrbitText.In("xml", ("1", OrbitText.Usual)).Replace("SAT 1", "&name;")));
        Assert.Contains("entities are never resolved", problem.Message);
        Assert.Contains("entities are never resolved", Refusal(() => ReadSites($"{entity}<kml>&name;</kml>")).Message);
    }

    private static string Walker(int count) =>
        $$"""{ "id": "W", {{Kepler}}, "walker": { "satellites": {{count}}, "planes": 1, "phasing": 0 } }""";

    private static void AssertRefusedCheaply(string setting, Func<object> read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.EndsWith(setting, Refusal(read).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }
}
