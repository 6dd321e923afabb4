using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>How messages name activities, and what they involve.</summary>
public static class ActivityText
{
    public static string Describe(this Activity activity) => activity.Type switch
    {
        ActivityType.Image => $"{activity.Satellite}'s image of {activity.Target} at {OrbitflowJson.FormatTime(activity.Start)}",
        ActivityType.Task => $"{activity.Satellite}'s task {activity.Task} at {OrbitflowJson.FormatTime(activity.Start)}",
        _ => $"{activity.Satellite}'s contact with {activity.Station} at {OrbitflowJson.FormatTime(activity.Start)}",
    };

    public static string Label(this Satellite satellite) => satellite.Name ?? satellite.Id;

    public static string Label(this Site site) => site.Name ?? site.Id;

    /// <summary>To the nearest second, for moments that do not come from the grid.</summary>
    public static string TimeText(this Horizon horizon, double seconds) => OrbitflowJson.FormatTime(horizon.At(Math.Round(seconds)));
}
