using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>Says which of one satellite's images the zones rule out. Many images share their times, so each answer is kept.</summary>
internal sealed class ZoneLimit(Problem problem, Spacecraft craft)
{
    private readonly Dictionary<int, ExclusionZone[]> aroundTarget = [];
    private readonly Dictionary<(int Step, double EndSeconds), ExclusionZone[]> underImage = [];
    private readonly Dictionary<(int Step, double RollDeg, byte Mode), ExclusionZone[]> sweptInStep = [];

    private IPropagator Orbit => field ??= Propagators.For(craft.Spec, problem.Mission.Horizon.Start);

    /// <param name="image">With its times.</param>
    /// <param name="target">Indexes the mission's targets.</param>
    /// <param name="rollDeg">A sweep's roll. Null for any other image.</param>
    public bool Bans(in Node image, int target, double? rollDeg)
    {
        if (problem.Zones.IsEmpty)
        {
            return false;
        }

        var horizon = problem.Mission.Horizon;
        var time = new Horizon(horizon.At(craft.Grid.SecondsAt(image.Step)), horizon.At(image.EndSeconds));
        var steps = Enumerable.Range(image.Step, craft.Grid.StepAtOrAfter(image.EndSeconds) - image.Step);
        var mode = image.Mode;
        var met = rollDeg is { } roll
            ? steps.SelectMany(step => SweptIn(step, roll, mode).Concat(Under(step, craft.Grid.SecondsAt(step + 1))))
            : Around(target).Concat(Under(image.Step, image.EndSeconds));
        return met.Any(zone => ZoneMap.HoldsFor(zone, craft.Spec, time));
    }

    private ExclusionZone[] Around(int target) => aroundTarget.GetValueOrDefault(target)
        ?? (aroundTarget[target] = problem.Zones.Around(problem.Mission.Targets[target].Lat, problem.Mission.Targets[target].Lon));

    private ExclusionZone[] Under(int step, double endSeconds) => underImage.GetValueOrDefault((step, endSeconds))
        ?? (underImage[(step, endSeconds)] = problem.Zones.Under(Orbit, craft.Grid.SecondsAt(step), endSeconds));

    private ExclusionZone[] SweptIn(int step, double rollDeg, byte mode) => sweptInStep.GetValueOrDefault((step, rollDeg, mode))
        ?? (sweptInStep[(step, rollDeg, mode)] = problem.Zones.Swept(
            Orbit, craft.Grid.SecondsAt(step), craft.Grid.SecondsAt(step + 1), rollDeg, craft.Sensors[mode].Sweeps!.FieldOfViewDeg));
}
