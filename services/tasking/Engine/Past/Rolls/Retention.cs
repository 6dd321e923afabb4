using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>Keeps the flight record short: what lies before its beginning is folded into each satellite's opening state.</summary>
internal static class Retention
{
    /// <returns>The timeline from that moment on, and the paid images and the tasks that so leave it.</returns>
    public static (Timeline Timeline, IReadOnlyList<CommandedActivity> Finished) From(
        DateTimeOffset since, Timeline timeline, Planning planning, CloudCover clouds)
    {
        if (timeline.Opening.At >= since)
        {
            return (timeline, []);
        }

        var (state, before, after, rests) = Handover.At(timeline, since, planning, clouds);
        var carriers = before.Select(command => command.Id).ToHashSet<string?>();
        var certain = timeline.Arrived.Where(upload => upload.Contact is null || carriers.Contains(upload.Contact)).ToList();
        var inForce = certain.FindLast(upload => upload.From <= since);
        var shorter = timeline with
        {
            Opening = state,
            Commands = [.. rests, .. after.Where(command => !(command.Uploads.RecalledIn <= inForce?.Number))],
            Uploads = [.. timeline.Uploads.Where(upload => !(upload.Number < inForce?.Number))
                .Select(upload => certain.Contains(upload) ? upload with { Contact = null, Call = null } : upload)],
            Earlier = [.. timeline.Earlier.Where(era => era.Until > since)],
        };
        var done =
            before.Where(command => command is { Site: Target or TaskSite, Fate: Fate.Flown { Unpaid: not UnpaidReason.RecorderLost } });
        return (shorter, [.. done.Select(command => new CommandedActivity
        {
            Activity = command.Activity,
            Target = command.Site as Target,
            Task = (command.Site as TaskSite)?.Task,
            Seen = command.Seen,
        })]);
    }

    /// <summary>Whether the inputs still need what has left the record: for the period under way, or for a pin that it kept.</summary>
    public static bool IsStillNeeded(CommandedActivity done, DateTimeOffset since, Facts facts) =>
        facts.PresentTask(done.Task) is { } task
            ? TaskHistory.StillCounts(done.Activity, task, since) || facts.Mission.Pinned.Any(done.Activity.Keeps)
            : facts.PresentOrder(done.Target) is { } order
                && (order.PeriodAt(done.Activity.Start) >= order.PeriodAt(since) || facts.Mission.Pinned.Any(done.Activity.Keeps));
}
