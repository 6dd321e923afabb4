using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Hosting;
using Orbitflow.Solver;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Planning;

/// <summary>The first use of a serializer or a hot loop is slow. These pay for it on a core that would otherwise be idle.</summary>
internal static class WarmUp
{
    /// <summary>While the mission is being stored.</summary>
    public static async Task BeforeTheRunAsync(Pipeline pipeline)
    {
        await pipeline.Context.Bus.RehearseAsync();
        Learn(typeof(RunRecord));
        ArtifactStore.Sha256Of<SatelliteWindows?>(null);
        ArtifactStore.Sha256Of<SatelliteGraph?>(null);
        HotLoops.Compile();
    }

    /// <summary>While its files are being read.</summary>
    public static void BeforeAReplan() => Learn(typeof(MissionRecord), typeof(Schedule), typeof(Mission), typeof(RunRecord), typeof(Plan));

    /// <summary>While the solver sets up its problem.</summary>
    public static void BeforeTheCheck() => Learn(typeof(Plan), typeof(Schedule), typeof(ScheduleChange));

    private static void Learn(params Type[] types) => Array.ForEach(types, type => OrbitflowJson.Compact.GetTypeInfo(type));
}
