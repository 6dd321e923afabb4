using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight;

/// <summary>A replan beside the schedule that it replaces.</summary>
internal sealed class SchedulePair
{
    private readonly ILookup<string, Activity> now;
    private readonly ILookup<string, FrozenLoss> losses;
    private readonly ILookup<string, Activity> commanded;

    public SchedulePair(Mission mission, Schedule previous, Schedule replan)
    {
        (Mission, Previous, Replan) = (mission, previous, replan);
        now = replan.Activities.ToLookup(activity => activity.Id);
        losses = replan.FrozenLosses.ToLookup(loss => loss.Activity.Id);
        commanded = (previous.Record?.Satellites ?? []).SelectMany(record => record.Commands)
            .ToLookup(command => command.Activity.Id, command => command.Activity);

        var satellites = mission.Satellites.ToDictionary(satellite => satellite.Id);
        Before = [.. previous.Activities.Where(old => old.IsAfterHandover(mission.Horizon, satellites.GetValueOrDefault(old.Satellite)))];
    }

    public Mission Mission { get; }

    public Schedule Previous { get; }

    public Schedule Replan { get; }

    /// <summary>The previous activities, less those that a move of the horizon has made part of the satellites' initial state.</summary>
    public IReadOnlyList<Activity> Before { get; }

    /// <summary>Whether the activity is a call in the place of a contact that safe mode erased.</summary>
    public bool IsRecoveryCall(Activity activity) =>
        activity.Call == true && Mission.Satellites.Any(each => each.Id == activity.Satellite && each.SafeModes?.Count > 0);

    /// <summary>
    /// Whether a contact that states a list has the one that it was commanded with. A steered antenna that hears at once can be given a
    /// new end to its list, and a contact that has become a call has none.
    /// </summary>
    public bool KeepsItsFiles(Activity contact)
    {
        var known = Before.Where(old => old.Id == contact.Id).Concat(commanded[contact.Id]).ToList();
        var satellite = Mission.Satellites.FirstOrDefault(each => each.Id == contact.Satellite);
        var mayBeRelisted = satellite is { Uplink: null, SteeredAntenna: true } && contact.End > Mission.Clock;
        return known.Count == 0 || mayBeRelisted || contact.UnderWaySince is not null || IsRecoveryCall(contact)
            || known.Exists(old => old.Files is null || contact.Files is null || FileLists.AreAlike(old.Files, contact.Files));
    }

    /// <summary>
    /// Whether it stays within the other's place and times. Only a report can make it send more, and only a booking can give it another
    /// antenna.
    /// </summary>
    public bool IsPartOf(Activity part, Activity whole) =>
        (part.Satellite, part.Target, part.Station, part.Task) == (whole.Satellite, whole.Target, whole.Station, whole.Task)
        && (part.Antenna == whole.Antenna || IsBooked(part) || IsBooked(whole))
        && (part.RollDeg, part.Mode) == (whole.RollDeg, whole.Mode)
        && part.Start >= whole.Start
        && part.End <= whole.End
        && (!(part.Megabytes > whole.Megabytes + Slack.Megabytes) || Mission.Reported?.Any(told => told.Id == part.Id) == true);

    /// <summary>
    /// Whether the previous record holds it as a command. Such an activity comes back when what it was lost to is lifted.
    /// </summary>
    public bool WasCommanded(Activity activity) => commanded[activity.Id]
        .Concat(activity.UnderWaySince is null ? [] : Previous.Activities.Where(old => old.Id == activity.Id))
        .Any(command => IsPartOf(activity, command));

    /// <summary>Null if the replan keeps the activity, or says what became of it.</summary>
    public string? FaultInKeeping(Activity old) => (now[old.Id].FirstOrDefault(), losses[old.Id].FirstOrDefault()?.Outcome) switch
    {
        _ when Mission.Failed.Any(failed => failed.Id == old.Id) => null,
        (null, LossOutcome.Dropped) => null,
        (null, _) => "it is gone, and is not listed as dropped",
        (var kept, _) when WasCommanded(kept) && IsPartOf(old, kept) => null,
        (var kept, LossOutcome.Cut) =>
            IsPartOf(kept, old) || WasCommanded(kept) ? null : "it is listed as cut, and is no part of what it was",
        (var kept, _) => IsPartOf(kept, old) && IsPartOf(old, kept) ? null : "it has changed, and is not listed as cut",
    };

    private bool IsBooked(Activity contact) =>
        Mission.Stations.Any(each => each.Id == contact.Station && each.BookingOf(contact) is not null);
}
