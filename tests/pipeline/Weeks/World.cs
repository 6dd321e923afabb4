namespace Orbitflow.Tests;

/// <summary>What really goes wrong, and the post that brings word of it: late, twice and out of order.</summary>
internal sealed class World(Random random)
{
    private static readonly TimeSpan LongestDelay = TimeSpan.FromHours(5);

    private readonly List<(string Subject, Outage Span)> outages = [];
    private readonly List<(CloudEvent Event, DateTimeOffset Due)> post = [];
    private readonly List<(DateTimeOffset Happened, CloudEvent Word)> mishaps = [];
    private readonly Dictionary<string, DateTimeOffset> acceptedAt = [];
    private int lastId;

    /// <summary>Once set, nothing more goes wrong.</summary>
    public bool IsCalm { get; set; }

    public bool HasPost => post.Count > 0;

    public CloudEvent Tell<T>(string type, T data, DateTimeOffset time, bool promptly = false)
    {
        var word = new CloudEvent { Id = $"{++lastId}", Source = "/week", Type = type, Subject = "tiny", Time = time }.WithData(data);
        var copies = random.Next(5) == 0 ? 2 : 1;
        for (var copy = 0; copy < copies; copy++)
        {
            var isLate = copy > 0 || (!promptly && random.Next(3) == 0);
            post.Add((word, isLate ? time + (LongestDelay * random.NextDouble()) : time));
        }

        if (type is EventTypes.ActivityFailed or EventTypes.ActivityReported)
        {
            mishaps.Add((time.AddMinutes(-20), word));
        }

        return word;
    }

    /// <summary>Takes a satellite or station out of service, and tells of it by a down with an end, or by a down and an up.</summary>
    public void Break(string subject, bool isStation, DateTimeOffset start, DateTimeOffset end)
    {
        outages.Add((subject, new(start, end)));
        var (name, saysHowLong) = ($"outage-{lastId}", random.Next(2) == 0);
        object Span(DateTimeOffset? until) => isStation
            ? new StationAvailability(subject, End: until) { Outage = name }
            : new SatelliteAvailability(subject, End: until) { Outage = name };

        mishaps.Add((start, Tell(isStation ? EventTypes.StationDown : EventTypes.SatelliteDown, Span(saysHowLong ? end : null), start)));
        if (!saysHowLong)
        {
            mishaps.Add((start, Tell(isStation ? EventTypes.StationUp : EventTypes.SatelliteUp, Span(null), end)));
        }
    }

    public List<CloudEvent> TakeDue(DateTimeOffset now)
    {
        var due = post.Where(letter => letter.Due <= now).Select(letter => letter.Event).ToArray();
        post.RemoveAll(letter => letter.Due <= now);
        random.Shuffle(due);
        return [.. due];
    }

    public void Resend(CloudEvent refused, DateTimeOffset now) => post.Add((refused, now.AddSeconds(1)));

    public void Accepted(CloudEvent word, DateTimeOffset now) => acceptedAt.TryAdd(word.Id, now);

    /// <summary>Whether something had gone wrong by one moment that Orbitflow had not heard of by an earlier one.</summary>
    public bool HadNewsFor(DateTimeOffset plannedAt, DateTimeOffset flownAt) =>
        mishaps.Exists(mishap => mishap.Happened <= flownAt && acceptedAt[mishap.Word.Id] > plannedAt);

    public bool Fails(Activity activity)
    {
        var fails = !IsCalm && activity.Type == ActivityType.Image && random.Next(80) == 0;
        if (fails)
        {
            Tell(EventTypes.ActivityFailed, new ActivityFailure(activity.Id), activity.End);
        }

        return fails;
    }

    public bool Fades(Activity contact) => !IsCalm && contact.Megabytes > 0 && random.Next(30) == 0;

    public bool IsDownDuring(Activity activity) => Hits(activity).Any();

    public DateTimeOffset WorksUntil(Activity activity) =>
        Hits(activity).Select(outage => new[] { outage.Start, activity.Start }.Max()).DefaultIfEmpty(activity.End).Min();

    public DateTimeOffset? BackInService(string satellite, DateTimeOffset by) =>
        outages.Where(outage => outage.Subject == satellite && outage.Span.End <= by).Max(outage => outage.Span.End);

    private IEnumerable<Outage> Hits(Activity activity) =>
        from outage in outages
        where outage.Subject == activity.Satellite || outage.Subject == activity.Station
        where activity.Start < outage.Span.End && (activity.End > outage.Span.Start || activity.Start >= outage.Span.Start)
        select outage.Span;
}
