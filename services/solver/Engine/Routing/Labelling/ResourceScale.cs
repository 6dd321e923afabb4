using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Measures a label's usage of the resources that the table does not see: how soon it must begin to send, how much it owes, and
/// what its battery lacks. One unit of each is a difference that is too small to keep two labels for.
/// </summary>
internal sealed class ResourceScale(Battery? battery, double megabytesPerSecond, double unitSeconds, double unitWattHours)
{
    /// <summary>Null unless the satellite turns its body to meet short deadlines. A duty limit would need too many labels.</summary>
    public static ResourceScale? For(Network network, MemoryFacts facts, int beamWidth, DeadlineParameters parameters)
    {
        var slowestMegabytesPerSecond = network.ContactWindows.Select(window => window.Rate.PeakMegabytesPerSecond)
            .Where(rate => rate > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
        var isShort = slowestMegabytesPerSecond * facts.DeadlineSeconds < parameters.MostImagesInShortDeadline * facts.ImageMegabytes;
        if (!isShort || network.Craft is not { IsSteered: false, Duty: null })
        {
            return null;
        }

        var (share, battery) = (parameters.WidestUsageShare / Math.Sqrt(beamWidth), network.Craft.Battery);
        var usableWattHours = battery is null ? 0 : battery.Power.CapacityWattHours - battery.Power.MinWattHours;
        return new(
            usableWattHours > 0 ? battery : null,
            slowestMegabytesPerSecond,
            Math.Max(share * facts.DeadlineSeconds, network.Grid.StepSeconds),
            share * usableWattHours);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsNoGreater(Vector3 usage, Vector3 other) => Vector3.LessThanOrEqualAll(usage, other + Vector3.One);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3 Of(in Resources state)
    {
        var (sendingSeconds, latestStartSeconds) = (0.0, double.PositiveInfinity);
        for (var owed = state.Memory.Owed; owed is not null; owed = owed.Later)
        {
            sendingSeconds += owed.Megabytes / megabytesPerSecond;
            latestStartSeconds = double.MinNative(latestStartSeconds, owed.DueSeconds - sendingSeconds);
        }

        return new((float)(-latestStartSeconds / unitSeconds), (float)(sendingSeconds / unitSeconds), LackOf(state.ChargeWattHours));
    }

    /// <summary>What a usage becomes once the satellite has idled between two moments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 AfterIdling(Vector3 usage, double wattHours, double fromSeconds, double toSeconds)
    {
        battery?.TryAdvance(ref wattHours, fromSeconds, toSeconds, 0);
        return usage with { Z = LackOf(wattHours) };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float LackOf(double wattHours) => battery is null ? 0 : (float)((battery.Power.CapacityWattHours - wattHours) / unitWattHours);
}
