using System.Collections.Concurrent;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>The mission's clouds, with each place's point of the forecast found once.</summary>
internal sealed class Forecast
{
    private readonly Mission mission;
    private readonly int[] pointOfTarget;
    private readonly ConcurrentDictionary<Lattice, int[]> pointsOfLattice = [];

    public Forecast(Mission mission)
    {
        this.mission = mission;
        Cover = new(mission.Clouds);
        pointOfTarget = mission.Clouds is null
            ? []
            : [.. mission.Targets.Select(order => order.MindsCloud() ? Cover.PointNearest(Earth.FixedUp(order)) : CloudCover.NoPoint)];
    }

    public CloudCover Cover { get; }

    public CloudMoment At(double seconds) => Cover.At(mission.Horizon.At(seconds));

    public double PercentAt(int target, double seconds) => pointOfTarget.Length == 0 ? 0 : At(seconds).PercentAt(pointOfTarget[target]);

    /// <summary>The forecast point nearest to each of an area's lattice points. Null where cloud makes no difference to the area.</summary>
    public int[]? PointsOver(Target area) => mission.Clouds is null || !area.MindsCloud()
        ? null
        : pointsOfLattice.GetOrAdd(Lattice.Of(area), lattice => Array.ConvertAll(lattice.Ups, Cover.PointNearest));
}
