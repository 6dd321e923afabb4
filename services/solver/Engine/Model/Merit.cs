namespace Orbitflow.Solver.Model;

/// <summary>How good a route or plan is: health contacts first, then the deadlines of frozen images, then what is maximised.</summary>
internal readonly record struct Merit(double OverdueSeconds, double Value)
{
    private const double OverdueToleranceSeconds = 1e-4;

    /// <summary>How many frozen images miss a deadline that some contact could still meet.</summary>
    public int LateImages { get; init; }

    /// <summary>How many satellites would be overdue by their first pass after the horizon. It counts after lateness within it.</summary>
    public int LateAfterHorizon { get; init; }

    /// <summary>
    /// The antenna steps that it overbooks. They are counted only while an auction ends its overbooking, and then outweigh all else.
    /// </summary>
    public int OverbookedSteps { get; init; }

    public bool KeepsHealth => OverdueSeconds == 0 && LateAfterHorizon == 0;

    public bool IsOnTime => KeepsHealth && LateImages == 0;

    public static Merit operator +(Merit a, Merit b) => new(a.OverdueSeconds + b.OverdueSeconds, a.Value + b.Value)
    {
        LateImages = a.LateImages + b.LateImages,
        LateAfterHorizon = a.LateAfterHorizon + b.LateAfterHorizon,
        OverbookedSteps = a.OverbookedSteps + b.OverbookedSteps,
    };

    public static Merit operator +(Merit merit, double value) => merit with { Value = merit.Value + value };

    public bool IsLaterThan(Merit other) =>
        Math.Abs(OverdueSeconds - other.OverdueSeconds) > OverdueToleranceSeconds ? OverdueSeconds > other.OverdueSeconds
        : LateImages != other.LateImages ? LateImages > other.LateImages
        : LateAfterHorizon > other.LateAfterHorizon;

    /// <summary>Whether it is better, and gives up no value for that.</summary>
    public bool Dominates(Merit other) => Beats(other) && Value >= other.Value;

    public bool Beats(Merit other) => OverbookedSteps != other.OverbookedSteps
        ? OverbookedSteps < other.OverbookedSteps
        : other.IsLaterThan(this) || (!IsLaterThan(other) && Value > other.Value + (1e-12 * Math.Abs(other.Value)));
}
