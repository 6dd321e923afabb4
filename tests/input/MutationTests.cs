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
public class MutationTests : FolderTests
{
    private const int Rounds = 400;

    private static readonly string[] Splinters =
    [
        "\"", ",", ";", "\n", "\t", " ", "\0", "-", ".", ":", "=", "[", "]", "{", "}", "<", ">", "&a ", "*a", "#", "0", "9", "e9", "e-99",
        "99999999999", "null", "NaN", "\\ud800", "😀", "\u00A0", "٣", "°",
    ];

    public static TheoryData<string> Kinds =>
        [.. OrbitText.Formats, "oem", "oem xml", "site csv", "site geojson", "site xlsx", "mission json", "mission yaml"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ADamagedFile_IsRefusedOrUsable(string kind)
    {
        var (random, clean, refused) = (new Random(kind.Sum(letter => letter)), Clean(kind), 0);
        Assert.NotNull(ReadAs(kind, clean));
        for (var round = 0; round < Rounds; round++)
        {
            var damaged = Enumerable.Range(0, random.Next(1, 4)).Aggregate(clean, (bytes, _) => Mutate(bytes, random));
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

    private static byte[] Clean(string kind) => kind == "site xlsx" ? Xlsx.Of(SiteFileTests.Sheet) : Encoding.UTF8.GetBytes(kind switch
    {
        "oem" or "oem xml" => OrbitText.Oem(OrbitText.States(Start, 5), "EME2000", xml: kind != "oem"),
        "site csv" => SiteFileTests.Clean,
        "site geojson" => SiteFileTests.Points,
        "mission json" => File.ReadAllText(Path.Combine(Samples.Repository, "examples/small/mission.json")),
        "mission yaml" => MissionTests.Yaml,
        _ => OrbitText.In(kind, ("11", OrbitText.Usual), ("12", OrbitText.Usual)),
    });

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
