using System.Globalization;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public sealed class VectorWidthTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Eccentric orbits, on which neighbouring moments need different numbers of Kepler's rounds.</summary>
    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task Audit_OnAnotherWidth_FindsTheSameBits(string instructionsTurnedOff)
    {
        var mission = Tiny.Mission(satellites: 4);
        mission = mission with { Satellites = [.. mission.Satellites.Select(OnEccentricOrbit)] };
        await Command.SucceedsAsync("plan", folder.Write("mission.json", mission), "--out", folder["out"], "--gap", "0.3");

        using var audit = ChildProcess.Dotnet("orbitflow", ["audit", folder["out"]], new() { [instructionsTurnedOff] = "0" });

        Assert.True(await audit.ExitCodeAsync() == 0, audit.Output);
        Assert.Matches(@"windows recomputed +4 +ok", audit.Output);
        Assert.DoesNotContain("compared within", audit.Output);
    }

    private static Satellite OnEccentricOrbit(Satellite satellite, int number) => satellite with
    {
        Kepler = null,
        Omm = new Dictionary<string, string>
        {
            ["EPOCH"] = "2021-07-25T12:00:00",
            ["MEAN_MOTION"] = "13.5",
            ["ECCENTRICITY"] = (0.001 + (0.02 * number)).ToString(CultureInfo.InvariantCulture),
            ["INCLINATION"] = "97.6",
            ["RA_OF_ASC_NODE"] = $"{40 * number}",
            ["ARG_OF_PERICENTER"] = "70",
            ["MEAN_ANOMALY"] = $"{25 * number}",
            ["BSTAR"] = "0.0001",
        },
    };
}
