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

    /// <param name="problem">With its requests and antennas.</param>
    /// <param name="satellite">Whose contacts they are.</param>
    /// <param name="stride">Contacts begin and end on every so many steps, or at the ends of a run.</param>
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
                AddRuns(pass, pool, satellite.Blackouts.ForContact(pool.Station, pool.Antennas[0]));
            }
        }
    }

    /// <summary>Each one's <see cref="Node.Next"/> indexes this list.</summary>
    public List<Node> Nodes { get; }

    public List<ContactRun> Runs { get; } = [];

    private PlanningGrid Grid => craft.Grid;

    private void AddRuns(Pass pass, AntennaPool pool, Blackout[] closed)
    {
        var first = Math.Max(pass.FirstStep, past.FirstContactStep);
        for (var step = first; step <= pass.LastStep; step++)
        {
            if (step == pass.LastStep || Blackout.FirstHit(closed, Grid.SecondsAt(step), Grid.SecondsAt(step + 1)) is not null)
            {
                AddRun(pass, new(pool, first, step, craft.MegabytesPerSecondAt(pool.Station), craft.ScorePerMegabyteAt(pool.Station)));
                first = step + 1;
            }
        }
    }

    private void AddRun(Pass pass, ContactRun run)
    {
        var station = run.Pool.Station;
        var shortestSteps = Math.Max(1, Grid.StepAtOrAfter(station.MinContactSeconds));
        if (run.LastStep - run.FirstStep < shortestSteps)
        {
            return;
        }

        Runs.Add(run);

        // By step from the run's first, the earliest hold node that is not before it.
        var holds = new int[run.LastStep - run.FirstStep + 1];
        for (var step = run.LastStep; step >= run.FirstStep + shortestSteps; step--)
        {
            var later = step < run.LastStep ? holds[step + 1 - run.FirstStep] : Node.None;
            if (step == run.LastStep || step % stride == 0)
            {
                Nodes.Add(HoldNode(pass, step) with { Next = later });
                later = Nodes.Count - 1;
            }

            holds[step - run.FirstStep] = later;
        }

        foreach (var steps in OpeningSteps(shortestSteps))
        {
            for (var step = run.FirstStep; step + steps <= run.LastStep; step++)
            {
                if ((step == run.FirstStep || step % stride == 0) && (craft.IsSteered || craft.CanSettleBy(Grid.SecondsAt(step))))
                {
                    Nodes.Add(OpenNode(pass, step, holds[step + steps - run.FirstStep]));
                }
            }
        }

        AddExactArcs(pass, run, shortestSteps);
    }

    /// <summary>A pinned or previously planned contact counts only at its exact length, so its arc cannot be extended.</summary>
    private void AddExactArcs(Pass pass, ContactRun run, int shortestSteps)
    {
        void Add(DateTimeOffset? start, DateTimeOffset? end, Func<Node, Node> mark)
        {
            var (from, to) = (problem.StepOf(start), problem.StepOf(end));
            if (from >= run.FirstStep && to <= run.LastStep && to - from >= shortestSteps)
            {
                Nodes.Add(HoldNode(pass, to));
                Nodes.Add(mark(OpenNode(pass, from, Nodes.Count - 1)));
            }
        }

        var station = run.Pool.Station.Id;
        foreach (var pinned in problem.Requests.Contacts.Where(each => each.Pin.Station == station && each.Pin.Satellite == craft.Spec.Id))
        {
            var pin = pinned.Pin;
            Add(pin.Start, pin.End, open => open with { Request = pinned.Index, RequestFirstStep = open.Step, ServesPin = true });
        }

        var planned = problem.Planned[craft.Spec.Id];
        foreach (var old in planned.Where(old => old.Station == station && run.Pool.Antennas.Contains(old.Antenna ?? 0)))
        {
            var bonus = problem.StabilityBonus((old.Megabytes ?? 0) * run.ScorePerMegabyte);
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
        Detail = Runs.Count - 1,
    };

    private Node OpenNode(Pass pass, int step, int hold) => Node.At(NodeKind.Open, step, Nodes[hold].EndSeconds) with
    {
        In = pass.Pointings[step - pass.FirstStep],
        Detail = Runs.Count - 1,
        Next = hold,
        LeavesBodyFree = craft.IsSteered,
        IsHealthContact = Nodes[hold].Step - step >= craft.Health?.Steps,
    };
}
