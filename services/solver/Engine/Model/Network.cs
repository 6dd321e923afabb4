using System.Numerics;
using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>Everything that one satellite may still do: its nodes in an order that every route follows, from node 0, the start.</summary>
internal sealed class Network(
    int satellite, Spacecraft craft, StartingPoint past, RequestTable requests, Node[] nodes, ContactWindow[] windows)
{
    public int Satellite { get; } = satellite;
    public Spacecraft Craft { get; } = craft;
    public StartingPoint Past { get; } = past;
    public RequestTable Requests { get; } = requests;

    public required PinTable Pins { get; init; }

    public required Budget Budget { get; init; }

    public required QuotaTable Quotas { get; init; }
    public Node[] Nodes { get; } = nodes;
    public ContactWindow[] ContactWindows { get; } = windows;

    /// <summary>How each of its stereo views sees its place.</summary>
    public IReadOnlyList<ViewGeometry> Views { get; init; } = [];

    /// <summary>The view nodes that each set node stands for.</summary>
    public IReadOnlyList<int[]> Sets { get; init; } = [];

    public SweepTable Sweeps { get; init; } = new();

    /// <summary>Null for a satellite that has only a line of sight.</summary>
    public BodyTable? Body { get; init; }

    /// <summary>In order, the task nodes that a route search may choose freely.</summary>
    public int[] OfferedTasks { get; init; } = [];

    public double BestScorePerMegabyte { get; } =
        windows.Where(window => window.Rate.PeakMegabytesPerSecond > 0).Select(window => window.ScorePerMegabyte)
            .Concat(past.Links.Select(link => link.ScorePerMegabyte)).DefaultIfEmpty(0).Max();

    /// <summary>When the satellite's last chance to send anything ends.</summary>
    public double LastLinkSeconds { get; } =
        windows.Select(window => craft.Grid.SecondsAt(window.LastStep)).Concat(past.Links.Select(link => link.EndSeconds)).DefaultIfEmpty(0)
            .Max();

    public Lateness Lateness { get; } = new(craft, past, windows);
    public PlanningGrid Grid => Craft.Grid;

    /// <summary>What a steered antenna could send if it had every station in view to itself. Null for a fixed antenna.</summary>
    public Outflow? WidestOutflow => !Craft.IsSteered ? null : field ??= new(Grid, AllLinkTime);

    /// <summary>Every window as a whole, and the frozen contacts that are still to send.</summary>
    public IEnumerable<LinkPiece> AllLinkTime => ContactWindows.Select(window => LinkPiece.Of(window, Grid)).Concat(Past.Links);

    /// <inheritdoc cref="ArcCharge.AllOf"/>
    public ArcCharge[] Charges => field ??= ArcCharge.AllOf(this);

    /// <summary>
    /// A price of money at which the cheapest paid minute, or contact, costs more than a full recorder is typically worth.
    /// </summary>
    public double ProhibitiveMoneyPrice
    {
        get
        {
            var recorderWorth =
                Requests.TypicalScore + (Craft.CapacityMegabytes * (MostValuePerMegabyte(0) + Requests.TypicalScorePerMegabyte));
            var prices = ContactWindows.Where(window => window.CostsMoney).Select(window => window.PriceOf(steps: 1, Grid));
            return recorderWorth / prices.DefaultIfEmpty(double.PositiveInfinity).Min();
        }
    }

    /// <summary>How far before a contact another of the route's own can lie, and still keep it off its antenna.</summary>
    public int LongestBookingSteps { get; } = windows.Max(window => window.Booking?.EndHeldStep - window.Booking?.FirstHeldStep) ?? 0;

    /// <summary>How many nodes bear on where its body turns.</summary>
    public int BodyNodeCount { get; } = craft.IsSteered ? nodes.Count(node => !node.LeavesBodyFree) : nodes.Length;

    public LinkArc[] LinkArcs => field ??= BodyNodeCount == Nodes.Length ? [] : LinkArc.AllOf(this);

    public NodeColumns Columns => field ??= new(this);

    /// <summary>The most nodes that an arc or a slew skips, apart from the backbone.</summary>
    public int LongestEdgeInNodes()
    {
        var longest = 0;
        for (var n = 0; n < Nodes.Length; n++)
        {
            longest = Math.Max(longest, Math.Max(Nodes[n].LastNodeBeforeBackbone, Nodes[n].Next) - n);
        }

        return longest;
    }

    /// <summary>Indexed by step, when the first chance to send begins that is not over by then.</summary>
    private double[] NextLinkSeconds => field ??= NextLinks();

    /// <summary>Whether tracking some site can turn the satellite faster than a slew would.</summary>
    private bool HasSteppingStones { get; } = craft.Spec.MaxTrackDegPerSec > craft.Agility.RateDegPerSec
        && Array.Exists(nodes, node => node is { IsContact: true, LeavesBodyFree: false } || float.IsInfinity(node.SteppingStoneGain));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartSecondsOf(int node) => Grid.SecondsAt(Nodes[node].Step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ContactWindow WindowOf(int contactNode) => ContactWindows[Nodes[contactNode].Detail];

    /// <summary>How many steps the arc out of an open or hold node lasts.</summary>
    public int ArcSteps(int node) => Nodes[Nodes[node].Next].Step - Nodes[node].Step;

    public int ShortestStepsOf(ContactWindow window) => Math.Max(1, Grid.StepAtOrAfter(window.Pool.Station.MinContactSeconds));

    /// <summary>The node that a slew leaves from after the shortest stay at an entry node.</summary>
    public int EarliestExit(int entry) => Nodes[entry].Kind == NodeKind.Open ? Nodes[entry].Next : entry;

    /// <summary>The first node that is not before a step.</summary>
    public int FirstNodeAt(int step)
    {
        var (first, end) = (0, Nodes.Length);
        while (first < end)
        {
            var middle = (first + end) / 2;
            (first, end) = Nodes[middle].Step < step ? (middle + 1, end) : (first, middle);
        }

        return first;
    }

    /// <summary>The contact in a window between two steps, by its longest ordinary opening arc. Null if the network has none.</summary>
    public Visit? ContactBetween(int window, int firstStep, int lastStep)
    {
        var open = Node.None;
        for (var n = FirstNodeAt(firstStep); n < Nodes.Length && Nodes[n].Step == firstStep; n++)
        {
            ref readonly var node = ref Nodes[n];
            var fits = node is { Kind: NodeKind.Open, WasPlanned: false, ServesPin: false } && node.Detail == window
                && Nodes[node.Next].Step <= lastStep;
            open = fits && (open == Node.None || node.Next > Nodes[open].Next) ? n : open;
        }

        var hold = open == Node.None ? Node.None : Nodes[open].Next;
        while (hold != Node.None && Nodes[hold].Step < lastStep)
        {
            hold = Nodes[hold].Next;
        }

        return hold != Node.None && Nodes[hold].Step == lastStep ? new(open, hold) : null;
    }

    public int StepsOf(Visit contact) => Nodes[contact.Exit].Step - Nodes[contact.Entry].Step;

    public bool IsHealthContact(Visit visit) =>
        Nodes[visit.Entry].Kind == NodeKind.Open && WindowOf(visit.Entry).ServesHealth && StepsOf(visit) >= Craft.Health!.Steps;

    /// <summary>What a visit adds to the bill.</summary>
    public double PriceOf(Visit visit) => Nodes[visit.Entry].IsContact ? WindowOf(visit.Entry).PriceOf(StepsOf(visit), Grid) : 0;

    /// <summary>The day whose budget pays for the contact that an open node begins.</summary>
    public int BudgetDayOf(int open) => Budget.DayAt(WindowOf(open).Booking?.StartSeconds ?? StartSecondsOf(open));

    /// <summary>When the gap that the slew penalty divides by begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GapStartSeconds(int exit) => exit == 0 ? Past.LastEndSeconds : Nodes[exit].EndSeconds;

    public bool CanSlew(int exit, int entry) => TrySlew(exit, entry, out _);

    /// <summary>Whether one node can follow another, and the angle between their lines of sight.</summary>
    public bool TrySlew(int exit, int entry, out double degrees)
    {
        ref readonly var from = ref Nodes[exit];
        if (from.LeavesBodyFree || Nodes[entry].LeavesBodyFree)
        {
            degrees = 0;
            return exit < entry || !(from.IsContact && Nodes[entry].IsContact);
        }

        degrees = Agility.AngleDeg(from.Out, Nodes[entry].In);
        return exit < entry && (Body?.CanTurn(exit, entry) ?? Craft.HasTimeToSlew(degrees, from.EndSeconds, StartSecondsOf(entry)))
            && HasTimeForMode(from, Nodes[entry].Mode, StartSecondsOf(entry)) && !IsPrunedAway(from, Nodes[entry].Step);
    }

    /// <summary>A quick test of a slew that errs on the lenient side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWithinReach(int exit, int entry) => exit < entry
        && Vector3.DistanceSquared(Nodes[exit].Out, Nodes[entry].In) <= SlewsFrom(exit).WidestChordSquared(
            StartSecondsOf(entry) - Nodes[exit].EndSeconds)
        && HasTimeForMode(Nodes[exit], Nodes[entry].Mode, StartSecondsOf(entry));

    /// <summary>
    /// The quick test of slews out of a node. A body that starts at its rest may be anywhere but at its last line of sight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SlewTable SlewsFrom(int exit) => exit == 0 && Body is not null ? SlewTable.Unlimited : Craft.Slews;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasTimeForMode(in Node from, byte mode, double startSeconds) =>
        !Node.ChangesMode(from.Mode, mode) || startSeconds - from.EndSeconds >= Craft.ModeChangeSeconds - PlanningGrid.ToleranceSeconds;

    /// <summary>What a node's activity draws on top of the idle load.</summary>
    public double LoadWattsOf(in Node node) =>
        node.IsTask ? ((TaskRequest)Requests[node.Request]).Period.Task.Watts
        : node.IsContact ? Craft.Spec.Power!.DownlinkWatts
        : Craft.Sensors[node.Mode].Watts;

    /// <summary>Whether a contact would open before its antenna is set up again after one that ends at this node.</summary>
    public bool IsStillSettingUp(int exit, int open) => Nodes[exit].IsContact && Nodes[open].IsContact
        && ReferenceEquals(WindowOf(exit).Pool, WindowOf(open).Pool)
        && WindowOf(open).FirstHeldStep(Nodes[open].Step) < WindowOf(exit).EndHeldStep(Nodes[exit].Step);

    /// <summary>False only if no route can visit both, even by way of images that turn the satellite faster than a slew.</summary>
    public bool MayReach(int exit, int entry) => HasSteppingStones || Body is not null
        ? Nodes[exit].EndSeconds <= StartSecondsOf(entry) + PlanningGrid.ToleranceSeconds
        : Craft.Agility.Fits(Agility.AngleDeg(Nodes[exit].Out, Nodes[entry].In), StartSecondsOf(entry) - Nodes[exit].EndSeconds);

    /// <summary>The paper's pruning loses the slews that are longer than its longest edge yet too early for the backbone.</summary>
    public bool IsPrunedAway(in Node from, int toStep) =>
        toStep < from.BackboneStep && Grid.SecondsAt(toStep) - from.EndSeconds > Craft.MaxEdgeSeconds;

    public double SlewPenalty(int exit, int entry, double degrees) =>
        Craft.Objective.SlewPenalty(degrees, StartSecondsOf(entry) - GapStartSeconds(exit));

    /// <summary>What an image earns by itself. A sweep earns only with the rest of its area's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ScoreOf(in Node image) => image.Form == ImageForm.Sweep ? 0 : Requests.ImageScores[image.Request] * image.Share;

    /// <summary>An image's share of the objective, counting its data as on board for good; sending it earns that back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ImageValue(int node) => Craft.Objective.ImageValue(ScoreOf(Nodes[node]), Nodes[node].Megabytes, StartSecondsOf(node));

    /// <summary>How long an image has the sensor on.</summary>
    public double ImagingSecondsOf(int image) => Nodes[image].Form == ImageForm.Set ? Sets[Nodes[image].Detail].Sum(ImagingSecondsOf)
        : Nodes[image].IsTask ? 0
        : Nodes[image].EndSeconds - StartSecondsOf(image);

    /// <summary>When an image must be on the ground. Infinite if no deadline binds in this horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DueSecondsOf(in Node image) =>
        Craft.DueSeconds(image.EndSeconds + Requests.DeliverWithinSeconds[image.Request], image.Megabytes);

    /// <summary>What a megabyte earns if it leaves at the very start of a contact node's arc.</summary>
    public double SendValuePerMegabyte(int node) =>
        WindowOf(node).ScorePerMegabyte + Craft.Objective.HoldingCostPerMegabyte(StartSecondsOf(node));

    /// <summary>What a contact node's arc can carry.</summary>
    public double ArcMegabytes(int node) => WindowOf(node).Rate.MegabytesBetween(StartSecondsOf(node), Nodes[Nodes[node].Next].EndSeconds);

    /// <summary>The most that a megabyte on board can earn from a moment on. It cannot leave before the next pass.</summary>
    public double MostValuePerMegabyte(double seconds) => Craft.Objective.CostPerMegabyteSecond == 0 ? BestScorePerMegabyte
        : BestScorePerMegabyte + Craft.Objective.HoldingCostPerMegabyte(Math.Max(seconds, NextLinkSeconds[StepOf(seconds)]));

    /// <summary>At the best-paying station, nothing is gained by holding data back.</summary>
    public bool SendsAllItCan(ContactWindow window) =>
        window.ScorePerMegabyte >= BestScorePerMegabyte || window.Rate.PeakMegabytesPerSecond == 0;

    private int StepOf(double seconds) => Math.Clamp((int)(seconds / Grid.StepSeconds), 0, Grid.LastStep);

    private double[] NextLinks()
    {
        var starts = new double[Grid.LastStep + 3];
        Array.Fill(starts, Grid.HorizonSeconds);
        foreach (var link in AllLinkTime)
        {
            ref var start = ref starts[Math.Clamp(Grid.StepAtOrAfter(link.EndSeconds) - 1, 0, starts.Length - 1)];
            start = Math.Min(start, link.StartSeconds);
        }

        for (var step = starts.Length - 2; step >= 0; step--)
        {
            starts[step] = Math.Min(starts[step], starts[step + 1]);
        }

        return starts;
    }
}
