using System.Runtime.CompilerServices;
using Orbitflow.Contracts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>
/// A route for every satellite. Together they overfill no request, take no more antennas than there are, and keep the budget and the
/// quotas.
/// </summary>
internal sealed class FleetPlan
{
    /// <summary>Stands for the owner of a stereo set whose views are on several satellites.</summary>
    private const int Several = -2;

    /// <summary>For each stereo request and area that has some, its images and what they are worth together.</summary>
    private readonly Dictionary<int, (NodeRef[] Images, double Worth)> groups;

    public FleetPlan(Problem problem)
    {
        Problem = problem;
        Routes = [.. problem.Networks.Select(Route.Idle)];
        Owners = new int[problem.Requests.Count];
        Array.Fill(Owners, Node.None);
        FreeAntennas = [.. problem.Antennas.Capacity];
        QuotaLeft = [.. problem.Quotas.Left];
        groups = [];
    }

    private FleetPlan(FleetPlan other)
    {
        Problem = other.Problem;
        Routes = [.. other.Routes];
        Owners = [.. other.Owners];
        FreeAntennas = [.. other.FreeAntennas];
        QuotaLeft = [.. other.QuotaLeft];
        groups = new(other.groups);
    }

    public Problem Problem { get; }

    public Route[] Routes { get; }

    /// <summary>The satellite that serves each request, or <see cref="Node.None"/>. An area has none.</summary>
    public int[] Owners { get; }

    public int[] FreeAntennas { get; }

    /// <summary>Indexed by row of the quotas.</summary>
    public int[] QuotaLeft { get; }

    /// <summary>Lets it take more antennas than there are, as an auction's plan may for a while. A copy may not.</summary>
    public bool MayOverbook { get; set; }

    public bool IsOverbooked => FreeAntennas.AsSpan().ContainsAnyInRange(int.MinValue, -1);

    public double Objective => Problem.FrozenObjective + Routes.Sum(route => route.Objective) + SweptWorth;

    public double StabilityBonus => Routes.Sum(route => route.StabilityBonus);

    public Merit Merit => Routes.Aggregate(default(Merit), (total, route) => total + route.Merit) + SweptWorth;

    public bool HoldsEveryPin => Problem.Pins.Count == 0 || PinHolders().Count == Problem.Pins.Count;

    /// <summary>
    /// What all sweeps earn. It is summed in the order of the requests, so that it does not depend on how the plan came about.
    /// </summary>
    private double SweptWorth => Problem.Requests.Areas.Sum(area => groups.GetValueOrDefault(area.Index).Worth);

