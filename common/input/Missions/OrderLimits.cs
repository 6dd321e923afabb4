using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>Refuses a mission whose orders unfold into too many periods or lattice points.</summary>
internal static class OrderLimits
{
    public static void Require(InputLimits limits, Place place, Mission mission)
    {
        double PeriodsOf(Target order) => order.PeriodsIn(mission.Horizon) is var (first, last) ? Math.Max(0, last - first + 1) : 0;
        if (mission.Targets.Where(order => order.Repeat is not null).ToList() is [_, ..] repeats)
        {
            limits.RequirePeriods(place, repeats.Sum(PeriodsOf), Name(repeats.MaxBy(PeriodsOf)!));
        }

        if (mission.Targets.Where(order => order is { Area: not null, SampleKm: not null }).ToList() is [_, ..] areas)
        {
            double PointsOf(Target area) => PeriodsOf(area) * area.Area!.SquareKm() / (area.SampleKm!.Value * area.SampleKm.Value);
            var total = areas.Sum(PointsOf);
            var largest = areas.MaxBy(PointsOf)!;
            var coarserKm = Lattice.RoundedUp(largest.SampleKm!.Value * Math.Max(1, Math.Sqrt(total / limits.MaxLatticePoints)));
            limits.RequireLattice(
                place, total, FormattableString.Invariant($"try a sampleKm of {coarserKm} for {Name(largest)}, and likewise for the rest"));
        }
    }

    private static string Name(Target order) => $"order \"{Place.Printable(order.Id)}\"";
}
