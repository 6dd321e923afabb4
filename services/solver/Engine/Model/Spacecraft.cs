using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>A satellite's limits, in the solver's units.</summary>
internal sealed class Spacecraft
{
    /// <summary>Absorbs rounding in sums of sizes; far below what any recorder could tell.</summary>
    public const double ToleranceMegabytes = 1e-6;

    private readonly double[] outageEndsSeconds;
    private readonly double scorePerMegabyteOnGround;

    public Spacecraft(Mission mission, Satellite satellite, SatelliteGraph graph, SolverSettings settings, SatelliteBasis? basis)
    {
        Settled = basis?.Settled;
        Spec = Settled is null ? satellite : satellite with { Reports = Settled.Readings };
        NextPassSeconds = basis?.NextPassSeconds;
        outageEndsSeconds = [.. satellite.Outages.Select(outage => outage.End).OfType<DateTimeOffset>()
            .Select(mission.Horizon.SecondsTo).Distinct().Order()];
        Grid = PlanningGrid.Of(mission);
        scorePerMegabyteOnGround = (mission.Planning.ScorePerGigabyte ?? 0) / 1000;
        IsSteered = satellite.SteeredAntenna == true;
        Sensors = [.. ModeView.NamesOf(satellite).Prepend(null).Distinct().Select(mode => new Sensor(satellite, mode, mission.Planning))];
        ModeChangeSeconds = satellite.Modes?.Count > 1 ? satellite.ModeChangeSeconds ?? 0 : 0;
        Duty = satellite.Duty;
        Agility = Agility.Of(satellite);
        Objective = new(mission.Planning, Grid.HorizonSeconds);
        MaxEdgeSeconds = (settings.MaxEdgeSeconds ?? double.PositiveInfinity) + PlanningGrid.ToleranceSeconds;
        if (satellite.Power is not null)
        {
            Battery = Battery.Cautious(Spec, mission.Horizon, graph.Eclipses, basis?.ReserveWattHours ?? 0);
            ExactBattery = Battery.Exact(Spec, mission.Horizon, graph.Eclipses);
        }

        if (satellite.Contact is { } contact)
        {
            Health = new(contact.EverySeconds, Math.Max(1, Grid.StepAtOrAfter(contact.Seconds)), contact.Seconds);
        }
    }

    /// <summary>With a settled past, its reports are what is known of memory and charge from the end of that past on.</summary>
    public Satellite Spec { get; }
    public SettledState? Settled { get; }

    /// <summary>When its first pass after the horizon begins, if that is known.</summary>
    public double? NextPassSeconds { get; }
    public bool IsSteered { get; }

    /// <summary>Whether a steered antenna takes energy from a battery.</summary>
    public bool LinkDrawsPower => IsSteered && Spec.Power?.DownlinkWatts > 0;

    /// <summary>The satellite's own sensor, and then that of each of its modes.</summary>
    public Sensor[] Sensors { get; }

    public double ModeChangeSeconds { get; }
    public Duty? Duty { get; }
    public PlanningGrid Grid { get; }
    public Agility Agility { get; }

    /// <summary>The quick test of slews, which satellites of the same agility share.</summary>
    public required SlewTable Slews { get; init; }

    public ObjectiveTerms Objective { get; }
    public double MaxEdgeSeconds { get; }

    /// <summary>The battery with a margin at each eclipse, which plans are held to.</summary>
    public Battery? Battery { get; }

    /// <summary>The battery with no margin, on which bounds are proven.</summary>
    public Battery? ExactBattery { get; }
    public HealthRule? Health { get; }

    public double CapacityMegabytes => Spec.MemoryMegabytes;

    /// <summary>The <see cref="Node.Mode"/> of an image, given the number that the graph has for its mode.</summary>
    public byte SensorOf(int graphMode) => (byte)(Spec.Modes is null ? 0 : graphMode + 1);

    /// <summary>Whether a slew fits before an activity: after the one before it, and wholly after the last outage.</summary>
    public bool HasTimeToSlew(double degrees, double freeSeconds, double startSeconds)
    {
        if (outageEndsSeconds.Length > 0 && outageEndsSeconds.CountUpTo(startSeconds + PlanningGrid.ToleranceSeconds) is > 0 and var ended)
        {
            freeSeconds = Math.Max(freeSeconds, outageEndsSeconds[ended - 1]);
        }

        return Agility.Fits(degrees, startSeconds - freeSeconds);
    }

    /// <summary>The searches for the bound do not know of outages before a slew, so a node that fails this is left out.</summary>
    public bool CanSettleBy(double startSeconds) => HasTimeToSlew(0, double.NegativeInfinity, startSeconds);

    /// <summary>A deadline beyond the horizon's end does not bind, and nor does that of an image with no data.</summary>
    public double DueSeconds(double dueSeconds, double megabytes) =>
        dueSeconds <= Grid.HorizonSeconds + PlanningGrid.ToleranceSeconds && megabytes > 0 ? dueSeconds : double.PositiveInfinity;

    /// <summary>Slew time is subadditive, so a route can leave a node out unless tracking it turns faster than a slew would.</summary>
    public float SteppingStoneGainOf(in Node node)
    {
        var seconds = node.EndSeconds - Grid.SecondsAt(node.Step);
        var sweptDeg = seconds > 0 ? Agility.AngleDeg(node.In, node.Out) : 0;
        return Agility.MovingSecondsFor(sweptDeg) <= seconds + Agility.SettleSeconds
            ? (float)Objective.SlewPenalty(sweptDeg, seconds)
            : float.PositiveInfinity;
    }

    public bool HasRoomFor(double megabytes) => megabytes <= CapacityMegabytes + ToleranceMegabytes;

    public double ScorePerMegabyteAt(Station station) =>
        scorePerMegabyteOnGround + (CapacityMegabytes > 0 ? station.Score / CapacityMegabytes : 0);
}

/// <summary>
/// The health-contact rule. Lateness is measured in seconds, not in stretches missed, or one endless silence would beat two short ones.
/// </summary>
internal sealed record HealthRule(double EverySeconds, int Steps, double Seconds)
{
    public bool IsLongEnough(double contactSeconds) => contactSeconds >= Seconds - PlanningGrid.ToleranceSeconds;

    public double OverdueSeconds(double lastEndSeconds, double nextStartSeconds) =>
        nextStartSeconds - lastEndSeconds - EverySeconds is var late and > PlanningGrid.ToleranceSeconds ? late : 0;
}
