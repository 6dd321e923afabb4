using Orbitflow.Contracts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Pricing;
using Orbitflow.Solver.Routing;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class CostToGoTableTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(40);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ATableThatDropsItsRows_FindsTheSameBestAsAWholeOne(int seed)
    {
        var mission = seed % 2 == 0 ? new RandomMission(seed).Small(2, targets: 150) : new RandomOrders(seed).Small(2, targets: 60);
        var context = (mission with { Pinned = [] }).Request().Context();
        var (scales, search) = (context.Planner.Scales, context.PriceSearch());
        search.Stage(rounds: 5, stepShare: 0.15, new(MemoryLevels: 32));
        Strictness[] strictnesses = [default, new(ForbidsReturns: true, ExtraSlews: 0), new(ForbidsReturns: true, ExtraSlews: 8)];

        foreach (var (network, strictness) in context.Problem.Networks.SelectMany(_ => strictnesses, (own, each) => (own, each)))
        {
            var (values, whole, dropping) = (new NodeValues(), new CostToGoTable(), new CostToGoTable());
            values.Fill(network, new(search.Multipliers.Prices), [], scales.IsPriced(network));

            whole.Fill(values, scales.Proving(network, levels: 64), strictness, []);
            dropping.FillForBest(values, scales.Proving(network, levels: 64), strictness);

            Assert.Equal(whole.Best, dropping.Best);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EnvelopesAndRoundingDown_AreNeverBelowTheExactTable(int seed)
    {
        var context = OnWholeMegabytes(seed).Request().Context();
        var search = context.PriceSearch();
        search.Stage(rounds: seed % 4, stepShare: 0.15, new(MemoryLevels: 32));

        foreach (var network in context.Problem.Networks)
        {
            foreach (var strictness in (Strictness[])[default, new(ForbidsReturns: true, ExtraSlews: 4)])
            {
                var exact = Proof(context, search, network, levels: 4096, strictness);
                Assert.True(exact.Scale.IsExact);
                foreach (var levels in (int[])[2, 3, 7, 8, 9, 16, 33, 100, 1000])
                {
                    var rounded = Proof(context, search, network, levels, strictness);
                    Assert.True(rounded.Best >= exact.Best - 1e-3, $"{levels} levels prove {rounded.Best}, under {exact.Best}");

                    rounded.FillForBest(rounded.Values, rounded.Scale.WithoutEnvelopes(), strictness);
                    Assert.True(rounded.Best >= exact.Best - 1e-3, $"{levels} whole levels prove {rounded.Best}, under {exact.Best}");
                }
            }
        }
    }

    [Theory]
    [InlineData(0, 137)]
    [InlineData(137, 0)]
    public void RoundingDown_StillPaysForTheDataThatItRoundsAway(double initialMegabytes, double imageMegabytes)
    {
        static Target Once(string id, double seconds) =>
            Track.Target(id, seconds) with { Start = Track.At(seconds), End = Track.At(seconds + 9) };
        var context = (Track.Mission(900, Track.Satellite("A") with { InitialMemoryMegabytes = initialMegabytes }) with
        {
            Targets = [Once("first", 100) with { SizeMegabytes = imageMegabytes }, Once("second", 250)],
            Stations = [Track.Station("ground", 700) with { Score = 1000 }],
        }).Request().Context();
        var (network, values, table) = (context.Problem.Networks[0], new NodeValues(), new CostToGoTable());
        values.Fill(network, new(context.Free), [], pricesMemory: false);
        double BestOn(MemoryScale scale)
        {
            table.FillForBest(values, scale, default);
            return table.Best;
        }

        var exact = BestOn(context.Planner.Scales.Proving(network, levels: 4096));
        var roundedDown = BestOn(context.Planner.Scales.Proving(network, levels: 8).WithoutEnvelopes());

        Assert.True(roundedDown >= exact - 1e-3, $"{roundedDown} is under {exact}");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Envelope_ClearsEveryCorner_AndAddsNothingToAStraightLine(int seed)
    {
        const int Top = 40;
        var random = new Random(seed);
        var size = new Level(random.Next(5), 0.01f + (0.98f * random.NextSingle()));
        var envelope = new Envelope(size, LastLevel: Top - size.Below, MostSlope: random.Next(2));
        float[] Shifted(float[] values)
        {
            float[] padded = [Levels.Impossible, .. values, .. Enumerable.Repeat(Levels.Impossible, 2 * Levels.WidthFor(Top + 1))];
            var shifted = new float[Levels.WidthFor(Top + 1)];
            envelope.Shift(shifted, ref padded[1], amount: 2);
            return shifted;
        }

        float[] jagged = [.. Enumerable.Range(0, Top + 1).Select(level => (float)random.Next(4) - (level / 7 * 5))];
        float[] straight = [.. Enumerable.Range(0, Top + 1).Select(level => 50 - (0.5f * level))];
        var (overJagged, overStraight) = (Shifted(jagged), Shifted(straight));

        for (var level = 0; level < envelope.LastLevel; level++)
        {
            var corner = jagged[level + size.Below + 1];
            Assert.True(overJagged[level] >= 2 + float.Lerp(jagged[level + size.Below], corner, size.Share) - 1e-4);
            Assert.True(float.Lerp(overJagged[level], overJagged[level + 1], 1 - size.Share) >= 2 + corner - 1e-4);
            Assert.Equal(52 - (0.5 * (level + size.Below + size.Share)), overStraight[level], 1e-4);
        }
    }

    /// <summary>A recorder of about ten images, which binds, and for which a megabyte is an exact level.</summary>
    private static Mission OnWholeMegabytes(int seed)
    {
        var (mission, random) = (new RandomMission(seed).Small(2, targets: 150), new Random(seed));
        return mission with
        {
            Pinned = [],
            Satellites = [.. mission.Satellites.Select(each => each with { MemoryMegabytes = 2003, DownlinkMbps = 80 })],
            Stations = [.. mission.Stations.Select(each => each with { DownlinkMbps = each.DownlinkMbps is null ? null : 56 })],
            Targets = [.. mission.Targets.Select(each => each with { SizeMegabytes = random.Next(100, 300) })],
        };
    }

    private static CostToGoTable Proof(SearchContext context, PriceSearch search, Network network, int levels, Strictness strictness)
    {
        var (values, table) = (new NodeValues(), new CostToGoTable());
        values.Fill(network, new(search.Multipliers.Prices), [], pricesMemory: false);
        table.FillForBest(values, context.Planner.Scales.Proving(network, levels), strictness);
        return table;
    }
}
