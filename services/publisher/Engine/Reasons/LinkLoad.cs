using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>What one satellite's contacts could carry in a stretch of time, and how much of that its deadlines claim.</summary>
internal sealed class LinkLoad
{
    private readonly SatelliteFlight flight;
    private readonly FlownActivity[] contacts;
    private readonly double[] contactEndsSeconds;

    public LinkLoad(SatelliteFlight flight)
    {
        this.flight = flight;
        contacts = [.. flight.Activities.Where(activity => activity is { Site: Station, Activity.Call: not true })];
        contactEndsSeconds = Array.ConvertAll(contacts, contact => contact.EndSeconds);
    }

    private RunningTotal Taken => field ??= new(flight.Activities.Where(IsOwed), image => image.EndSeconds);

    private RunningTotal Delivered => field ??= new(flight.Activities.Where(IsOwed), DeliveredSeconds);

    public double CarriedMegabytes(double fromSeconds, double toSeconds)
    {
        var megabytes = 0.0;
        for (var n = contactEndsSeconds.IndexFrom(fromSeconds); n < contacts.Length && contacts[n].StartSeconds < toSeconds; n++)
        {
            megabytes += CarriedBy(contacts[n], fromSeconds, toSeconds);
        }

        return megabytes;
    }

    /// <summary>What of an image the contacts could not carry by its deadline, beside the others that have one.</summary>
    public double LateMegabytes(Target target, double endSeconds, FlownActivity[] rivals)
    {
        if (endSeconds + target.DeliverWithinSeconds is not { } dueSeconds || dueSeconds > flight.Mission.Horizon.DurationSeconds)
        {
            return 0;
        }

        var owed = Taken.MegabytesBefore(dueSeconds) - Delivered.MegabytesBefore(Math.BitIncrement(endSeconds));
        var carried = CarriedMegabytes(endSeconds, dueSeconds);
        foreach (var rival in rivals)
        {
            owed -= IsOwed(rival) && rival.EndSeconds < dueSeconds && DeliveredSeconds(rival) > endSeconds ? rival.StoredMegabytes : 0;
            carried -= rival.Site is Station ? CarriedBy(rival, endSeconds, dueSeconds) : 0;
        }

        return Math.Max(0, target.SizeMegabytes - Math.Max(0, carried - owed) - Slack.Megabytes);
    }

    private static double CarriedBy(FlownActivity contact, double fromSeconds, double toSeconds) =>
        contact.Link!.MegabytesBetween(Math.Max(fromSeconds, contact.StartSeconds), Math.Min(toSeconds, contact.EndSeconds));

    private bool IsOwed(FlownActivity image) =>
        image.DueAt is not null && flight.Deliveries.DeliveredSeconds.ContainsKey(image.Activity.Id);

    private double DeliveredSeconds(FlownActivity image) => flight.Deliveries.DeliveredSeconds[image.Activity.Id];

    /// <summary>The sizes of some images, added up in the order of one moment of each.</summary>
    private sealed class RunningTotal
    {
        private readonly double[] momentsSeconds;
        private readonly double[] megabytes;

        public RunningTotal(IEnumerable<FlownActivity> images, Func<FlownActivity, double> secondsOf)
        {
            FlownActivity[] ordered = [.. images.OrderBy(secondsOf)];
            momentsSeconds = [.. ordered.Select(secondsOf)];
            megabytes = new double[ordered.Length + 1];
            foreach (var (n, image) in ordered.Index())
            {
                megabytes[n + 1] = megabytes[n] + image.StoredMegabytes;
            }
        }

        public double MegabytesBefore(double seconds) => megabytes[momentsSeconds.IndexFrom(seconds)];
    }
}
