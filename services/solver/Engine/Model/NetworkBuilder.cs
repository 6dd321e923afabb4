using System.Runtime.InteropServices;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>
/// Narrows a satellite's graph to what outages, operators and the frozen past still allow, and lays out its contact arcs.
/// </summary>
internal sealed class NetworkBuilder(Problem problem, Spacecraft craft, SatelliteGraph graph, Blackouts blackouts, FrozenPast past)
{
    private readonly List<Node> contactNodes = [];
    private readonly List<ContactRun> runs = [];
    private readonly Activity[] planned = [.. problem.Planned[craft.Spec.Id]];

    private Mission Mission => problem.Mission;

    private PlanningGrid Grid => craft.Grid;

    public Network Build(int satellite)
    {
        foreach (var pass in graph.Passes)
        {
            foreach (var pool in problem.Antennas.At(pass.Station))
            {
                AddRuns(pass, pool);
            }
        }

        var firstImageStep = past.AwaitsUplink
            ? contactNodes.Where(node => node.IsUplink).Select(node => contactNodes[node.Next].Step).DefaultIfEmpty(int.MaxValue).Min()
            : past.FirstOpenStep;
        return new(satellite, craft, past, problem.Tasks, Interleave(AllowedImages(firstImageStep)), [.. runs]);
    }

    private List<int> AllowedImages(int firstStep)
    {
        var allowed = new List<int>(graph.Images.Steps.Length);
        for (var n = 0; n < graph.Images.Steps.Length; n++)
        {
            var (task, startSeconds) = (graph.Images.Targets[n], Grid.SecondsAt(graph.Images.Steps[n]));
            var target = Mission.Targets[task];
            if (graph.Images.Steps[n] >= firstStep && craft.HasRoomFor(target.SizeMegabytes) && CanSettleBy(startSeconds)
                && problem.Tasks.AllowsImage(task, craft.Spec.Id, startSeconds, startSeconds + target.DurationSeconds)
                && Blackout.FirstHit(blackouts.ForImage(target.Id), startSeconds, startSeconds + target.DurationSeconds) is null)
            {
                allowed.Add(n);
            }
        }

        return allowed;
    }

    private Node[] Interleave(List<int> images)
    {
        var nodes = new Node[1 + images.Count + contactNodes.Count];
        nodes[0] = Blank(NodeKind.Start, -1, past.FreeSeconds);
        nodes[0].Out = past.Pointing;

        // The backbone leads to every node, so a start that may lead only to an uplink does not join it.
        var backboneSeconds = past.AwaitsUplink ? double.PositiveInfinity : past.FreeSeconds + craft.Agility.LongestSeconds;
        nodes[0].BackboneStep = Grid.StepAtOrAfter(Math.Min(backboneSeconds, Grid.HorizonSeconds + Grid.StepSeconds));

        var contactOrder = new long[contactNodes.Count];
        for (var n = 0; n < contactOrder.Length; n++)
        {
            contactOrder[n] = (SortKey(contactNodes[n].Step, contactNodes[n].Kind) << 32) | (uint)n;
        }

        Array.Sort(contactOrder);
        var placeOfContact = new int[contactOrder.Length];
        var firstSteps = new Dictionary<int, int>();
        var plannedImages = planned.Where(activity => problem.Sites.Targets.ContainsKey(activity.Target ?? ""))
            .Select(image => (problem.Sites.Targets[image.Target!], StepOf(image.Start))).ToHashSet();
        for (int place = 1, image = 0, contact = 0; place < nodes.Length; place++)
        {
            if (contact == contactOrder.Length
                || (image < images.Count && SortKey(graph.Images.Steps[images[image]], NodeKind.Image) < contactOrder[contact] >> 32))
            {
                ref var node = ref nodes[place];
                node = ImageNode(images[image++]);
                ref var firstStep = ref CollectionsMarshal.GetValueRefOrAddDefault(firstSteps, node.Task, out var seen);
                node.TaskFirstStep = firstStep = seen ? firstStep : node.Step;
                node.WasPlanned = plannedImages.Count > 0 && plannedImages.Contains((node.Task, node.Step));
                node.StabilityBonus = node.WasPlanned ? StabilityBonus(problem.Tasks.Scores[node.Task]) : 0;
            }
            else
            {
                placeOfContact[(int)contactOrder[contact]] = place;
                nodes[place] = contactNodes[(int)contactOrder[contact++]];
            }
        }

        foreach (var place in placeOfContact)
        {
            nodes[place].Next = nodes[place].Next == Node.None ? Node.None : placeOfContact[nodes[place].Next];
        }

        LinkToBackbone(nodes);
        return nodes;
    }

    private static void LinkToBackbone(Node[] nodes)
    {
        var lastBefore = new int[Math.Max(0, nodes[^1].Step) + 2];
        for (int step = 0, last = 0; step < lastBefore.Length; step++)
        {
            while (last + 1 < nodes.Length && nodes[last + 1].Step < step)
            {
                last++;
            }

            lastBefore[step] = last;
        }

        foreach (ref var node in nodes.AsSpan())
        {
            node.LastNodeBeforeBackbone = lastBefore[Math.Min(node.BackboneStep, lastBefore.Length - 1)];
        }
    }

