using System.Collections.Immutable;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>What one satellite's new plan must hold in the horizon.</summary>
/// <param name="Timeline">With the settled commands' amounts as they finally are.</param>
/// <param name="Settled">Its settled commands in the horizon, or their rests.</param>
/// <param name="Frozen">Its frozen commands that stand.</param>
internal sealed record FixedPart(Timeline Timeline, IReadOnlyList<Command> Settled, IReadOnlyList<Command> Frozen)
{
    /// <summary>By id, the frozen commands that cannot stand.</summary>
    public ImmutableDictionary<string, LossReason> Dropped { get; init; } = [];

    public IEnumerable<Command> Commands => Settled.Concat(Frozen);

    public IEnumerable<Activity> Activities => Commands.Select(command => command.AsFlown).Concat(Timeline.Calls);

    public FixedPart Without(Command frozen, LossReason reason) => this with
    {
        Frozen = [.. Frozen.Where(each => each.Id != frozen.Id)],
        Dropped = Dropped.SetItem(frozen.Id, reason),
        Timeline = frozen.Id == Timeline.TurningTo && reason != LossReason.SlewInOutage
            ? Timeline.With(each => each.Id == frozen.Id ? each.Abandoned(reason) : each)
            : Timeline,
    };

    /// <summary>The same with another end or amount for one contact. A settled one's lower amount goes into the record too.</summary>
    public FixedPart With(Command contact)
    {
        bool IsIt(Command each) => each.Id == contact.Id && each is { IsFlown: true, IsCall: false };
        var lessMegabytes = Settled.Where(IsIt).Sum(old => old.AsFlown.Megabytes - contact.AsFlown.Megabytes) ?? 0;
        return this with
        {
            Timeline = lessMegabytes == 0
                ? Timeline
                : Timeline.With(each => IsIt(each) ? each.Sending(each.AsFlown.Megabytes!.Value - lessMegabytes) : each),
            Settled = [.. Settled.Select(each => IsIt(each) ? contact : each)],
            Frozen = [.. Frozen.Select(each => IsIt(each) ? contact : each)],
        };
    }

    /// <summary>The same with the last files taken off one contact's list, in the record too.</summary>
    public FixedPart WithoutFiles(string contact, IReadOnlyList<DownlinkFile> last)
    {
        Command Shortened(Command each) => each.Id == contact && each is { IsFlown: true, IsCall: false, Activity.Files: { } files }
            ? each with { Activity = each.Activity with { Files = files.Before(last) } }
            : each;
        return this with
        {
            Timeline = Timeline.With(Shortened),
            Settled = [.. Settled.Select(Shortened)],
            Frozen = [.. Frozen.Select(Shortened)],
        };
    }
}
