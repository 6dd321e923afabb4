using Orbitflow.Access;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Publisher.Tests;

/// <summary>Publishes activities written by hand.</summary>
internal static class Publishing
{
    public static SatelliteWindows[] WindowsOf(Mission mission) => [.. mission.Satellites.Select(new AccessEngine(mission).Find)];

    public static Publication Publish(
        Mission mission, IReadOnlyList<Activity> activities, double? bound = null, DateTimeOffset? frozenUntil = null) =>
        PublisherEngine.Publish(
            mission,
            new() { Activities = activities, Objective = 0, Bound = bound, StoppedBy = StopReason.Gap },
            WindowsOf(mission),
            frozenUntil);
}
