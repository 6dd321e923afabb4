using Orbitflow.Input.Tests.Orbits;
using Orbitflow.Input.Tests.Sites;

namespace Orbitflow.Input.Tests;

public class PackedFileTests : FolderTests
{
    private static readonly string Fleet = OrbitText.In("tle", ("1", OrbitText.Usual), ("2", OrbitText.Usual));

    [Fact]
    public void AMission_ItsOrbits_AndAWorkbook_MayAllBeGzipped()
    {
        Write("fleet", Packed.Gzip(Fleet));
        Write("sites", Packed.Gzip(Xlsx.Of(SiteFileTests.Sheet)));
        var text = MissionText("""{ "file": "fleet" }""", """{ "file": "sites" }""");
        var mission = MissionReader.ReadFile(Write("mission.json.gz", Packed.Gzip(text))).Mission;
        Assert.Equal((2, 2), (mission.Satellites.Count, mission.Targets.Count));
    }

    [Fact]
    public void GzipFilesThatWereJoined_AreReadThrough() =>
        Assert.Equal(2, ReadOrbits([.. Packed.Gzip(Fleet[..100]), .. Packed.Gzip(Fleet[100..])]).Mission.Satellites.Count);

    [Fact]
    public void AGzipFile_CutShortAnywhere_IsRefused()
    {
        var whole = Packed.Gzip(Fleet);
        Assert.All(Enumerable.Range(2, whole.Length - 2), length =>
            Assert.Contains("cut short", Refusal(() => ReadOrbits(whole[..length])).Message));
    }

    [Fact]
    public void AZipOfEphemerides_GivesASatelliteForEach()
    {
        var text = EphemerisText.Stk(OrbitText.States(Start, 5));
        var zip = Packed.Zip(("orbits/one.e", text), ("orbits/two.e", text), ("README", "Two satellites"));
        Assert.Equal(["one", "two"], ReadOrbits(zip).Mission.Satellites.Select(satellite => satellite.Id));
    }
}
