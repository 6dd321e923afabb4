using Orbitflow.Contracts;

namespace Orbitflow.Orders;

internal static class SolarPanels
{
    /// <summary>The solar power that a sunlit satellite gives up while it is not at rest.</summary>
    public static double ForgoneWatts(this Satellite satellite) =>
        (satellite.Power?.SolarWatts ?? 0) * (1 - (satellite.Attitude?.BusySolarShare ?? 1));
}
