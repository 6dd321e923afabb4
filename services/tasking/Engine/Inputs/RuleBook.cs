using Orbitflow.Contracts;

namespace Orbitflow.Tasking;

/// <summary>The entries of <c>pinned</c> and <c>forbidden</c>, oldest first, while a journal is being applied.</summary>
internal sealed class RuleBook
{
    private readonly Dictionary<ActivityRule, DateTimeOffset> pinTimes = [];
    private List<ActivityRule> pinned = [];
    private List<ActivityRule> forbidden = [];

    public IEnumerable<ActivityRule> Pinned => pinned.Distinct();

    public IEnumerable<ActivityRule> Forbidden => forbidden.Distinct();

    /// <summary>The entry given or, if there is no such entry, those that agree with it in every field that it has.</summary>
    public static List<ActivityRule> ReleasedBy(ActivityRule given, IReadOnlyList<ActivityRule> entries) =>
        entries.Contains(given) ? [given] : [.. entries.Where(entry => Covers(given, entry))];

    public void Replace(IEnumerable<ActivityRule> pins, IEnumerable<ActivityRule> bans) => (pinned, forbidden) = ([.. pins], [.. bans]);

    /// <summary>When each pin that came as an event was last sent.</summary>
    public Dictionary<ActivityRule, DateTimeOffset> PinTimes() =>
        Pinned.Where(pinTimes.ContainsKey).ToDictionary(pin => pin, pin => pinTimes[pin]);

    public void Pin(ActivityRule pin, DateTimeOffset time)
    {
        pinned.Add(pin);
        pinTimes[pin] = time;
    }

    public void Unpin(Predicate<ActivityRule> which) => pinned.RemoveAll(which);

    /// <summary>A pin on just this activity has had its chance. One on the target alone still asks for another image.</summary>
    public void UnpinFailed(Activity activity)
    {
        var exactly = new ActivityRule
        {
            Target = activity.Target,
            Station = activity.Station,
            Task = activity.Task,
            Satellite = activity.Satellite,
            Start = activity.Start,
            End = activity.End,
        };
        Unpin(pin => pin.Start is not null && Covers(pin, exactly));
    }

    /// <summary>With no start, it holds from the event's time.</summary>
    public void Forbid(ActivityRule rule, DateTimeOffset time) =>
        forbidden.Add(rule.Start is null && !(rule.End <= time) ? rule with { Start = time } : rule);

    public void Release(ActivityRule given)
    {
        var released = ReleasedBy(given, [.. pinned, .. forbidden]);
        pinned.RemoveAll(released.Contains);
        forbidden.RemoveAll(released.Contains);
    }

    private static bool Covers(ActivityRule pattern, ActivityRule entry) => entry == new ActivityRule
    {
        Target = pattern.Target ?? entry.Target,
        Station = pattern.Station ?? entry.Station,
        Task = pattern.Task ?? entry.Task,
        Satellite = pattern.Satellite ?? entry.Satellite,
        Start = pattern.Start ?? entry.Start,
        End = pattern.End ?? entry.End,
    };
}
