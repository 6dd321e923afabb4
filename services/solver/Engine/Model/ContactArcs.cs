using Orbitflow.Artifacts;

namespace Orbitflow.Solver.Model;

/// <summary>Lays out one satellite's contacts as arcs: one that opens a contact at each step, and those that hold it open.</summary>
internal sealed class ContactArcs
{
    private readonly Problem problem;
    private readonly Spacecraft craft;
    private readonly int stride;

    /// <param name="problem">The problem. Its requests, bookings and antennas must be in place.</param>
    /// <param name="satellite">Whose contacts they are.</param>
    /// <param name="stride">Contacts begin and end on every so many steps, or at the ends of a window.</param>
    /// <param name="nodes">An empty list to fill.</param>
    public ContactArcs(Problem problem, FleetMember satellite, int stride, List<Node> nodes)
    {
        Nodes = nodes;
        this.problem = problem;
        this.stride = stride;
        craft = satellite.Craft;
        foreach (var found in new ContactWindowFinder(problem, satellite).All())
        {
            AddWindow(found);
        }
    }

    /// <summary>The contact nodes. Each one's <see cref="Node.Next"/> is an index into this list.</summary>
    public List<Node> Nodes { get; }

    public List<ContactWindow> ContactWindows { get; } = [];

    private PlanningGrid Grid => craft.Grid;

    /// <summary>
    /// A request that starts inside one of the satellite's own bookings must outlast it, or it would count as that booking's.
    /// </summary>
    private static int EarliestEndOf(FoundWindow found, int startStep, int steps)
    {
        var endStep = startStep + steps;
        foreach (var (first, last) in found.OwnBookings)
        {
            endStep = first <= startStep ? Math.Max(endStep, last + 1) : endStep;
        }

        return endStep;
    }

    private void AddWindow(FoundWindow found)
    {
        var window = found.Window;
        var shortestSteps = Math.Max(1, Grid.StepAtOrAfter(window.Pool.Station.MinContactSeconds));
        if (Math.Min(window.LastStep - window.FirstStep, window.MostSteps) < shortestSteps)
        {
            return;
        }

        ContactWindows.Add(window);
        var isOfUse = !found.HoldsOneRequest && (window.Rate.PeakMegabytesPerSecond > 0 || window.ServesHealth);
        var starts = Enumerable.Range(window.FirstStep, isOfUse ? window.LastStep - window.FirstStep - shortestSteps + 1 : 0)
            .Where(step => (step == window.FirstStep || step % stride == 0)
                && (craft.IsSteered || craft.CanSettleBy(Grid.SecondsAt(step))));
        foreach (var sharing in starts.GroupBy(step => (step - window.FirstStep) / window.StartsPerChain))
        {
            AddChain(found, [.. sharing], shortestSteps);
        }

        AddExactArcs(found, shortestSteps);
    }

    /// <summary>Adds the hold nodes that some starts share, and the arcs that open a contact at each of those starts.</summary>
    private void AddChain(FoundWindow found, int[] starts, int shortestSteps)
    {
        var (window, firstStep) = (found.Window, starts[0]);
        var lastStep = starts[^1] + Math.Min(window.MostSteps, window.LastStep - starts[^1]);

        // By step from the first start, the earliest hold node that is not before it.
        var holds = new int[lastStep - firstStep + 1];
        for (var step = lastStep; step >= firstStep + shortestSteps; step--)
        {
            var later = step < lastStep ? holds[step + 1 - firstStep] : Node.None;
            if (step == lastStep || step % stride == 0)
            {
                Nodes.Add(HoldNode(found.Pass, step) with { Next = later });
                later = Nodes.Count - 1;
            }

            holds[step - firstStep] = later;
        }

        // A contact counts for health only if its opening arc is long enough, so that gets arcs of its own length.
        AddOpenings(shortestSteps, shorterSteps: null);
        if (window.ServesHealth && craft.Health!.Steps > shortestSteps)
        {
            AddOpenings(craft.Health.Steps, shortestSteps);
        }

        void AddOpenings(int steps, int? shorterSteps)
        {
            foreach (var start in starts)
            {
                var end = EarliestEndOf(found, start, steps);
                var isRepeat = shorterSteps is { } shorter && end == EarliestEndOf(found, start, shorter);
                if (!isRepeat && end <= lastStep && holds[end - firstStep] is var hold && Nodes[hold].Step - start <= window.MostSteps)
                {
                    Nodes.Add(OpenNode(found.Pass, start, hold));
                }
            }
        }
    }

    /// <summary>A pinned or previously planned contact counts only at its exact length, so its arc cannot be extended.</summary>
    private void AddExactArcs(FoundWindow found, int shortestSteps)
    {
        var window = found.Window;
        void Add(DateTimeOffset? start, DateTimeOffset? end, Func<Node, Node> mark)
        {
            var (from, to) = (problem.StepOf(start), problem.StepOf(end));
            var fits = found.HoldsOneRequest
                ? from == window.FirstStep && to == window.LastStep
                : from >= window.FirstStep && to <= window.LastStep;
            if (fits && to >= EarliestEndOf(found, from, shortestSteps) && to - from <= window.MostSteps)
            {
                Nodes.Add(HoldNode(found.Pass, to));
                Nodes.Add(mark(OpenNode(found.Pass, from, Nodes.Count - 1)));
            }
        }

        var station = window.Pool.Station;
        foreach (var pinned in problem.Requests.Contacts.Where(
            each => each.Pin.Station == station.Id && each.Pin.Satellite == craft.Spec.Id))
        {
            var pin = pinned.Pin;
            Add(pin.Start, pin.End, open => open with { Request = pinned.Index, RequestFirstStep = open.Step, ServesPin = true });
        }

        var planned = problem.Planned[craft.Spec.Id];
        foreach (var old in planned.Where(old => old.Station == station.Id && window.Pool.Antennas.Contains(old.Antenna ?? 0)))
        {
            var (megabytes, steps) = (old.Megabytes ?? 0, problem.StepOf(old.End) - problem.StepOf(old.Start));
            var isAskedFor = window.Booking is null && problem.Bookings.IsWaiting(station, old);
            var bonus = problem.StabilityBonus(megabytes * window.ScorePerMegabyte)
                + (isAskedFor ? problem.CommitmentBonus(window.PriceOf(steps, Grid), megabytes, window) : 0);
            Add(old.Start, old.End, open => open with { WasPlanned = true, StabilityBonus = open.StabilityBonus + bonus });
        }
    }

    private Node HoldNode(Pass pass, int step) => Node.At(NodeKind.Hold, step, Grid.SecondsAt(step)) with
    {
        Out = pass.Pointings[step - pass.FirstStep],
        BackboneStep = pass.BackboneSteps[step - pass.FirstStep],
        LeavesBodyFree = craft.IsSteered,
        Detail = ContactWindows.Count - 1,
    };

    private Node OpenNode(Pass pass, int step, int hold) => Node.At(NodeKind.Open, step, Nodes[hold].EndSeconds) with
    {
        In = pass.Pointings[step - pass.FirstStep],
        Detail = ContactWindows.Count - 1,
        Next = hold,
        LeavesBodyFree = craft.IsSteered,
        IsHealthContact = ContactWindows[^1].ServesHealth && Nodes[hold].Step - step >= craft.Health!.Steps,
        StabilityBonus = ContactWindows[^1].Booking?.StabilityBonus ?? 0,
    };
}
