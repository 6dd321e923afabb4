using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>What the body does between two activities. Times are seconds from the horizon's start.</summary>
/// <param name="FreeSeconds">When it is done with the earlier one.</param>
/// <param name="RestedSeconds">When it has settled at its rest. Null if it holds still instead.</param>
/// <param name="LeavesSeconds">When its turn to the later one begins.</param>
internal readonly record struct Gap(double FreeSeconds, double? RestedSeconds, double LeavesSeconds);

/// <summary>The attitudes of one network's nodes, and the turns between them, for a satellite with three axes.</summary>
internal sealed class BodyTable
{
    /// <summary>No orbit about the Earth turns its nadir faster.</summary>
    public const double FastestRestDegPerSec = 0.1;

    /// <summary>
    /// Where a gap is this little too short for the rest, another sound model may find that it fits. Both must then be safe.
    /// </summary>
    private const double DoubtSeconds = 0.35;

    private readonly Spacecraft craft;
    private readonly Node[] nodes;
    private readonly Pose[] entries, exits;
    private readonly bool[] isExposed;
    private readonly double startFreeSeconds;

    /// <summary>Whether it had begun to turn to its rest before it could hear of the plan.</summary>
    private readonly bool mustRestFirst;

    public BodyTable(Spacecraft craft, StartingPoint past, RequestTable requests, Node[] nodes, Sky sky)
    {
        (this.craft, this.nodes) = (craft, nodes);
        (entries, exits, isExposed) = (new Pose[nodes.Length], new Pose[nodes.Length], new bool[nodes.Length]);
        for (var n = 1; n < nodes.Length; n++)
        {
            ref readonly var node = ref nodes[n];
            var pointing = node.IsTask ? ((TaskRequest)requests[node.Request]).Period.Task.Pointing : (TaskPointing?)null;
            if (!node.LeavesBodyFree)
            {
                var startSeconds = craft.Grid.SecondsAt(node.Step);
                entries[n] = node.IsEntry ? PoseAt(sky.At(startSeconds), node.In, pointing) : default;
                exits[n] = node.Kind != NodeKind.Open ? PoseAt(sky.At(node.EndSeconds), node.Out, pointing) : default;
                isExposed[n] = !node.IsTask
                    && (IsExposed(entries[n], sky, startSeconds, way: -1) || IsExposed(exits[n], sky, node.EndSeconds, way: 1));
            }
        }

        startFreeSeconds = past.Attitude is null ? past.FreeSeconds : past.AttitudeSinceSeconds;
        mustRestFirst = past.Attitude is null
            ? craft.Settled is not null
            : startFreeSeconds < past.FreeSeconds - ObjectiveTerms.ZeroGapSeconds;
        exits[0] = (sky.At(startFreeSeconds) ?? sky.At(0)) is not { } frame ? default
            : past.Attitude is { } carried ? PoseOf(carried, frame) with { FacesSun = carried.Boresight.AngleDegTo(frame.ToSun) < 0.01 }
            : PoseOf(frame.At(Rest), frame) with { RestTurnSeconds = 0 };
    }

    private RestPointing Rest => craft.Spec.Attitude!.Rest;

    /// <summary>When the gap after a node begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FreeSecondsAfter(int exit) => exit == 0 ? startFreeSeconds : nodes[exit].EndSeconds;

    /// <summary>When the body has settled at its rest, if it turns there after a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RestedSecondsAfter(int exit) => FreeSecondsAfter(exit) + exits[exit].RestTurnSeconds;

    /// <summary>When the body must leave its rest for a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeavesRestSecondsFor(int entry) => craft.Grid.SecondsAt(nodes[entry].Step) - entries[entry].RestTurnSeconds;

    /// <summary>Whether the gap holds both the turn to the rest and the turn from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool RestsBetween(int exit, int entry) => RestedSecondsAfter(exit) <= LeavesRestSecondsFor(entry) + Agility.ToleranceSeconds;

    /// <summary>
    /// Whether a node points inside the keep-out in eclipse, so near its edge that the turn to or from there would meet the Sun. The rules
    /// allow that, and so bounds count such nodes, but searches for plans pass them by.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsExposed(int node) => isExposed[node];

