using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Tries the shortest sweeps over a sample of an area's points, on one satellite.</summary>
internal sealed class SweepTrial
{
    private const int MostPointsOfPatch = 4;

    public SweepTrial(Mission mission, ModeView mode, SampledTrack track, SlotTrial trial, Overflights overflights)
    {
        var (satellite, area) = (mode.Satellite, mode.Order);
        if (SweepLimits.Of(satellite, mission.Planning) is not { } camera)
        {
            return;
        }

        var grid = PlanningGrid.Of(mission);
        var steps = Math.Max(1, grid.StepAtOrAfter(camera.MinSeconds));
        var scan = new GroundScan(satellite, track, mission.Horizon, grid);
        var lattice = Lattice.Of(area);
        var sweeps = from crossing in scan.Crossings(area, MostPointsOfPatch)
                     from rollDeg in RollsOver(crossing, camera)
                     where crossing.Step + steps <= grid.LastStep
                     select (crossing.Step, RollDeg: rollDeg, crossing.Point);
        foreach (var (step, rollDeg, point) in sweeps.DistinctBy(sweep => (sweep.Step, sweep.RollDeg)))
        {
            var view = new SiteView(area, mission.Horizon, rollDeg);
            if (area.Satellites?.Contains(satellite.Id) != false
                && Enumerable.Range(step, steps + 1).All(each => scan.SinElevationOfSweep(area, each, rollDeg) is not null))
            {
                var (lat, lon) = Lattice.PlaceOf(lattice.Cells[point], lattice.SampleKm);
                var seconds = grid.SecondsAt(steps);
                var sweep =
                    area with { Lat = lat, Lon = lon, DurationSeconds = seconds, SizeMegabytes = camera.MegabytesPerSecond * seconds };
                Slots.Add(trial.At(mode with { Order = sweep }, view, grid.SecondsAt(step)));
            }
            else if (trial.LookAt(view, grid.SecondsAt(step)) is { } look && look.ElevationDeg >= area.MinElevationDeg
                && Overflights.ExcessDeg(satellite, area, look) <= 0)
            {
                Misses.Add(overflights.LimitsInTheWay(satellite, area, view, look));
            }
        }
    }

    public List<Slot> Slots { get; } = [];

    /// <summary>For each sweep that is in view and breaks some other limit, those that it breaks.</summary>
    public List<List<Finding>> Misses { get; } = [];

    /// <summary>The least and the greatest roll that cover the point.</summary>
    private static double[] RollsOver(Crossing crossing, SweepLimits camera)
    {
        var least = Math.Ceiling((crossing.RollDeg - (camera.FieldOfViewDeg / 2)) / camera.RollStepDeg);
        var most = Math.Floor((crossing.RollDeg + (camera.FieldOfViewDeg / 2)) / camera.RollStepDeg);
        return least > most ? [] : [least * camera.RollStepDeg, most * camera.RollStepDeg];
    }
}
