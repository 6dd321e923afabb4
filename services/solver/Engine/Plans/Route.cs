using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>One satellite's new activities. A route exists only if it keeps every rule that the satellite can check alone.</summary>
internal sealed class Route
{
    /// <summary>Among equal plans, few contacts are better than many, and an idle antenna is better left to others.</summary>
    public const double ContactTieBreak = 4e-4;

    public const double ContactStepTieBreak = 1e-5;

    private (int First, int End)[]? antennaRows;

    private Route(Visit[] visits, IReadOnlyList<OwedImage> owed)
    {
        Visits = visits;
        Owed = owed;
        SentMegabytes = new double[visits.Length];
        HeldMegabytes = new double[visits.Length];
        RoughValues = new double[visits.Length + 1];
    }

    /// <summary>The activities, in the order of their entry nodes.</summary>
    public Visit[] Visits { get; }

    public double[] SentMegabytes { get; }

    /// <summary>What each of the frozen past's links goes on to send.</summary>
    public double[] SentByFrozenLinks { get; private set; } = [];

    /// <summary>What is on board after each visit. With a steered antenna, that holds only while no contact is under way.</summary>
    public double[] HeldMegabytes { get; }

    /// <summary>
    /// A running total of what the visits add to its merit, from 0 before the first. Data counts as soon as it is taken, at the best
    /// station's score, so that a stretch's share hardly depends on what comes before it.
    /// </summary>
    public double[] RoughValues { get; }

    /// <summary>The frozen images whose deadlines it meets.</summary>
    public IReadOnlyList<OwedImage> Owed { get; }

    /// <summary>The route's share of the objective. It leaves out what its sweeps cover, which depends on the other satellites.</summary>
    public double Objective { get; private set; }

    public double StabilityBonus { get; private set; }

    public Merit Merit { get; private set; }

    /// <inheritdoc cref="Plans.Spending.Of"/>
    public Spending[] Spending { get; private set; } = [];

    public static Route Idle(Network network) =>
        Fly(network, []) ?? throw new InvalidOperationException("The frozen past cannot be flown.");

    /// <summary>Flies the visits exactly, and scores them. Null if they break a rule.</summary>
    /// <param name="network">The satellite's network.</param>
    /// <param name="visits">In the order of their entry nodes.</param>
    /// <param name="countsLinkPower">False to try a steered antenna's contacts that may yet be cut down.</param>
    public static Route? Fly(Network network, Visit[] visits, bool countsLinkPower = true)
    {
        var route = new Route(visits, network.Past.Owed);
        if (!ContactsFollowOneAnother(network, visits) || HasTooLongAContact(network, visits))
        {
            return null;
        }

        // A frozen image that would be late is let go, as the schedule's check lets it go, and the rest are flown again.
        while (!route.TryFly(network, countsLinkPower, out var late))
        {
            if (late is null)
            {
                return null;
            }

            route = new(visits, [.. route.Owed.Where(image => !ReferenceEquals(image, late))]);
        }

        route.Score(network);
        return route;
    }

    public static double TieBreakOf(Network network, Visit visit)
    {
        ref readonly var entry = ref network.Nodes[visit.Entry];
        var steps = network.Nodes[visit.Exit].Step - entry.Step;
        var share = (entry.WasPlanned ? 0 : ContactTieBreak) + (ContactStepTieBreak * steps);
        return entry.IsContact ? share * network.Requests.TypicalScore : 0;
    }

    /// <summary>The frozen links of a steered antenna, and then the contacts among these visits.</summary>
    public static LinkPiece[] LinkPiecesOf(Network network, IEnumerable<Visit> visits) =>
    [
        .. network.Past.Links,
        .. visits.Where(visit => network.Nodes[visit.Entry].Kind == NodeKind.Open).Select(contact => PieceOf(network, contact)),
    ];

    /// <summary>How far the contacts among these visits fall short of the health rule.</summary>
    public static Merit LatenessOf(Network network, IEnumerable<Visit> visits)
    {
        var (overdueSeconds, lastHealthEnd) = (0.0, network.Past.LastHealthEndSeconds);
        foreach (var visit in network.Craft.Health is null ? [] : visits)
        {
            var (startSeconds, endSeconds) = (network.StartSecondsOf(visit.Entry), network.Nodes[visit.Exit].EndSeconds);
            if (network.IsHealthContact(visit))
            {
                overdueSeconds += network.Lateness.OverdueSeconds(lastHealthEnd, startSeconds);
                lastHealthEnd = Math.Max(lastHealthEnd, endSeconds);
            }
        }

        return new Merit(overdueSeconds, 0) + network.Lateness.After(lastHealthEnd);
    }

