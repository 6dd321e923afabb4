using Orbitflow.Contracts;

namespace Orbitflow.Artifacts;

/// <summary>The moments on which activities start, numbered from 0 at the horizon's start.</summary>
public readonly record struct PlanningGrid(double StepSeconds, double HorizonSeconds)
{
    /// <summary>Times are kept to the microsecond, so anything nearer than this is the same moment.</summary>
    public const double ToleranceSeconds = 2e-6;

    public int LastStep => StepAtOrBefore(HorizonSeconds);

    public static PlanningGrid Of(Mission mission) => new(mission.Planning.StepSeconds, mission.Horizon.DurationSeconds);

    public double SecondsAt(int step) => step * StepSeconds;

    public int StepAtOrAfter(double seconds) => (int)Math.Ceiling((seconds - ToleranceSeconds) / StepSeconds);

    public int StepAtOrBefore(double seconds) => (int)Math.Floor((seconds + ToleranceSeconds) / StepSeconds);

    /// <summary>The step that falls on this moment, if one does.</summary>
    public int? StepAt(double seconds) => StepAtOrAfter(seconds) == StepAtOrBefore(seconds) ? StepAtOrAfter(seconds) : null;
}
