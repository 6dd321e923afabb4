using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>
/// The things that may be done at most once across the fleet: the mission's targets in order, then its pinned contacts.
/// A pinned task must be done exactly once.
/// </summary>
internal sealed class TaskTable
{
    private readonly Mission mission;
    private readonly bool[] isClosed;
    private readonly ILookup<int, ActivityRule> pins;

    public TaskTable(Mission mission, IReadOnlyDictionary<string, int> targetIndexes, IReadOnlyList<Activity> frozen)
    {
        this.mission = mission;
        var openPins = mission.Pinned.Distinct().Where(pin => !frozen.Any(activity => Satisfies(activity, pin))).ToList();
        PinnedContacts = [.. openPins.Where(pin => pin.Target is null).Select((pin, n) => (mission.Targets.Count + n, pin))];
        pins = openPins.Where(pin => pin.Target is not null).Select(pin => (Task: targetIndexes[pin.Target!], Pin: pin))
            .Concat(PinnedContacts).ToLookup(entry => entry.Task, entry => entry.Pin);
        Count = mission.Targets.Count + PinnedContacts.Count;
        (Scores, SizesMegabytes, IsPinned, isClosed) = (new double[Count], new double[Count], new bool[Count], new bool[Count]);
        foreach (var (task, target) in mission.Targets.Index())
        {
            (Scores[task], SizesMegabytes[task], isClosed[task]) = (target.Score, target.SizeMegabytes, target.CancelledAt is not null);
        }

        foreach (var image in frozen.Where(activity => activity.Type == ActivityType.Image))
        {
            isClosed[targetIndexes[image.Target!]] = true;
        }

        Pinned = [.. pins.Select(group => group.Key)];
        foreach (var task in Pinned)
        {
            IsPinned[task] = true;
        }

        TypicalScore = Scores.Where(score => score > 0).DefaultIfEmpty(1).Average();
    }

    public int Count { get; }
    public double[] Scores { get; }
    public double[] SizesMegabytes { get; }
    public bool[] IsPinned { get; }
    public IReadOnlyList<int> Pinned { get; }
    public IReadOnlyList<(int Task, ActivityRule Pin)> PinnedContacts { get; }

    /// <summary>The scale that price steps and tie-breaks are set against, so that the unit of score does not matter.</summary>
    public double TypicalScore { get; }

    public IEnumerable<ActivityRule> PinsOf(int task) => pins[task];

    public bool AllowsImage(int task, string satellite, double startSeconds, double endSeconds) =>
        !isClosed[task] && (!IsPinned[task] || PinsAllow(task, satellite, startSeconds, endSeconds));

    private bool PinsAllow(int task, string satellite, double startSeconds, double endSeconds) =>
        pins[task].All(pin => (pin.Satellite ?? satellite) == satellite && IsAt(pin.Start, startSeconds) && IsAt(pin.End, endSeconds));

    private bool IsAt(DateTimeOffset? moment, double seconds) =>
        moment is not { } pinned || Math.Abs(mission.Horizon.SecondsTo(pinned) - seconds) <= PlanningGrid.ToleranceSeconds;

    private static bool Satisfies(Activity activity, ActivityRule pin) =>
        activity.Target == pin.Target && activity.Station == pin.Station && (pin.Satellite ?? activity.Satellite) == activity.Satellite
        && (pin.Start ?? activity.Start) == activity.Start && (pin.End ?? activity.End) == activity.End;
}