    private Node ImageNode(int n)
    {
        var images = graph.Images;
        var durationSeconds = Mission.Targets[images.Targets[n]].DurationSeconds;
        var node = Blank(NodeKind.Image, images.Steps[n], Grid.SecondsAt(images.Steps[n]) + durationSeconds);
        (node.In, node.Out, node.Task, node.BackboneStep) =
            (images.StartPointings[n], images.EndPointing(n), images.Targets[n], images.BackboneSteps[n]);

        // Slew time is subadditive, so a route can leave an image out unless tracking it turns the satellite faster than a slew would.
        var sweptDeg = durationSeconds > 0 ? Agility.AngleDeg(node.In, node.Out) : 0;
        var canBeLeftOut = craft.Agility.MovingSecondsFor(sweptDeg) <= durationSeconds + craft.Agility.SettleSeconds;
        node.SteppingStoneGain = canBeLeftOut ? (float)craft.Objective.SlewPenalty(sweptDeg, durationSeconds) : float.PositiveInfinity;
        return node;
    }

    private void AddRuns(Pass pass, AntennaPool pool)
    {
        var closed = blackouts.ForContact(pool.Station, pool.Antennas[0]);
        var first = Math.Max(pass.FirstStep, past.FirstOpenStep);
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

        runs.Add(run);
        var holdAtStepZero = contactNodes.Count - (run.FirstStep + shortestSteps);
        for (var step = run.FirstStep + shortestSteps; step <= run.LastStep; step++)
        {
            contactNodes.Add(HoldNode(pass, step) with { Next = step < run.LastStep ? holdAtStepZero + step + 1 : Node.None });
        }

        foreach (var steps in OpeningSteps(station, shortestSteps))
        {
            for (var step = run.FirstStep; step + steps <= run.LastStep; step++)
            {
                if (CanSettleBy(Grid.SecondsAt(step)))
                {
                    contactNodes.Add(OpenNode(pass, step, step + steps) with { Next = holdAtStepZero + step + steps });
                }
            }
        }

        // A pinned or previously planned contact counts only at its exact length, so it gets an arc that cannot be extended.
        void AddExact(DateTimeOffset? start, DateTimeOffset? end, Func<Node, Node> mark)
        {
            if ((StepOf(start), StepOf(end)) is var (from, to) && from >= run.FirstStep && to <= run.LastStep && to - from >= shortestSteps)
            {
                contactNodes.Add(mark(OpenNode(pass, from, to) with { Next = contactNodes.Count + 1 }));
                contactNodes.Add(HoldNode(pass, to));
            }
        }

        var pins = problem.Tasks.PinnedContacts.Where(entry => entry.Pin.Station == station.Id && entry.Pin.Satellite == craft.Spec.Id);
        foreach (var (task, pin) in pins)
        {
            AddExact(pin.Start, pin.End, open => open with { Task = task, TaskFirstStep = open.Step });
        }

        foreach (var contact in planned.Where(old => old.Station == station.Id && run.Pool.Antennas.Contains(old.Antenna ?? 0)))
        {
            var bonus = StabilityBonus((contact.Megabytes ?? 0) * run.ScorePerMegabyte);
            AddExact(contact.Start, contact.End, open => open with { WasPlanned = true, StabilityBonus = bonus });
        }
    }

    /// <summary>
    /// A contact counts for health, or as an uplink, only if its opening arc is long enough, so each gets arcs of its length.
    /// </summary>
    private IEnumerable<int> OpeningSteps(Station station, int shortestSteps) =>
        new[] { shortestSteps, craft.Health?.Steps ?? 0, UplinkSteps(station) ?? 0 }.Where(steps => steps >= shortestSteps).Distinct()
            .Order();

    private int? UplinkSteps(Station station) =>
        past.AwaitsUplink && station.Uplink != false ? Grid.StepAtOrAfter(craft.Spec.Uplink!.Seconds) : null;

    /// <summary>
    /// The searches for the bound do not know of outages before a slew, so nodes that none could reach are left out here.
    /// </summary>
    private bool CanSettleBy(double startSeconds) => craft.HasTimeToSlew(0, double.NegativeInfinity, startSeconds);

    private Node HoldNode(Pass pass, int step) => Blank(NodeKind.Hold, step, Grid.SecondsAt(step)) with
    {
        Out = pass.Pointings[step - pass.FirstStep],
        BackboneStep = pass.BackboneSteps[step - pass.FirstStep],
        Run = runs.Count - 1,
    };

    private Node OpenNode(Pass pass, int step, int endStep) => Blank(NodeKind.Open, step, Grid.SecondsAt(endStep)) with
    {
        In = pass.Pointings[step - pass.FirstStep],
        Run = runs.Count - 1,
        IsHealthContact = endStep - step >= craft.Health?.Steps,
        IsUplink = endStep - step >= UplinkSteps(Mission.Stations[pass.Station]),
    };

    private float StabilityBonus(double score) => (float)(Mission.Planning.StabilityWeight * Math.Max(0, score));

    private int StepOf(DateTimeOffset? moment) =>
        moment is { } at && at >= Mission.Horizon.Start && at <= Mission.Horizon.End
            ? Grid.StepAt(Mission.Horizon.SecondsTo(at)) ?? Node.None
            : Node.None;

    private static long SortKey(int step, NodeKind kind) => (4L * step) + (int)kind;

    private static Node Blank(NodeKind kind, int step, double endSeconds) =>
        new() { Kind = kind, Step = step, EndSeconds = endSeconds, Task = Node.None, Run = Node.None, Next = Node.None };
}
