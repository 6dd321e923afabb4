using Orbitflow.Contracts;

namespace Orbitflow.Flight.Rules;

/// <summary>A contact sends no more than its link carries.</summary>
internal sealed class LinkRule() : ActivityCheck("link")
{
    protected override string? Fault(Mission mission, FlownActivity activity) => activity.Activity.Megabytes switch
    {
        _ when activity.Site is not Station => null,
        null => "it does not say how many megabytes it sends",
        { } sent when activity.Link!.MegabytesBetween(activity.StartSeconds, activity.EndSeconds) is var most
            && !(sent >= 0 && sent <= most + (activity.LinkMegabytesPerSec * Slack.Seconds)) =>
            $"it sends {sent:0.##} MB, and the link carries 0 to {most:0.##} MB",
        _ => null,
    };
}

/// <summary>A new contact lists the files that the satellite's queue gives it. A frozen one keeps the list that it had.</summary>
internal sealed class FilesRule() : Rule("files")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet) =>
        from flight in fleet.IsWholeSchedule ? fleet.Satellites : []
        from contact in flight.Activities
        where contact is { IsFrozen: false, Activity.Files: not null }
            && !FileLists.AreAlike(contact.Activity.Files, flight.Deliveries.FilesChosenFor(contact))
        select Broken(contact.Activity, "its files are not the ones that are next to go down, by deadline, score and age");
}

/// <summary>A stated delivery time is the one that the satellite's queue gives.</summary>
internal sealed class DeliveryRule(IReadOnlyList<Activity> carriedOver) : Rule("delivery")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var (horizon, carried) = (fleet.Mission.Horizon, carriedOver.ToLookup(image => image.Satellite));
        foreach (var flight in fleet.Satellites)
        {
            var delivered = flight.Deliveries.DeliveredSeconds;
            foreach (var image in flight.Activities.Select(flown => flown.Activity).Concat(carried[flight.Satellite.Id]))
            {
                var isSent = delivered.TryGetValue(image.Id, out var seconds);
                if (image is { Type: ActivityType.Image, DeliveredAt: { } stated }
                    && !(isSent && Math.Abs(horizon.SecondsTo(stated) - seconds) <= Slack.Seconds))
                {
                    var truth = isSent ? $"its last byte is sent at {OrbitflowJson.FormatTime(horizon.At(seconds))}" : "it stays on board";
                    yield return Broken(image, $"its deliveredAt is {OrbitflowJson.FormatTime(stated)}, but {truth}");
                }
            }
        }
    }
}

/// <summary>No image overfills the recorder, and no contact sends what is not there. A report, being a fact, breaks nothing.</summary>
internal sealed class MemoryRule() : Rule("memory")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        foreach (var flight in fleet.Satellites)
        {
            foreach (var contact in flight.Activities.Where(contact => contact is { Site: Station, IsSettled: false }))
            {
                if (flight.Memory.UnsentMegabytesOf(contact) is > Slack.Megabytes and var unsent)
                {
                    yield return Broken(contact.Activity, $"it sends {unsent:0.##} MB more than is on board in time");
                }
            }

            var capacity = flight.Satellite.MemoryMegabytes;
            foreach (var change in flight.Memory.Changes.Where(change => change.Cause is { IsSettled: false }))
            {
                if (change.Cause is { Site: Target } image && change.ToMegabytes > capacity + Slack.Megabytes)
                {
                    yield return Broken(image.Activity, $"it brings {change.ToMegabytes:0.##} MB on board, and {capacity} MB fit");
                }
                else if (change.Cause is { Site: Station } contact && change.ToMegabytes < -Slack.Megabytes)
                {
                    yield return Broken(contact.Activity, $"it sends {-change.ToMegabytes:0.##} MB more than is on board");
                }
            }
        }
    }
}
