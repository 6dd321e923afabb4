using System.Text;
using System.Text.Json;
using Orbitflow.Access;
using Orbitflow.Contracts;
using Orbitflow.Input.Tests.Missions;
using Orbitflow.Input.Tests.Orbits;
using Orbitflow.Input.Tests.Sites;
using Orbitflow.Tests;

namespace Orbitflow.Input.Tests;

/// <summary>A damaged file is either refused with a message, or gives a mission that can be stored, read back and searched.</summary>
[Trait("Speed", "Slow")]
public class MutationTests : FolderTests
{
    private const int Rounds = 400;

    private static readonly string[] Splinters =
    [
        "\"", ",", ";", "\n", "\t", " ", "\0", "-", ".", ":", "=", "[", "]", "{", "}", "<", ">", "&a ", "*a", "#", "0", "9", "e9", "e-99",
        "99999999999", "null", "NaN", "\\ud800", "😀", "\u00A0", "٣", "°",
    ];

    public static TheoryData<string> Kinds =>
    [
        .. OrbitText.Formats, "oem", "oem xml", "oem segments", "sp3", "sp3 positions", "stk", "starlink", "planet", "gzip",
        "site csv", "site parts", "site pairs", "site wkt", "site geojson", "site lines", "site satnogs", "site kml", "site kmz",
        "site xlsx", "site xlsx parts", "site shapefile", "site shapefile parts", "mission json", "mission yaml",
    ];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ADamagedFile_IsRefusedOrUsable(string kind)
    {
        var (random, parts, refused) = (new Random(kind.Sum(letter => letter)), PartsOf(kind), 0);
        var clean = parts is null ? Clean(kind) : Packed.Zip(parts);
        Assert.NotNull(ReadAs(kind, clean));
        for (var round = 0; round < Rounds; round++)
        {
            var damaged = parts is null ? Damage(clean, random) : DamageOne(parts, random);
            try
            {
                AssertUsable(ReadAs(kind, damaged).Mission);
            }
            catch (InputException refusal) when (!refusal.Problems.Any(problem => problem.File == "stored"))
            {
                Assert.All(refusal.Problems, problem => Assert.DoesNotContain(problem.ToString(), char.IsControl));
                refused++;
            }
            catch (Exception failure)
            {
                Assert.Fail($"Round {round}: {failure}\n{Encoding.UTF8.GetString(damaged)}");
            }
        }

        Assert.InRange(refused, Rounds / 10, Rounds - 1);
    }

    private static void AssertUsable(Mission mission)
    {
        var stored = Json(mission);
        Assert.Equal(stored, Json(MissionReader.ReadInline(JsonElement.Parse(stored), "stored").Mission));
        var found = new AccessEngine(mission).Find(mission.Satellites[0]);
        Assert.All([.. found.Targets, .. found.Stations], window =>
            Assert.True(window.StartSeconds >= 0 && window.StartSeconds < window.EndSeconds));
    }

    private static byte[] Damage(byte[] clean, Random random) =>
        Enumerable.Range(0, random.Next(1, 4)).Aggregate(clean, (bytes, _) => Mutate(bytes, random));

