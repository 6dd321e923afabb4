using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>What the entries of <c>pinned</c> and <c>forbidden</c> apply to.</summary>
public static class RuleMatching
{
    /// <summary>Whether the entry's names, where it gives them, are these.</summary>
    public static bool Names(this ActivityRule rule, Satellite satellite, Site site) =>
        (rule.Satellite is null || rule.Satellite == satellite.Id)
        && (rule.Target is null || (site is Target && rule.Target == site.Id))
        && (rule.Station is null || (site is Station && rule.Station == site.Id))
        && (rule.Task is null || (site is TaskSite && rule.Task == site.Id));

    /// <summary>Whether an activity is what a pin asks for, in each name and time that the pin gives.</summary>
    public static bool Keeps(this Activity activity, ActivityRule pin) =>
        (pin.Target, pin.Station, pin.Task, pin.Satellite ?? activity.Satellite)
            == (activity.Target, activity.Station, activity.Task, activity.Satellite)
        && Agrees(pin.Start, activity.Start) && Agrees(pin.End, activity.End);

    public static string Describe(this ActivityRule rule)
    {
        string?[] parts =
        [
            rule.Target is null ? null : $"target {rule.Target}",
            rule.Station is null ? null : $"station {rule.Station}",
            rule.Task is null ? null : $"task {rule.Task}",
            rule.Satellite is null ? null : $"satellite {rule.Satellite}",
            rule.Start is { } start ? $"from {OrbitflowJson.FormatTime(start)}" : null,
            rule.End is { } end ? $"to {OrbitflowJson.FormatTime(end)}" : null,
        ];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("everything"));
    }

    private static bool Agrees(DateTimeOffset? pinned, DateTimeOffset found) =>
        pinned is null || Math.Abs((pinned.Value - found).TotalSeconds) <= Slack.Seconds;
}
