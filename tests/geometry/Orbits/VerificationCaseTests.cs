using System.Globalization;
using Orbitflow.Orbits;
using Orbitflow.Tests;

namespace Orbitflow.Geometry.Tests.Orbits;

/// <summary>The 33 cases of "Revisiting Spacetrack Report #3".</summary>
public class VerificationCaseTests
{
    [Fact]
    public void EveryPublishedState_AgreesWithinOneCentimetre()
    {
        // 33334 fails at its epoch; the one row listed under it is left over from the case before.
        var cases = ReadCases().Where(each => each.Number != "33334").ToList();
        Assert.Equal(32, cases.Count);
        var worstKm = 0.0;
        Assert.All(cases, each =>
        {
            foreach (var row in each.Rows)
            {
                Assert.True(each.Orbit.TryStateAt(row[0] * 60, out var state), $"{each.Number} fails at {row[0]} min");
                var missKm = (state.PositionKm - new Vec3(row[1], row[2], row[3])).Length;
                Assert.True(missKm < 1e-5, $"{each.Number} is {missKm} km off at {row[0]} min");
                Assert.InRange((state.VelocityKmPerSec - new Vec3(row[4], row[5], row[6])).Length, 0, 1e-8);
                worstKm = Math.Max(worstKm, missKm);
            }
        });
        TestContext.Current.TestOutputHelper.WriteLine($"The worst miss is {worstKm * 1e6:F3} mm.");
    }

    [Theory]
    [InlineData("22312", 494.2028672)]
    [InlineData("28350", 1560)]
    [InlineData("28872", 55)]
    [InlineData("29141", 440)]
    [InlineData("33333", 25)]
    [InlineData("33334", 0)]
    [InlineData("20413", 1844345)]
    public void ErrorCase_FailsWhereThePublishedRunStops(string number, double minutes) =>
        Assert.False(ReadCases().Last(each => each.Number == number).Orbit.TryStateAt(minutes * 60, out _));

    private static IEnumerable<(string Number, IPropagator Orbit, List<double[]> Rows)> ReadCases()
    {
        var sets = File.ReadLines(Samples.PathOf("sgp4/SGP4-VER.TLE")).Where(line => !line.StartsWith('#')).Chunk(2);
        var tables = new List<List<double[]>>();
        foreach (var line in File.ReadLines(Samples.PathOf("sgp4/tcppver.out")))
        {
            if (line.EndsWith("xx", StringComparison.Ordinal))
            {
                tables.Add([]);
                continue;
            }

            var fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Take(7);
            tables[^1].Add([.. fields.Select(field => double.Parse(field, CultureInfo.InvariantCulture))]);
        }

        return sets.Zip(tables, (lines, rows) =>
            (lines[0][2..7], Propagators.For(Fleet.With(lines), ElementSet.FromTle(lines[0], lines[1]).Epoch), rows));
    }
}
