namespace Orbitflow.Solver;

/// <summary>One activity: an image node twice over, or a contact's open node and the hold node it ends on.</summary>
/// <param name="Entry">The node slewed to.</param>
/// <param name="Exit">The node slewed from.</param>
/// <param name="MostMegabytes">A limit on what a contact sends, where data is better kept for another station.</param>
internal readonly record struct Visit(int Entry, int Exit, double MostMegabytes = double.PositiveInfinity);

/// <summary>How good a route or plan is: health contacts first, then what the search maximises.</summary>
internal readonly record struct Merit(double OverdueSeconds, double Value)
{
    private const double OverdueToleranceSeconds = 1e-4;

    /// <summary>How many satellites would be overdue by their first pass after the horizon. It counts after lateness within it.</summary>
    public int LateAfterHorizon { get; init; }

    public bool IsOnTime => OverdueSeconds == 0 && LateAfterHorizon == 0;

    public static Merit operator +(Merit a, Merit b) =>
        new(a.OverdueSeconds + b.OverdueSeconds, a.Value + b.Value) { LateAfterHorizon = a.LateAfterHorizon + b.LateAfterHorizon };

    public bool IsLaterThan(Merit other) => Math.Abs(OverdueSeconds - other.OverdueSeconds) > OverdueToleranceSeconds
        ? OverdueSeconds > other.OverdueSeconds
        : LateAfterHorizon > other.LateAfterHorizon;

    public bool Beats(Merit other) =>
        other.IsLaterThan(this) || (!IsLaterThan(other) && Value > other.Value + (1e-12 * Math.Abs(other.Value)));
}

/// <summary>One satellite's new activities. A route exists only if it keeps every rule that the satellite can check alone.</summary>
internal sealed class Route
{
    /// <summary>Among equal plans, few contacts are better than many, and an idle antenna is better left to others.</summary>
    public const double ContactTieBreak = 4e-4;
    public const double ContactStepTieBreak = 1e-5;

    private Route(Visit[] visits) =>
        (Visits, SentMegabytes, HeldMegabytes) = (visits, new double[visits.Length], new double[visits.Length]);

    public Visit[] Visits { get; }
    public double[] SentMegabytes { get; }

    /// <summary>What is on board after each visit.</summary>
    public double[] HeldMegabytes { get; }
    public double Objective { get; private set; }
    public double StabilityBonus { get; private set; }
    public Merit Merit { get; private set; }

    /// <summary>Flies the visits exactly, and scores them. Null if they break a rule.</summary>
    public static Route? Fly(Network network, Visit[] visits)
    {
        var (route, craft, past) = (new Route(visits), network.Craft, network.Past);
        var (exit, held, charge, lastHealthEnd) = (0, past.MemoryMegabytes, past.ChargeWattHours, past.LastHealthEndSeconds);
        var (overdueSeconds, tieBreaks) = (0.0, 0.0);
        foreach (var (n, visit) in visits.Index())
        {
            ref readonly var entry = ref network.Nodes[visit.Entry];
            var (startSeconds, endSeconds) = (network.StartSecondsOf(visit.Entry), network.Nodes[visit.Exit].EndSeconds);
            if (!network.TrySlew(exit, visit.Entry, out var degrees) || !TryPower(network, ref charge, exit, visit, degrees))
            {
                return null;
            }

            route.Objective -= network.SlewPenalty(exit, visit.Entry, degrees);
            route.StabilityBonus += entry.StabilityBonus;
            if (entry.Kind == NodeKind.Image)
            {
                held += network.Tasks.SizesMegabytes[entry.Task];
                route.Objective += network.ImageValue(visit.Entry);
                if (!craft.HasRoomFor(held))
                {
                    return null;
                }
            }
            else
            {
                var run = network.Runs[entry.Run];
                var sent = route.SentMegabytes[n] = Math.Min(
                    Math.Min(visit.MostMegabytes, held), run.MegabytesPerSecond * (endSeconds - startSeconds));
                held -= sent;
                route.Objective += craft.Objective.ContactValue(sent, run.ScorePerMegabyte, run.MegabytesPerSecond, startSeconds);
                tieBreaks += entry.WasPlanned ? 0 : ContactTieBreak;
                tieBreaks += ContactStepTieBreak * (network.Nodes[visit.Exit].Step - entry.Step);
                if (craft.Health is { } health && health.IsLongEnough(endSeconds - startSeconds))
                {
                    overdueSeconds += health.OverdueSeconds(lastHealthEnd, startSeconds);
                    lastHealthEnd = Math.Max(lastHealthEnd, endSeconds);
                }
            }

            (exit, route.HeldMegabytes[n]) = (visit.Exit, held);
        }

        var value = route.Objective + route.StabilityBonus - (tieBreaks * network.Tasks.TypicalScore);
        route.Merit = new Merit(overdueSeconds, value) + network.LatenessAfter(lastHealthEnd);
        return exit == 0 || craft.Battery?.LastsToTheEnd(charge, network.Nodes[exit].EndSeconds) != false ? route : null;
    }

    public static Route Idle(Network network) => Fly(network, [])!;

    /// <summary>Takes the charge from the end of one activity to the end of the next.</summary>
    public static bool TryPower(Network network, ref double wattHours, int exit, Visit next, double slewDeg) =>
        network.Craft.Battery is not { } battery || battery.TryFly(
            ref wattHours,
            network.GapStartSeconds(exit),
            network.Craft.Agility.SecondsFor(slewDeg),
            network.StartSecondsOf(next.Entry),
            network.Nodes[next.Exit].EndSeconds,
            battery.LoadWatts(network.Nodes[next.Entry].Kind));
}
