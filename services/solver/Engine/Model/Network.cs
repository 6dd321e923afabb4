using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;

namespace Orbitflow.Solver;

/// <summary>Everything that one satellite may still do: its nodes in an order that every route follows, from node 0, the start.</summary>
internal sealed class Network(int satellite, Spacecraft craft, FrozenPast past, TaskTable tasks, Node[] nodes, ContactRun[] runs)
{
    public int Satellite { get; } = satellite;
    public Spacecraft Craft { get; } = craft;
    public FrozenPast Past { get; } = past;
    public TaskTable Tasks { get; } = tasks;
    public Node[] Nodes { get; } = nodes;
    public ContactRun[] Runs { get; } = runs;
    public double BestScorePerMegabyte { get; } = runs.Length == 0 ? 0 : runs.Max(run => run.ScorePerMegabyte);

    /// <summary>The moment that the last health contact should reach towards: the first pass after the horizon, if it can.</summary>
    public double SilenceEndSeconds { get; } = craft is { Health: { } rule, NextPassSeconds: { } next }
        && Array.Exists(
            runs, run => run.LastStep - run.FirstStep >= rule.Steps && rule.OverdueSeconds(craft.Grid.SecondsAt(run.LastStep), next) == 0)
        ? next
        : craft.Grid.HorizonSeconds;

    public PlanningGrid Grid => Craft.Grid;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartSecondsOf(int node) => Grid.SecondsAt(Nodes[node].Step);

    /// <summary>How many steps the arc out of an open or hold node lasts.</summary>
    public int ArcSteps(int node) => Nodes[Nodes[node].Next].Step - Nodes[node].Step;

    /// <summary>The node that a slew leaves from after the shortest stay at an entry node.</summary>
    public int EarliestExit(int entry) => Nodes[entry].Kind == NodeKind.Open ? Nodes[entry].Next : entry;

    public bool IsPinned(int node) => Nodes[node].Task != Node.None && Tasks.IsPinned[Nodes[node].Task];

    public bool IsHealthContact(Visit visit) =>
        Nodes[visit.Entry].Kind == NodeKind.Open && Nodes[visit.Exit].Step - Nodes[visit.Entry].Step >= Craft.Health?.Steps;

    /// <summary>When the gap that the slew penalty divides by begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GapStartSeconds(int exit) => exit == 0 ? Past.LastEndSeconds : Nodes[exit].EndSeconds;

    /// <summary>The slew between two nodes, if a route may take it.</summary>
    public bool TrySlew(int exit, int entry, out double degrees) => TryReach(exit, entry, out degrees) && MayFollow(exit, entry);

    public bool CanSlew(int exit, int entry) => TrySlew(exit, entry, out _);

    /// <summary>Whether there is time to turn from one node to the other, whatever a route must do in between.</summary>
    public bool TryReach(int exit, int entry, out double degrees)
    {
        ref readonly var from = ref Nodes[exit];
        degrees = Agility.AngleDeg(from.Out, Nodes[entry].In);
        return exit < entry && Craft.HasTimeToSlew(degrees, from.EndSeconds, StartSecondsOf(entry))
            && !IsPrunedAway(from, Nodes[entry].Step);
    }

    /// <summary>A satellite that awaits an uplink can begin with nothing else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayFollow(int exit, int entry) => exit != 0 || !Past.AwaitsUplink || Nodes[entry].IsUplink;

    /// <summary>How late a route is that has its last health contact end at this moment.</summary>
    public Merit LatenessAfter(double lastHealthEndSeconds) => Craft.Health is not { } rule
        ? default
        : new(rule.OverdueSeconds(lastHealthEndSeconds, Grid.HorizonSeconds), 0)
        {
            LateAfterHorizon = SilenceEndSeconds > Grid.HorizonSeconds && rule.OverdueSeconds(lastHealthEndSeconds, SilenceEndSeconds) > 0
                ? 1
                : 0,
        };

    /// <summary>The paper's pruning loses the slews that are longer than its longest edge yet too early for the backbone.</summary>
    public bool IsPrunedAway(in Node from, int toStep) =>
        toStep < from.BackboneStep && Grid.SecondsAt(toStep) - from.EndSeconds > LongestEdgeSeconds(from);

    /// <summary>The start of a satellite that awaits an uplink has no edge to the backbone, and so keeps all of its own.</summary>
    public double LongestEdgeSeconds(in Node from) =>
        from.Kind == NodeKind.Start && Past.AwaitsUplink ? double.PositiveInfinity : Craft.MaxEdgeSeconds;

    public double SlewPenalty(int exit, int entry, double degrees) =>
        Craft.Objective.SlewPenalty(degrees, StartSecondsOf(entry) - GapStartSeconds(exit));

    /// <summary>An image's share of the objective, counting its data as on board for good; sending it earns that back.</summary>
    public double ImageValue(int node) =>
        Craft.Objective.ImageValue(Tasks.Scores[Nodes[node].Task], Tasks.SizesMegabytes[Nodes[node].Task], StartSecondsOf(node));

    /// <summary>What a megabyte earns if it leaves at the very start of a contact node's arc.</summary>
    public double SendValuePerMegabyte(int node) =>
        Runs[Nodes[node].Run].ScorePerMegabyte + Craft.Objective.HoldingCostPerMegabyte(StartSecondsOf(node));

    /// <summary>The most that a megabyte on board can earn from a moment on.</summary>
    public double MostValuePerMegabyte(double seconds) => BestScorePerMegabyte + Craft.Objective.HoldingCostPerMegabyte(seconds);

    /// <summary>At the best-paying station, nothing is gained by holding data back.</summary>
    public bool SendsAllItCan(ContactRun run) => run.ScorePerMegabyte >= BestScorePerMegabyte;
}
