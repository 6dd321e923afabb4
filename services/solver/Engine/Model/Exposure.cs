using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>A time with the sensor on, as a list with the latest first. It is kept only for a satellite with a duty limit.</summary>
internal sealed class Exposure(double startSeconds, double endSeconds, Exposure? earlier)
{
    public double StartSeconds { get; } = startSeconds;
    public double EndSeconds { get; } = endSeconds;
    public Exposure? Earlier { get; } = earlier;

    /// <summary>Adds an image to the list, if the limit allows it.</summary>
    public static bool TryAdd(ref Exposure? latest, Duty? duty, double startSeconds, double endSeconds)
    {
        if (duty is null || endSeconds <= startSeconds)
        {
            return true;
        }

        var opensSeconds = endSeconds - duty.PerSeconds;
        var seconds = endSeconds - Math.Max(startSeconds, opensSeconds);
        for (var image = latest; image?.EndSeconds > opensSeconds; image = image.Earlier)
        {
            seconds += image.EndSeconds - double.MaxNative(image.StartSeconds, opensSeconds);
        }

        if (seconds > duty.Seconds + PlanningGrid.ToleranceSeconds)
        {
            return false;
        }

        latest = new(startSeconds, endSeconds, latest);
        return true;
    }
}
