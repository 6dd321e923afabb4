using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>Lays out one satellite's contacts as arcs: one that opens a contact at each step, and those that hold it open.</summary>
internal sealed class ContactArcs
{
    private readonly Problem problem;
    private readonly Spacecraft craft;
    private readonly StartingPoint past;
    private readonly int stride;

    /// <param name="problem">The problem. Its requests and antennas must be in place.</param>
    /// <param name="satellite">Whose contacts they are.</param>
    /// <param name="stride">Contacts begin and end on every so many steps, or at the ends of a window.</param>
    /// <param name="nodes">An empty list to fill.</param>
    public ContactArcs(Problem problem, FleetMember satellite, int stride, List<Node> nodes)
    {
        Nodes = nodes;
        this.problem = problem;
        this.stride = stride;
        craft = satellite.Craft;
        past = satellite.Past;
        foreach (var pass in satellite.Graph.Passes)
        {
            foreach (var pool in problem.Antennas.At(pass.Station))
            {
                AddWindows(pass, pool, satellite.Blackouts.ForContact(pool.Station, pool.Antennas[0]));
            }
        }
    }

    /// <summary>The contact nodes. Each one's <see cref="Node.Next"/> is an index into this list.</summary>
    public List<Node> Nodes { get; }

    public List<ContactWindow> ContactWindows { get; } = [];

    private PlanningGrid Grid => craft.Grid;

    private void AddWindows(Pass pass, AntennaPool pool, Blackout[] closed)
    {
        var first = Math.Max(pass.FirstStep, past.FirstContactStep);
        for (var step = first; step <= pass.LastStep; step++)
        {
            if (step == pass.LastStep || Blackout.FirstHit(closed, Grid.SecondsAt(step), Grid.SecondsAt(step + 1)) is not null)
            {
                AddWindow(pass, new(pool, first, step, craft.MegabytesPerSecondAt(pool.Station), craft.ScorePerMegabyteAt(pool.Station)));
                first = step + 1;
            }
        }
    }

    private void AddWindow(Pass pass, ContactWindow window)
    {
        var station = window.Pool.Station;
        var shortestSteps = Math.Max(1, Grid.StepAtOrAfter(station.MinContactSeconds));
        if (window.LastStep - window.FirstStep < shortestSteps)
        {
            return;
        }

        ContactWindows.Add(window);

        // By step from the window's first, the earliest hold node that is not before it.
        var holds = new int[window.LastStep - window.FirstStep + 1];
        for (var step = window.LastStep; step >= window.FirstStep + shortestSteps; step--)
        {
            var later = step < window.LastStep ? holds[step + 1 - window.FirstStep] : Node.None;
            if (step == window.LastStep || step % stride == 0)
            {
                Nodes.Add(HoldNode(pass, step) with { Next = later });
                later = Nodes.Count - 1;
            }

            holds[step - window.FirstStep] = later;
        }

        foreach (var steps in OpeningSteps(shortestSteps))
        {
            for (var step = window.FirstStep; step + steps <= window.LastStep; step++)
            {
                if ((step == window.FirstStep || step % stride == 0) && (craft.IsSteered || craft.CanSettleBy(Grid.SecondsAt(step))))
                {
                    Nodes.Add(OpenNode(pass, step, holds[step + steps - window.FirstStep]));
                }
            }
        }

        AddExactArcs(pass, window, shortestSteps);
    }

    /// <summary>A pinned or previously planned contact counts only at its exact length, so its arc cannot be extended.</summary>
    private void AddExactArcs(Pass pass, ContactWindow window, int shortestSteps)
    {
        void Add(DateTimeOffset? start, DateTimeOffset? end, Func<Node, Node> mark)
        {
            var (from, to) = (problem.StepOf(start), problem.StepOf(end));
            if (from >= window.FirstStep && to <= window.LastStep && to - from >= shortestSteps)
            {
                Nodes.Add(HoldNode(pass, to));
                Nodes.Add(mark(OpenNode(pass, from, Nodes.Count - 1)));
            }
        }

        var station = window.Pool.Station.Id;
        foreach (var pinned in problem.Requests.Contacts.Where(each => each.Pin.Station == station && each.Pin.Satellite == craft.Spec.Id))
        {
            var pin = pinned.Pin;
            Add(pin.Start, pin.End, open => open with { Request = pinned.Index, RequestFirstStep = open.Step, ServesPin = true });
        }

        var planned = problem.Planned[craft.Spec.Id];
        foreach (var old in planned.Where(old => old.Station == station && window.Pool.Antennas.Contains(old.Antenna ?? 0)))
        {
            var bonus = problem.StabilityBonus((old.Megabytes ?? 0) * window.ScorePerMegabyte);
            Add(old.Start, old.End, open => open with { WasPlanned = true, StabilityBonus = bonus });
        }
    }

    /// <summary>A contact counts for health only if its opening arc is long enough, so that gets arcs of its own length.</summary>
    private int[] OpeningSteps(int shortestSteps) =>
        craft.Health?.Steps > shortestSteps ? [shortestSteps, craft.Health.Steps] : [shortestSteps];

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
        IsHealthContact = Nodes[hold].Step - step >= craft.Health?.Steps,
    };
}