    public bool CanTurn(int exit, int entry)
    {
        ref readonly Pose from = ref exits[exit], to = ref entries[entry];
        var (freeSeconds, startSeconds) = (nodes[exit].EndSeconds, craft.Grid.SecondsAt(nodes[entry].Step));
        if (MayRestBetween(exit, entry) && !craft.HasTimeToSlew(to.RestDeg, freeSeconds, startSeconds)
            && (exit > 0 || RestsBetween(0, entry)))
        {
            return false;
        }

        if (RestsBetween(exit, entry) || (exit == 0 && mustRestFirst))
        {
            return RestsBetween(exit, entry);
        }

        var keepOutDeg = (from.IsSunlit || to.IsSunlit) && !from.FacesSun && !to.FacesSun ? craft.Spec.Attitude!.SunKeepOutDeg : 0;
        return craft.HasTimeToSlew(from.Attitude.AngleDegTo(to.Attitude), freeSeconds, startSeconds)
            && (keepOutDeg == 0 || from.Attitude.NearestDegOnTurnTo(to.Attitude, Wide(to.ToSun)) >= keepOutDeg);
    }

    /// <summary>The gap as the battery must bear it: by way of the rest wherever that may be so.</summary>
    public Gap GapBetween(int exit, int entry) => MayRestBetween(exit, entry)
        ? new(FreeSecondsAfter(exit), RestedSecondsAfter(exit), LeavesRestSecondsFor(entry))
        : new(FreeSecondsAfter(exit), RestedSeconds: null, craft.Grid.SecondsAt(nodes[entry].Step) - DirectSeconds(exit, entry));

    /// <summary>How long the last turn before a node takes at the least.</summary>
    public double LastTurnSeconds(int exit, int entry) =>
        RestsBetween(exit, entry) ? entries[entry].RestTurnSeconds
        : MayRestBetween(exit, entry) ? Math.Min(entries[entry].RestTurnSeconds, DirectSeconds(exit, entry))
        : DirectSeconds(exit, entry);

    /// <summary>For each node, the first step from which the body rests on its way to any later node.</summary>
    public int[] StepsOfCertainRest()
    {
        var grid = craft.Grid;
        var earliestLeaving = new double[grid.LastStep + 2];
        Array.Fill(earliestLeaving, double.PositiveInfinity);
        foreach (var n in Enumerable.Range(1, nodes.Length - 1).Where(n => nodes[n] is { IsEntry: true, LeavesBodyFree: false }))
        {
            earliestLeaving[nodes[n].Step] = Math.Min(earliestLeaving[nodes[n].Step], LeavesRestSecondsFor(n));
        }

        for (var step = grid.LastStep; step >= 0; step--)
        {
            earliestLeaving[step] = Math.Min(earliestLeaving[step], earliestLeaving[step + 1]);
        }

        int StepAfter(int exit)
        {
            var step = Math.Clamp(nodes[exit].Step, 0, grid.LastStep);
            while (earliestLeaving[step] < Math.Max(RestedSecondsAfter(exit), nodes[exit].EndSeconds))
            {
                step++;
            }

            return step;
        }

        return [.. Enumerable.Range(0, nodes.Length).Select(StepAfter)];
    }

    private static Vec3 Wide(Vector3 direction) => new(direction.X, direction.Y, direction.Z);

    private bool MayRestBetween(int exit, int entry) => RestedSecondsAfter(exit) <= LeavesRestSecondsFor(entry) + DoubtSeconds;

    private bool IsExposed(in Pose pose, Sky sky, double seconds, int way)
    {
        const double MarginDeg = 5;
        var depthDeg = pose.IsSunlit || pose.ToSun == default
            ? 0
            : craft.Spec.Attitude!.SunKeepOutDeg - pose.Attitude.Boresight.AngleDegTo(Wide(pose.ToSun));
        return depthDeg > 0 && sky.At(seconds + (way * craft.Agility.SecondsFor(depthDeg + MarginDeg)))?.IsSunlit() == true;
    }

    private double DirectSeconds(int exit, int entry) => craft.Agility.SecondsFor(exits[exit].Attitude.AngleDegTo(entries[entry].Attitude));

    private Pose PoseAt(LocalFrame? known, Vector3 sight, TaskPointing? task) => known is not { } frame ? default
        : PoseOf(task is { } held ? frame.At(held) : frame.Toward(Wide(sight)), frame) with { FacesSun = task == TaskPointing.Sun };

    private Pose PoseOf(Orientation attitude, LocalFrame frame)
    {
        var restDeg = attitude.AngleDegTo(frame.At(Rest));
        var toSun = new Vector3((float)frame.ToSun.X, (float)frame.ToSun.Y, (float)frame.ToSun.Z);
        return new(attitude, toSun, (float)restDeg, (float)craft.Agility.SecondsFor(restDeg), frame.IsSunlit(), FacesSun: false);
    }

    /// <summary>The body at the start or the end of a node, with the angle and the time of the turn between there and its rest.</summary>
    private readonly record struct Pose(
        Orientation Attitude, Vector3 ToSun, float RestDeg, float RestTurnSeconds, bool IsSunlit, bool FacesSun);
}
