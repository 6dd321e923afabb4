using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>Which activities to export. What is left out matches all. An activity belongs to the range that it starts in.</summary>
public sealed record ExportPart(string? Satellite = null, string? Station = null, DateTimeOffset? From = null, DateTimeOffset? To = null)
{
    public bool Holds(Activity activity) => (Satellite ?? activity.Satellite) == activity.Satellite
        && (Station ?? activity.Station) == activity.Station && !(activity.Start < From) && !(activity.Start >= To);
}

/// <summary>A part of a schedule, or how that differs from the same part of an earlier one.</summary>
internal sealed class Selection
{
    private readonly ILookup<string, FlownActivity> earlierById;

    public Selection(FleetFlight fleet, ExportPart part, FleetFlight? earlier = null)
    {
        Fleet = fleet;
        Part = part;
        Earlier = earlier;
        earlierById = (earlier?.Activities ?? []).ToLookup(flown => flown.Activity.Id);
        var satellites = fleet.Mission.Satellites.ToDictionary(satellite => satellite.Id);
        var ids = fleet.Activities.Select(flown => flown.Activity.Id).ToHashSet();
        Activities = [.. fleet.Activities.Where(
            flown => part.Holds(flown.Activity) && !earlierById[flown.Activity.Id].Any(old => AreAlike(old, flown)))];
        Removed =
        [
            .. (earlier?.Activities ?? []).Where(old => part.Holds(old.Activity) && !ids.Contains(old.Activity.Id)
                && old.Activity.IsAfterHandover(fleet.Mission.Horizon, satellites.GetValueOrDefault(old.Activity.Satellite))),
        ];
    }

    public FleetFlight Fleet { get; }
    public ExportPart Part { get; }

    /// <summary>Null unless it is a difference.</summary>
    public FleetFlight? Earlier { get; }

    /// <summary>In time order. In a difference, those that are new or changed.</summary>
    public IReadOnlyList<FlownActivity> Activities { get; }

    /// <summary>As the earlier schedule had them.</summary>
    public IReadOnlyList<FlownActivity> Removed { get; }

    /// <summary>Both lists in time order, each with its kind of change.</summary>
    public IEnumerable<(FlownActivity Flown, string Change)> Changes =>
        Removed.Select(old => (Flown: old, Change: "removed"))
            .Concat(Activities.Select(flown => (Flown: flown, Change: earlierById.Contains(flown.Activity.Id) ? "changed" : "added")))
            .OrderBy(each => each.Flown.Activity.Start);

    /// <summary>A new orbit, or another activity before it, changes the commands of one that keeps its times.</summary>
    private static bool AreAlike(FlownActivity old, FlownActivity now) => old.Activity.IsSameAs(now.Activity)
        && old.StartPointing.AngleDegTo(now.StartPointing) <= Slack.Degrees
        && (now.IsSettled || Math.Abs(old.Slew.DurationSeconds - now.Slew.DurationSeconds) <= Slack.Seconds);
}
