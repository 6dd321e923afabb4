using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>Makes one satellite's task nodes: each step at which it could begin a task.</summary>
internal sealed class TaskNodes(Problem problem, FleetMember satellite, Sky sky)
{
    /// <summary>The light is looked at this often. A shorter eclipse only grazes the shadow.</summary>
    private const double SampleSeconds = 5;

    /// <summary>A route search is offered one start in each of so many parts of a window. With all, it would count on every one.</summary>
    private const int OfferedStarts = 3;

    /// <summary>What a search gains, in typical scores, by doing a required task that could wait for a roll.</summary>
    private const double TypicalScoresForNotWaiting = 20;

    private readonly Spacecraft craft = satellite.Craft;

    private PlanningGrid Grid => craft.Grid;

    public IEnumerable<Node> All() => problem.Requests.TasksOf(craft.Spec.Id).Where(request => request.IsOpen).SelectMany(NodesOf);

    /// <summary>Notes in each task node how many other nodes crowd it, and picks the starts that a route search is offered.</summary>
    /// <param name="nodes">The network's, in order.</param>
    /// <returns>Those starts, in order.</returns>
    public int[] Rank(Node[] nodes)
    {
        var othersBefore = new int[Grid.LastStep + 2];
        foreach (var other in nodes.Where(node => node is { IsEntry: true, IsTask: false, LeavesBodyFree: false }))
        {
            othersBefore[other.Step + 1]++;
        }

        for (var step = 1; step < othersBefore.Length; step++)
        {
            othersBefore[step] += othersBefore[step - 1];
        }

        int OthersBy(double seconds) => othersBefore[Grid.StepAtOrBefore(Math.Clamp(seconds, 0, Grid.HorizonSeconds))];
        int[] tasks = [.. Enumerable.Range(0, nodes.Length).Where(n => nodes[n].IsTask)];
        foreach (var n in tasks)
        {
            var marginSeconds = craft.Agility.LongestSeconds;
            nodes[n].Detail = OthersBy(nodes[n].EndSeconds + marginSeconds) - OthersBy(Grid.SecondsAt(nodes[n].Step) - marginSeconds);
        }

        var quietest = tasks.GroupBy(n => nodes[n].Request).SelectMany(own => !problem.Requests[own.Key].HasRoomToRecur ? own
            : own.Chunk((own.Count() + OfferedStarts - 1) / OfferedStarts).Select(part => part.MinBy(n => nodes[n].Detail)));
        int[] offered = [.. quietest.Union(tasks.Where(n => nodes[n].WasPlanned)).Order()];
        foreach (var n in offered.Where(n => ((TaskRequest)problem.Requests[nodes[n].Request]).MayWait))
        {
            nodes[n].StabilityBonus += (float)(TypicalScoresForNotWaiting * problem.Requests.TypicalScore);
        }

        return offered;
    }

    private static Vector3 Narrow(Vec3 direction) => new((float)direction.X, (float)direction.Y, (float)direction.Z);

    private IEnumerable<Node> NodesOf(TaskRequest request)
    {
        var task = request.Period.Task;
        var firstStep = Math.Max(satellite.Past.FirstOpenStep, Grid.StepAtOrAfter(request.FirstSeconds));
        var lastStep = Grid.StepAtOrBefore(Math.Max(-1 - Grid.StepSeconds, request.LastSeconds - task.DurationSeconds));
        var planned = problem.Planned[craft.Spec.Id].Where(old => old.Task == task.Id).Select(old => problem.StepOf(old.Start)).ToHashSet();
        var (sampleSeconds, soundUntilSeconds) = (Grid.StepSeconds / Math.Ceiling(Grid.StepSeconds / SampleSeconds), 0.0);
        for (var step = firstStep; step <= lastStep; step++)
        {
            var (startSeconds, endSeconds) = (Grid.SecondsAt(step), Grid.SecondsAt(step) + task.DurationSeconds);
            soundUntilSeconds = Math.Max(soundUntilSeconds, startSeconds);
            while (soundUntilSeconds + sampleSeconds <= endSeconds && CanHold(task, soundUntilSeconds, soundUntilSeconds + sampleSeconds))
            {
                soundUntilSeconds += sampleSeconds;
            }

            if (soundUntilSeconds + sampleSeconds <= endSeconds || !CanHold(task, soundUntilSeconds, endSeconds)
                || !craft.CanSettleBy(startSeconds)
                || Blackout.FirstHit(satellite.Blackouts.ForTask(task.Id), startSeconds, endSeconds) is not null)
            {
                continue;
            }

            var node = NodeOf(request, step) with { WasPlanned = planned.Contains(step) };
            node.StabilityBonus = node.WasPlanned ? problem.StabilityBonus(Math.Max(task.Score ?? 0, problem.Requests.TypicalScore)) : 0;
            if (problem.Pins.TryMark(ref node, request, craft))
            {
                yield return node;
            }
        }
    }

    private Node NodeOf(TaskRequest request, int step)
    {
        var task = request.Period.Task;
        var node = Node.At(NodeKind.Image, step, Grid.SecondsAt(step) + task.DurationSeconds) with
        {
            IsTask = true,
            Request = request.Index,
            Share = 1,
            In = Narrow(sky.At(Grid.SecondsAt(step))!.Value.At(task.Pointing).Boresight),
        };
        node.Out = Narrow(sky.At(node.EndSeconds)!.Value.At(task.Pointing).Boresight);
        node.BackboneStep =
            Grid.StepAtOrAfter(Math.Min(node.EndSeconds + craft.Agility.LongestSeconds, Grid.HorizonSeconds + Grid.StepSeconds));

        // Two images in different modes need no time for the change if a task lies between them.
        node.SteppingStoneGain = task.DurationSeconds < craft.ModeChangeSeconds ? float.PositiveInfinity : craft.SteppingStoneGainOf(node);
        return node;
    }

    /// <summary>Whether the orbit holds, the light is right and the body can follow, from one moment to a near one.</summary>
    private bool CanHold(SatelliteTask task, double fromSeconds, double toSeconds)
    {
        if (sky.At(fromSeconds) is not { } before || sky.At(toSeconds) is not { } after)
        {
            return false;
        }

        var (first, last) = (before.At(task.Pointing), after.At(task.Pointing));
        var degrees = craft.Spec.Attitude is null ? first.Boresight.AngleDegTo(last.Boresight) : first.AngleDegTo(last);
        return degrees <= ((craft.Spec.MaxTrackDegPerSec ?? craft.Spec.MaxSlewDegPerSec) * (toSeconds - fromSeconds)) + Agility.ToleranceDeg
            && (task.Light is not { } light || (before.IsSunlit() == after.IsSunlit() && after.IsSunlit() == (light == TaskLight.Sunlit)));
    }
}