    public static LinkPiece PieceOf(Network network, Visit contact)
    {
        var (firstStep, lastStep) = (network.Nodes[contact.Entry].Step, network.Nodes[contact.Exit].Step);
        return LinkPiece.Of(
            network.WindowOf(contact.Entry), network.Grid, firstStep, lastStep) with
        { MostMegabytes = contact.MostMegabytes };
    }

    public (int First, int End)[] AntennaRowsIn(Network network) => antennaRows ??= FleetPlan.AntennaRowsOf(network, Visits);

    private static bool HasTooLongAContact(Network network, Visit[] visits) =>
        Array.Exists(visits, visit => visit.Entry != visit.Exit && network.StepsOf(visit) > network.WindowOf(visit.Entry).MostSteps);

    private static bool ContactsFollowOneAnother(Network network, Visit[] visits)
    {
        var exit = 0;
        foreach (var visit in network.LinkArcs.Length == 0 ? [] : visits.Where(visit => network.Nodes[visit.Entry].LeavesBodyFree))
        {
            if (!network.CanSlew(exit, visit.Entry))
            {
                return false;
            }

            exit = visit.Exit;
        }

        return true;
    }

    /// <param name="network">The satellite's network.</param>
    /// <param name="countsLinkPower">As for <see cref="Fly"/>.</param>
    /// <param name="late">If it fails, the frozen image that was next to go down, if it is that which failed.</param>
    private bool TryFly(Network network, bool countsLinkPower, out OwedImage? late)
    {
        var link = Link.Of(network, Visits);
        link?.SentMegabytes = new double[link.Count];
        var extension = new Extension(network, link, countsLinkPower);
        var state = extension.Start(Owed);
        var (exit, objective, holds) = (0, 0.0, true);
        for (var n = 0; n < Visits.Length && holds; n++)
        {
            var heldBefore = state.Memory.HeldMegabytes;
            ref readonly var entry = ref network.Nodes[Visits[n].Entry];
            if (!entry.LeavesBodyFree)
            {
                holds = extension.TryVisit(ref state, exit, Visits[n], ref objective);
                exit = Visits[n].Exit;
            }

            if (link is null)
            {
                HeldMegabytes[n] = state.Memory.HeldMegabytes;
                RoughValues[n + 1] = objective + ((HeldMegabytes[n] - network.Past.MemoryMegabytes) * network.BestScorePerMegabyte);
                SentMegabytes[n] = entry.IsContact ? heldBefore - state.Memory.HeldMegabytes : 0;
            }
        }

        holds = holds && extension.TryFinish(ref state, exit, ref objective);
        late = holds ? null : state.Memory.Owed?.Frozen;
        Objective = objective;
        if (holds && link?.SentMegabytes is { } sent)
        {
            BookWholeContacts(network, sent);
        }

        return holds;
    }

    /// <summary>A steered contact sends while images are taken. The running totals count all of that at its start.</summary>
    private void BookWholeContacts(Network network, double[] sentByPiece)
    {
        var piece = network.Past.Links.Count;
        SentByFrozenLinks = sentByPiece[..piece];
        var (exit, heldMegabytes) = (0, network.Past.MemoryMegabytes - SentByFrozenLinks.Sum());
        for (var n = 0; n < Visits.Length; n++)
        {
            var entry = Visits[n].Entry;
            SentMegabytes[n] = network.Nodes[entry].Kind == NodeKind.Open ? sentByPiece[piece++] : 0;
            var addedMegabytes = network.Nodes[entry].Megabytes - SentMegabytes[n];
            var value = addedMegabytes * network.BestScorePerMegabyte;
            if (network.Nodes[entry].IsContact)
            {
                value += SentMegabytes[n] * network.SendValuePerMegabyte(entry);
            }
            else
            {
                network.TrySlew(exit, entry, out var degrees);
                value += network.ImageValue(entry) - network.SlewPenalty(exit, entry, degrees);
                exit = entry;
            }

            HeldMegabytes[n] = heldMegabytes += addedMegabytes;
            RoughValues[n + 1] = RoughValues[n] + value;
        }
    }

    private void Score(Network network)
    {
        var (tieBreaks, paid) = (0.0, 0.0);
        for (var n = 0; n < Visits.Length; n++)
        {
            StabilityBonus += network.Nodes[Visits[n].Entry].StabilityBonus;
            tieBreaks += TieBreakOf(network, Visits[n]);
            paid += network.Budget.Weight * network.PriceOf(Visits[n]);
            RoughValues[n + 1] += StabilityBonus - tieBreaks - paid;
        }

        Objective -= paid;
        Spending = Plans.Spending.Of(network, Visits);
        var lateImages = network.Past.Owed.Count - Owed.Count;
        Objective -= lateImages > 0 ? network.Past.Owed.Sum(image => image.Earned) - Owed.Sum(image => image.Earned) : 0;
        var value = Objective + StabilityBonus - tieBreaks;
        Merit = new Merit(0, value) { LateImages = lateImages } + LatenessOf(network, Visits);
    }
}
