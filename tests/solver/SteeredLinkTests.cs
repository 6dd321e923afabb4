using Orbitflow.Contracts;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver.Tests;

public class SteeredLinkTests
{
    private static readonly Satellite Steered = Track.Satellite("A") with { SteeredAntenna = true };

    /// <summary>Always in view, at 2 MB a second.</summary>
    private static readonly Station Relay = new()
    {
        Id = "relay",
        Lat = 0,
        Lon = 0,
        Kepler = new(Track.Start, 42_164, 0, 0, 0, 0, 110),
        DownlinkMbps = 16,
        Score = 1,
    };

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 40)];

    [Fact]
    public void DataWithNoDeadline_WaitsForTheBetterStation()
    {
        var mission = Track.Mission(900, Steered) with
        {
            Targets = [Track.Target("early", 50)],
            Stations = [Relay, Track.Station("ground", 700) with { Score = 10 }],
        };
        var groundwork = mission.Request().Groundwork();
        var plan = groundwork.PinsOnly!.Copy();

        new BestResponse(groundwork.Planner, new(0), new()).Improve(plan, new(groundwork.Free));

        var contacts = new PlanWriter(groundwork.Problem).Write(plan).Where(activity => activity.Station is not null);
        Assert.Equal([("ground", 100)], contacts.Select(contact => (contact.Station, contact.Megabytes)));
    }

    /// <summary>Room for one image and a half, in the recorder or in what the relay can carry by the deadline.</summary>
    [Theory]
    [InlineData(1500, null)]
    [InlineData(100_000, 600.0)]
    public void ThePricedBound_CountsWholeImages(double memoryMegabytes, double? deliverWithinSeconds)
    {
        var targets = Enumerable.Range(0, 3)
            .Select(n => Track.Target($"T{n}", 100 + n) with { SizeMegabytes = 1000, DeliverWithinSeconds = deliverWithinSeconds });
        var mission = Track.Mission(900, Steered with { MemoryMegabytes = memoryMegabytes }) with
        {
            Targets = [.. targets.Select(target => target with { MinElevationDeg = 60 })],
            Stations = [Relay with { Score = 0 }],
        };

        var bound = mission.Request().Groundwork().PriceSearch().Prove(new(MemoryLevels: 128));

        Assert.Equal(1, bound, 0.01);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_WhereASlowLinkHoldsImagesBack_AgreeWithBruteForce(int seed)
    {
        var random = new Random(seed);
        var targets = Enumerable.Range(0, 5).Select(n => Track.Target($"T{n}", random.Next(0, 150), random.Next(1, 6)) with
        {
            SizeMegabytes = random.Next(40, 200),
            MinElevationDeg = 60,
            DeliverWithinSeconds = seed % 2 == 0 && random.Next(4) > 0 ? random.Next(60, 130) : null,
        });
        BruteForceTests.AssertAgreement(Track.Mission(240, Steered with { MemoryMegabytes = random.Next(200, 400) }) with
        {
            Planning = new() { StepSeconds = 60 },
            Targets = [.. targets],
            Stations = [Relay with { MinContactSeconds = 180 }],
        });
    }
}
