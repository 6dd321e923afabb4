using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>Who does what, and when. A failure is of a slot, because uploads may have given one activity different ids.</summary>
public readonly record struct ActivitySlot(string Satellite, string? Target, string? Station, DateTimeOffset Start)
{
    internal string? Task { get; init; }

    public static ActivitySlot Of(Activity activity) =>
        new(activity.Satellite, activity.Target, activity.Station, activity.Start) { Task = activity.Task };
}
