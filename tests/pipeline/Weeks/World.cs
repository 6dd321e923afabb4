using Orbitflow.Flight;

namespace Orbitflow.Tests;

/// <summary>What really goes wrong, and which of the plan's mistakes that excuses.</summary>
internal sealed class World(Random random, Post post, Provider provider)
{
    private readonly List<(string Subject, Outage Span, List<CloudEvent> Word)> outages = [];
    private readonly List<(string Satellite, SafeMode Fall)> safeModes = [];
    private readonly HashSet<(string Satellite, DateTimeOffset At, CloudEvent Word, DateTimeOffset? KnownAt)> upsets = [];
    private readonly List<(Activity Activity, DateTimeOffset PlannedAt, string What)> surprises = [];

    /// <summary>Once set, nothing more goes wrong.</summary>
    public bool IsCalm { get; set; }

    /// <summary>The moment up to which the fleet is now being flown.</summary>
    public DateTimeOffset NextReplan { get; set; }

    /// <summary>
    /// The commands that did not go as planned, although their plan knew of all that had gone wrong with their satellite.
    /// </summary>
    public IEnumerable<string> Unexcused =>
        from each in surprises
        where !upsets.Any(upset => upset.Satellite == each.Activity.Satellite && upset.At <= each.Activity.End
            && (upset.KnownAt ?? post.AcceptedAt(upset.Word)) > each.PlannedAt)
        select $"{each.Activity.Describe()}, planned at {each.PlannedAt:dd HH:mm:ss}: {each.What}";

    public void BreakStation(string id, Outage span, DateTimeOffset saidAt) => Break(id, span, saidAt, isStation: true, fall: null);

    public void BreakSatellite(string id, Outage span, DateTimeOffset saidAt, SafeMode fall = null)
    {
        safeModes.AddRange(fall is null ? [] : [(id, fall)]);
        Break(id, span, saidAt, isStation: false, fall).ForEach(word => Upset(id, span.Start, word));
    }

    public IEnumerable<SafeMode> SafeModesOf(string satellite) =>
        safeModes.Where(each => each.Satellite == satellite).Select(each => each.Fall).OrderBy(fall => fall.Time);

    /// <summary>Notes that a command did not go as planned.</summary>
    public void Surprise(Activity activity, DateTimeOffset plannedAt, string what) => surprises.Add((activity, plannedAt, what));

    /// <summary>Notes that the ground gave up an activity, and when it did.</summary>
    public void Upset(string satellite, Activity activity, DateTimeOffset knownAt) =>
        upsets.Add((satellite, activity.Start, null, knownAt));

    public void Fail(Activity activity) => Tell(activity, EventTypes.ActivityFailed, new ActivityFailure(activity.Id), activity.End);

    public void Report(Activity activity, double? megabytes) =>
        Tell(activity, EventTypes.ActivityReported, new ActivityReport(activity.Id, megabytes), activity.End);

    public bool Fails(Activity image)
    {
        var fails = !IsCalm && random.Next(80) == 0;
        if (fails)
        {
            Fail(image);
        }

        return fails;
    }

    public bool FailsUpload(Activity carrier, DateTimeOffset heardAt)
    {
        var fails = !IsCalm && random.Next(15) == 0;
        if (fails)
        {
            Tell(carrier, EventTypes.UploadFailed, new ActivityFailure(carrier.Id), heardAt);
        }

        return fails;
    }

    public bool Fades(Activity contact) => !IsCalm && contact.Megabytes > 0 && random.Next(30) == 0;

    public DateTimeOffset? DownAt(string subject, Activity activity)
    {
        // The ground also misjudges what follows an outage, until it hears that the outage is over.
        var begun = outages.FindAll(
            outage => outage.Subject == subject && (activity.End > outage.Span.Start || activity.Start >= outage.Span.Start));
        foreach (var word in begun.SelectMany(outage => activity.Start < outage.Span.End ? outage.Word : outage.Word.Skip(1)))
        {
            Upset(activity.Satellite, activity.Start, word);
        }

        return begun.Where(outage => activity.Start < outage.Span.End)
            .Min(outage => (DateTimeOffset?)new[] { outage.Span.Start, activity.Start }.Max());
    }

    public DateTimeOffset WorksUntil(Activity activity) =>
        new[] { DownAt(activity.Satellite, activity), DownAt(activity.Station, activity), UnservedFrom(
            activity), activity.End }.Min().Value;

    /// <summary>Whether an outage of the satellite takes the whole activity away.</summary>
    public bool IsLostToOutage(Activity activity) => outages.Exists(outage => outage.Subject == activity.Satellite
        && activity.Start < outage.Span.End
        && (outage.Span.Start <= activity.Start || (activity.Station is null && outage.Span.Start < activity.End)));

    public DateTimeOffset? BackInService(string satellite, DateTimeOffset by) =>
        outages.Where(outage => outage.Subject == satellite && outage.Span.End <= by).Max(outage => outage.Span.End);

    /// <summary>The ground misjudges a booked contact until it has heard all that the provider said, or has given up waiting.</summary>
    private DateTimeOffset? UnservedFrom(Activity activity)
    {
        provider.WordOn(activity).ToList().ForEach(word => Upset(activity.Satellite, activity.Start, word));
        var stop = activity.Station is null ? null : provider.StopsServing(activity);
        if (stop is not null)
        {
            Upset(activity.Satellite, activity, NextReplan);
        }

        return stop;
    }

    /// <summary>Takes a satellite or station out of service, and tells of it by a down with an end, or by a down and an up.</summary>
    private List<CloudEvent> Break(string subject, Outage span, DateTimeOffset saidAt, bool isStation, SafeMode fall)
    {
        var (name, saysHowLong) = ($"outage-{outages.Count}", random.Next(2) == 0);
        object Data(DateTimeOffset? start, DateTimeOffset? end, SafeMode mode) => isStation
            ? new StationAvailability(subject, Start: start, End: end) { Outage = name }
            : new SatelliteAvailability(subject, start, end)
            {
                Outage = name,
                SafeMode = mode is null ? null : true,
                RecorderLost = mode?.RecorderLost,
            };
        var down = Data(saidAt == span.Start ? null : span.Start, saysHowLong ? span.End : null, fall);
        List<CloudEvent> word = [post.Tell(isStation ? EventTypes.StationDown : EventTypes.SatelliteDown, down, saidAt)];
        if (!saysHowLong)
        {
            word.Add(post.Tell(isStation ? EventTypes.StationUp : EventTypes.SatelliteUp, Data(null, null, null), span.End.Value));
        }

        outages.Add((subject, span, word));
        return word;
    }

    private void Tell<T>(Activity activity, string type, T data, DateTimeOffset time) =>
        Upset(activity.Satellite, activity.Start.AddTicks(1), post.Tell(type, data, time));

    private void Upset(string satellite, DateTimeOffset at, CloudEvent word) => upsets.Add((satellite, at, word, null));
}
