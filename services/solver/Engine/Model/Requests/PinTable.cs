using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>
/// Something that every plan must hold: an entry of <c>pinned</c>, a required task, a promise, or the rest of a half-taken stereo set.
/// </summary>
/// <param name="Rule">Null unless it is an entry of <c>pinned</c>.</param>
/// <param name="Requests">Any one of which may serve it.</param>
internal sealed record Pin(ActivityRule? Rule, int[] Requests)
{
    /// <summary>A promise binds a plan only if it fits beside the other pins, the health contacts and the earlier promises.</summary>
    public bool IsPromise { get; init; }
}

/// <summary>The pins that the past has not already kept.</summary>
internal sealed class PinTable
{
    private readonly Mission mission;
    private readonly List<Pin> pins = [];
    private ILookup<int, Pin> byRequest;

    /// <summary>Lists the open pins. It also closes the requests that are cancelled, or that a frozen contact has served.</summary>
    public PinTable(Mission mission, RequestTable requests, IReadOnlyList<Activity> frozen, PromiseTable promises)
    {
        this.mission = mission;
        foreach (var (target, _) in mission.Targets.Index().Where(entry => entry.Item.CancelledAt is not null))
        {
            // A half-taken set stays open with no node admitted, so that it is given up like any that cannot be finished.
            requests.Of(target).Where(request => request is not StereoRequest { IsHalfTaken: true }).ToList()
                .ForEach(request => request.IsOpen = false);
        }

        var earlier = mission.Targets.SelectMany(order => order.Imaged ?? []).Select(each => each.Image)
            .Concat((mission.Tasks ?? []).SelectMany(task => task.Done ?? []));
        var open = mission.Pinned.Distinct().Where(pin => !frozen.Concat(earlier).Any(activity => Keeps(activity, pin))).ToList();
        foreach (var contact in requests.Contacts)
        {
            contact.IsOpen = open.Contains(contact.Pin);
        }

        IEnumerable<Request> RequestsOf(ActivityRule rule) =>
            rule.Target is { } target ? requests.Of(requests.TargetIndexes[target])
            : rule.Task is { } id ? requests.Tasks.Where(task => task.Period.Task.Id == id)
            : requests.Contacts.Where(contact => contact.Pin == rule);
        pins.AddRange(open.Select(rule => new Pin(rule, [.. RequestsOf(rule).Select(request => request.Index)])));
        pins.AddRange(requests.Tasks.Where(task => task is { IsDue: true, IsOpen: true }).Select(task => new Pin(null, [task.Index])));
        pins.AddRange(requests.Stereo.Where(request => request.IsHalfTaken).Select(request => new Pin(null, [request.Index])));
        pins.AddRange(promises.Candidates.Select(request => new Pin(null, [request.Index]) { IsPromise = true }));
        byRequest = ByRequest();
        Compulsory = [.. pins.Where(pin => pin.Requests.Length == 1).Select(pin => pin.Requests[0])
            .Where(request => requests[request] is PointRequest or ContactRequest or TaskRequest)];
    }

    public int Count => pins.Count;

    public IReadOnlyList<Pin> All => pins;

    /// <summary>The requests that every plan serves by exactly one node. The bound can count on that.</summary>
    public HashSet<int> Compulsory { get; }

    /// <summary>The requests that are promised.</summary>
    public HashSet<int> Promised => [.. pins.Where(pin => pin.IsPromise).Select(pin => pin.Requests[0])];

    /// <summary>Turns the other promises into ordinary requests.</summary>
    public void KeepPromises(IReadOnlySet<int> requests)
    {
        pins.RemoveAll(pin => pin.IsPromise && !requests.Contains(pin.Requests[0]));
        byRequest = ByRequest();
        Compulsory.RemoveWhere(request => !byRequest[request].Any(pin => pin.Requests.Length == 1));
    }

    public bool Concern(int request) => byRequest.Contains(request);

    /// <summary>The pins that a node keeps.</summary>
    public IEnumerable<Pin> KeptBy(Network network, int node) => KeptBy(network.Nodes[node], network.Craft);

    /// <summary>Marks an image that keeps a pin. False if it would take the one image that a pin wants elsewhere.</summary>
    public bool TryMark(ref Node image, Request request, Spacecraft craft)
    {
        if (!byRequest.Contains(request.Index))
        {
            return true;
        }

        var kept = KeptBy(image, craft).Count();
        image.ServesPin = kept > 0;
        var isCompulsory = Compulsory.Contains(request.Index)
            && byRequest[request.Index].Any(pin => pin is { IsPromise: false, Requests.Length: 1 });
        return !isCompulsory || kept == byRequest[request.Index].Count();
    }

    private static bool Keeps(Activity activity, ActivityRule pin) =>
        (activity.Target, activity.Station, activity.Task) == (pin.Target, pin.Station, pin.Task)
            && (pin.Satellite ?? activity.Satellite) == activity.Satellite
        && (pin.Start ?? activity.Start) == activity.Start && (pin.End ?? activity.End) == activity.End;

    private ILookup<int, Pin> ByRequest() =>
        pins.SelectMany(pin => pin.Requests, (pin, request) => (pin, request)).ToLookup(each => each.request, each => each.pin);

    private IEnumerable<Pin> KeptBy(Node node, Spacecraft craft) => byRequest[node.Request].Where(pin => pin.Rule is not { } rule
        || ((rule.Satellite ?? craft.Spec.Id) == craft.Spec.Id
            && IsAt(rule.Start, craft.Grid.SecondsAt(node.Step)) && IsAt(rule.End, node.EndSeconds)));

    private bool IsAt(DateTimeOffset? moment, double seconds) =>
        moment is not { } pinned || Math.Abs(mission.Horizon.SecondsTo(pinned) - seconds) <= PlanningGrid.ToleranceSeconds;
}