    /// <summary>Damage to a zip seldom gets past its unpacking, so this damages a file inside it.</summary>
    private static byte[] DamageOne(List<(string Name, byte[] Content)> parts, Random random)
    {
        var chosen = random.Next(parts.Count);
        return Packed.Zip(parts.Select((part, index) => index == chosen ? (part.Name, Damage(part.Content, random)) : part));
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        var (from, other) = (random.Next(bytes.Length + 1), random.Next(bytes.Length + 1));
        var to = Math.Min(bytes.Length, from + random.Next(random.Next(4) == 0 ? 40 : 3));
        byte[] insert = random.Next(6) switch
        {
            0 => [],
            1 => [(byte)random.Next(256)],
            2 => bytes[other..Math.Min(bytes.Length, other + random.Next(80))],
            _ => Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]),
        };
        return random.Next(30) == 0 ? bytes[..from] : [.. bytes[..from], .. insert, .. bytes[to..]];
    }

    private static List<(string Name, byte[] Content)> PartsOf(string kind) => kind switch
    {
        "site shapefile parts" => MapFiles.Shapefile(),
        "site xlsx parts" => Xlsx.Parts(
            [[["lat", "lon", "score", "end"], [1, 2, new Xlsx.Formula("<v>3</v>"), new Xlsx.Shown(46194, "yyyy-mm-dd")], [4, 5]]], "C2:C3"),
        _ => null,
    };

    private static byte[] Clean(string kind) => kind switch
    {
        "gzip" => Packed.Gzip(CleanText("tle")),
        "site kmz" => Packed.Zip(("doc.kml", MapFiles.Kml)),
        "site xlsx" => Xlsx.Of(SiteFileTests.Sheet),
        "site shapefile" => Packed.Zip(MapFiles.Shapefile()),
        _ => Encoding.UTF8.GetBytes(CleanText(kind)),
    };

    private static string CleanText(string kind) => kind switch
    {
        "oem" or "oem xml" => OrbitText.Oem(OrbitText.States(Start, 5), "EME2000", xml: kind != "oem"),
        "oem segments" => OrbitText.Oem(OrbitText.States(Start, 3), "TEME")
            + OrbitText.Oem(OrbitText.States(Start.AddMinutes(2), 3), "GCRF")
                .Replace("META_STOP", "USEABLE_START_TIME = 2026-06-21T00:02:30\nMETA_STOP"),
        "sp3" or "sp3 positions" =>
            EphemerisText.Sp3(OrbitText.States(Start, 6).Select(OrbitText.EarthFixed), hasVelocities: kind == "sp3"),
        "stk" => EphemerisText.Stk(OrbitText.States(Start, 5), "CoordinateSystem TrueOfDate\nDistanceUnit Meters"),
        "starlink" => EphemerisText.Starlink(OrbitText.States(Start, 3)),
        "planet" => string.Concat(OrbitText.States(Start, 1).Select((each, i) => EphemerisText.Planet($"0e1{i}", each.Time, each.State))),
        "site csv" => SiteFileTests.Clean,
        "site parts" => "id,lat,min,N/S,lon,E/W,alt,end date,end time,tz\n,deg,,,deg,,ft,,,\n"
            + "A,23,30,S,46,W,10,2026-06-21,10:00,CEST\nB,1,2,N,3,E,4 m,2026-06-22,,Asia/Tokyo\n\nNotes: none\n",
        "site pairs" => "id;lat, lon;size\nA;-23.5, -46.5;2 GB\nB;69°30'N 18°30'E;\n",
        "site wkt" => "id,wkt\nA,SRID=4326;POINT Z (18.5 69.5 10)\nB,MULTIPOINT ((-46.5 -23.5))\n"
            + "C,0101000020E610000000000000000016400000000000404440\n",
        "site geojson" => SiteFileTests.Points,
        "site lines" => MapFiles.FeatureLines,
        "site satnogs" => MapFiles.Satnogs,
        "site kml" => MapFiles.Kml,
        "mission json" => File.ReadAllText(Path.Combine(Samples.Repository, "examples/small/mission.json")),
        "mission yaml" => MissionTests.Yaml,
        _ => OrbitText.In(kind, ("11", OrbitText.Usual), ("12", OrbitText.Usual)),
    };

    private MissionRead ReadAs(string kind, byte[] content)
    {
        if (!kind.StartsWith("mission", StringComparison.Ordinal))
        {
            return kind.StartsWith("site", StringComparison.Ordinal) ? ReadSites(content) : ReadOrbits(content);
        }

        Write("cities.csv", SiteFileTests.Clean);
        Write("radar.tle", OrbitText.Tle(OrbitText.Usual));
        return MissionReader.ReadFile(Write("mission", content));
    }
}