    /// <summary>
    /// The antenna rows that some visits take. A plan keeps others off the whole of a booking that it uses, since the provider would refuse
    /// them. The rules do not demand that, so a bound counts only the contact.
    /// </summary>
    public static (int First, int End)[] AntennaRowsOf(Network network, Visit[] visits, bool forBound = false)
    {
        var spans = new List<(int, int)>();
        foreach (var visit in visits)
        {
            ref readonly var entry = ref network.Nodes[visit.Entry];
            if (entry.Kind == NodeKind.Open)
            {
                var (window, endStep) = (network.ContactWindows[entry.Detail], network.Nodes[visit.Exit].Step);
                spans.Add(forBound ? window.Pool.RowsOf(entry.Step, endStep) : window.HeldRowsOf(entry.Step, endStep));
            }
        }

        return [.. spans];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHeldByAnother(int request, int satellite) => Owners[request] != Node.None && Owners[request] != satellite;

    public bool IsShared(int request) => Owners[request] == Several;

    /// <summary>By how many antennas some rows would run short in all, were a satellite to hold them in place of what it does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AntennaStepsLacking(Network network, int firstRow, int endRow)
    {
        var lacking = 0;
        foreach (var free in FreeAntennas.AsSpan(firstRow..endRow))
        {
            lacking += Math.Max(0, 1 - free);
        }

        foreach (var (first, end) in lacking == 0 ? [] : Routes[network.Satellite].AntennaRowsIn(network))
        {
            for (var row = Math.Max(first, firstRow); row < Math.Min(end, endRow); row++)
            {
                lacking -= FreeAntennas[row] <= 0 ? 1 : 0;
            }
        }

        return lacking;
    }

    /// <summary><see cref="AntennaStepsLacking"/>, summed over all the rows of a route.</summary>
    public int OverbookedStepsOf(Network network, Route route) =>
        route.AntennaRowsIn(network).Sum(rows => AntennaStepsLacking(network, rows.First, rows.End));

    /// <summary>The images that the plan has of a stereo request or an area.</summary>
    public NodeRef[] ImagesOf(Request request) => groups.TryGetValue(request.Index, out var group) ? group.Images : [];

    /// <summary>For each pin that the plan keeps, the first node that does.</summary>
    public Dictionary<Pin, NodeRef> PinHolders()
    {
        var holders = new Dictionary<Pin, NodeRef>(ReferenceEqualityComparer.Instance);
        foreach (var network in Problem.Pins.Count == 0 ? [] : Problem.Networks)
        {
            foreach (var entry in Routes[network.Satellite].Visits.Select(visit => visit.Entry).Where(n => network.Nodes[n].ServesPin))
            {
                foreach (var pin in Problem.Pins.KeptBy(network, entry))
                {
                    holders.TryAdd(pin, new(network.Satellite, entry));
                }
            }
        }

        return holders;
    }

    /// <summary>The nodes that must stay where they are for the plan to keep its pins: their holders, and the rest of their sets.</summary>
    public HashSet<NodeRef> PinnedNodes(bool countsPromises = true) =>
    [
        .. PinHolders().Where(held => countsPromises || !held.Key.IsPromise).Select(held => held.Value).SelectMany(
            holder => Problem[holder].Form == ImageForm.View ? ImagesOf(Problem.Requests[Problem[holder].Request]) : [holder]),
    ];

    /// <summary>The entry nodes that a satellite keeps when it plans alone: its pins, and its views of shared sets.</summary>
    public int[] AnchorsOf(Network network)
    {
        var entries = Routes[network.Satellite].Visits.Select(visit => visit.Entry);
        var pinned = Problem.Pins.Count == 0 ? null : PinnedNodes();
        return pinned is null && groups.Count == 0
            ? []
            : [.. entries.Where(n => pinned?.Contains(new(network.Satellite, n)) == true
                || (network.Nodes[n].Form == ImageForm.View && IsShared(network.Nodes[n].Request)))];
    }

    /// <summary>
    /// A copy with only what keeps the pins. Where that cannot be flown alone, a route also keeps its contacts, or stays whole.
    /// </summary>
    public FleetPlan WithAnchorsOnly()
    {
        var (plan, pinned) = (Copy(), PinnedNodes());
        foreach (var network in Problem.Networks)
        {
            bool TryKeep(bool contacts) => Route.Fly(network, Array.FindAll(Routes[network.Satellite].Visits, visit =>
                    pinned.Contains(new(network.Satellite, visit.Entry))
                        || (contacts && network.Nodes[visit.Entry].IsContact))) is { } route
                && plan.TryAssign(network.Satellite, route);
            _ = TryKeep(contacts: false) || TryKeep(contacts: true);
        }

        return plan;
    }

    public Spending SpendingOn(int day) => Routes.Aggregate(default(Spending), (total, route) => total + route.Spending[day]);

    /// <summary>Makes what this plan spends the least that any plan may, whatever the budget.</summary>
    public void AllowItsSpending() => Problem.Budget.Allow(Enumerable.Range(0, Problem.Budget.Days).Select(day => SpendingOn(day).Total));

    /// <summary>Whether every day would keep its budget with some satellites' routes changed.</summary>
    public bool Affords(params ReadOnlySpan<(int Satellite, Route Route)> changes)
    {
        for (var day = 0; day < Problem.Budget.Days; day++)
        {
            var spending = SpendingOn(day);
            foreach (var (satellite, route) in changes)
            {
                spending += route.Spending[day] - Routes[satellite].Spending[day];
            }

            if (!spending.Fits(Problem.Budget, day))
            {
                return false;
            }
        }

        return true;
    }

    public FleetPlan Copy() => new(this);

    public bool TryAssign(int satellite, Route route) => TryAssign([(satellite, route)]);

    /// <summary>Gives satellites new routes all at once, or changes nothing if they clash with each other or the rest.</summary>
    /// <param name="changes">The new routes.</param>
    /// <param name="mustGain">Also changes nothing unless the plan is the better for it.</param>
    public bool TryAssign(ReadOnlySpan<(int Satellite, Route Route)> changes, bool mustGain = false)
    {
        if (!Affords(changes) || Regrouped(changes) is not { } regrouped || (mustGain && !Gains(changes, regrouped)))
        {
            return false;
        }

        foreach (var (satellite, _) in changes)
        {
            Release(satellite, Routes[satellite].Visits);
        }

        var taken = 0;
        while (taken < changes.Length && TryTake(changes[taken].Satellite, changes[taken].Route.Visits))
        {
            taken++;
        }

        if (taken < changes.Length)
        {
            foreach (var (satellite, route) in changes[..taken])
            {
                Release(satellite, route.Visits);
            }

            foreach (var (satellite, _) in changes)
            {
                TryTake(satellite, Routes[satellite].Visits);
            }

            return false;
        }

        foreach (var (satellite, route) in changes)
        {
            Routes[satellite] = route;
        }

        regrouped.ForEach(group => Regroup(group.Request, group.Images, group.Worth));
        return true;
    }

    private bool Gains(ReadOnlySpan<(int Satellite, Route Route)> changes, List<(int Request, NodeRef[] Images, double Worth)> regrouped)
    {
        var before = new Merit(0, regrouped.Sum(group => groups.GetValueOrDefault(group.Request).Worth));
        var after = new Merit(0, regrouped.Sum(group => group.Worth));
        foreach (var (satellite, route) in changes)
        {
            before += Routes[satellite].Merit;
            after += route.Merit;
        }

        return after.Dominates(before);
    }

    /// <summary>The stereo requests and areas whose images would change. Null if one of them cannot take what it would get.</summary>
    private List<(int Request, NodeRef[] Images, double Worth)>? Regrouped(ReadOnlySpan<(int Satellite, Route Route)> changes)
    {
        if (Problem.Requests is { Stereo.Count: 0, Areas.Count: 0 })
        {
            return [];
        }

        HashSet<NodeRef> gone = [], come = [];
        IEnumerable<NodeRef> GroupedIn(int satellite, Route route) =>
            route.Visits.Select(visit => new NodeRef(satellite, visit.Entry)).Where(image => Problem[image].Form != ImageForm.Single);
        foreach (var (satellite, route) in changes)
        {
            gone.UnionWith(GroupedIn(satellite, Routes[satellite]).Except(GroupedIn(satellite, route)));
            come.UnionWith(GroupedIn(satellite, route).Except(GroupedIn(satellite, Routes[satellite])));
        }

        List<(int, NodeRef[], double)> regrouped = [];
        foreach (var changed in gone.Concat(come).GroupBy(image => Problem.Requests[Problem[image].Request]))
        {
            NodeRef[] images = [.. ImagesOf(changed.Key).Where(image => !gone.Contains(image)), .. changed.Where(come.Contains)];
            if (changed.Key.WorthOf(Problem.Networks, images) is not { } worth)
            {
                return null;
            }

            regrouped.Add((changed.Key.Index, images, worth));
        }

        return regrouped;
    }

    private void Regroup(int request, NodeRef[] images, double worth)
    {
        groups[request] = (images, worth);
        if (Problem.Requests[request].HasOwner)
        {
            Owners[request] = images.Length == 0 ? Node.None
                : Array.TrueForAll(images, view => view.Satellite == images[0].Satellite) ? images[0].Satellite
                : Several;
        }
    }

    private bool TryTake(int satellite, Visit[] visits)
    {
        var network = Problem.Networks[satellite];
        Problem.Quotas.Tally(QuotaLeft, network, visits, -1);
        var fits = (AddToFreeAntennas(network, visits, -1) || MayOverbook) && !QuotaLeft.AsSpan().ContainsAnyInRange(int.MinValue, -1);
        foreach (var visit in visits)
        {
            if (network.Nodes[visit.Entry].WholeRequest is var request and not Node.None)
            {
                fits &= Owners[request] == Node.None;
                Owners[request] = Owners[request] == Node.None ? satellite : Owners[request];
            }
        }

        if (!fits)
        {
            Release(satellite, visits);
        }

        return fits;
    }

    private void Release(int satellite, Visit[] visits)
    {
        var network = Problem.Networks[satellite];
        AddToFreeAntennas(network, visits, 1);
        Problem.Quotas.Tally(QuotaLeft, network, visits, 1);
        foreach (var visit in visits)
        {
            if (network.Nodes[visit.Entry].WholeRequest is var request and not Node.None && Owners[request] == satellite)
            {
                Owners[request] = Node.None;
            }
        }
    }

    /// <returns>Whether no row ran short.</returns>
    private bool AddToFreeAntennas(Network network, Visit[] visits, int change)
    {
        var enough = true;
        foreach (var (first, end) in AntennaRowsOf(network, visits))
        {
            for (var row = first; row < end; row++)
            {
                enough &= (FreeAntennas[row] += change) >= 0;
            }
        }

        return enough;
    }
}
