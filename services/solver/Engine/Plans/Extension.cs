using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>What a satellite has left after a partial route.</summary>
internal struct Resources
{
    public Recorder Memory;
    public double ChargeWattHours;
    public Exposure? LatestImage;

    /// <summary>What a steered antenna's present contact has sent. It is counted only where that contact has a limit.</summary>
    public double SentByPiece;
}

/// <summary>
/// Extends a partial route by one activity, exactly by the rules: the resource extension functions of a labelling algorithm. Every
/// search goes through these, so a rule on one satellite's sequence is written here once.
/// </summary>
internal readonly struct Extension
{
    private readonly Network network;

    /// <param name="network">The satellite's network.</param>
    /// <param name="link">The contacts of a steered antenna. Only images are then extended by.</param>
    /// <param name="countsLinkPower">False while those contacts are only on offer.</param>
    public Extension(Network network, Link? link = null, bool countsLinkPower = true)
    {
        this.network = network;
        Link = link;
        Battery = link is not null && countsLinkPower ? network.Craft.Battery?.During(link.Times) : network.Craft.Battery;
    }

    public Link? Link { get; }

    public Battery? Battery { get; }

    /// <summary>The resources at the start node, for a route that keeps the deadlines of these frozen images.</summary>
    public Resources Start(IEnumerable<OwedImage> owed) => new()
    {
        Memory = new() { HeldMegabytes = network.Past.MemoryMegabytes, Owed = Deadline.ListOf(owed) },
        ChargeWattHours = network.Past.ChargeWattHours,
        LatestImage = network.Past.LatestImage,
    };

    /// <summary>Slews to a visit and makes it. False if that breaks a rule.</summary>
    /// <param name="state">After the node that is left.</param>
    /// <param name="exit">That node.</param>
    /// <param name="visit">An image, or a contact that the body turns for.</param>
    /// <param name="value">Takes what it adds to the objective.</param>
    public bool TryVisit(ref Resources state, int exit, Visit visit, ref double value) =>
        network.TrySlew(exit, visit.Entry, out var degrees) && TryVisit(ref state, exit, visit, degrees, ref value);

    /// <summary>Makes a visit whose slew is already known to fit.</summary>
    public bool TryVisit(ref Resources state, int exit, Visit visit, double slewDeg, ref double value)
    {
        value -= network.SlewPenalty(exit, visit.Entry, slewDeg);
        return network.Nodes[visit.Entry].Activity switch
        {
            ActivityKind.Image => TryImage(ref state, exit, visit.Entry, slewDeg, ref value),
            ActivityKind.Contact => TryPower(ref state.ChargeWattHours, exit, visit, slewDeg) && TryContact(ref state, visit, ref value),
        };
    }

    /// <summary>Takes an image whose slew is known to fit. The caller counts the penalty on that slew.</summary>
    public bool TryImage(ref Resources state, int exit, int image, double slewDeg, ref double value)
    {
        ref readonly var node = ref network.Nodes[image];
        var startSeconds = network.StartSecondsOf(image);
        value += network.ImageValue(image);
        var isStored = Link?.TryTake(ref state, network, MemorySecondsAfter(exit), image, ref value)
            ?? (network.Craft.HasRoomFor(state.Memory.HeldMegabytes += node.Megabytes) && state.Memory.TryOwe(network, node));
        return isStored && TryPower(ref state.ChargeWattHours, exit, new(image, image), slewDeg)
            && (node.IsTask || Exposure.TryAdd(ref state.LatestImage, network.Craft.Duty, startSeconds, node.EndSeconds));
    }

    /// <summary>Does nothing more until the horizon's end. False if a deadline or the battery does not allow that.</summary>
    public bool TryFinish(ref Resources state, int exit, ref double value) =>
        (Link?.TryDrain(ref state, MemorySecondsAfter(exit), network.Grid.HorizonSeconds, 0, ref value) ?? true)
        && state.Memory.Owed is null
        && ((exit == 0 && !(Link?.Count > network.Past.Links.Count))
            || HasChargeToFinish(state.ChargeWattHours, exit, network.GapStartSeconds(exit)));

    /// <summary>
    /// Whether the charge at a moment after a node lasts to the horizon's end, with the turn to the rest if there is one.
    /// </summary>
    public bool HasChargeToFinish(double wattHours, int exit, double seconds)
    {
        if (Battery is not { } battery || network.Body is not { } body)
        {
            return Battery?.LastsToTheEnd(wattHours, seconds) != false;
        }

        var restedSeconds = Math.Max(seconds, body.RestedSecondsAfter(exit));
        return battery.TryCross(ref wattHours, seconds, new(body.FreeSecondsAfter(exit), restedSeconds, restedSeconds), restedSeconds)
            && battery.LastsToTheEnd(wattHours, restedSeconds);
    }

    /// <summary>Takes the charge from the end of one activity to the end of the next.</summary>
    public bool TryPower(ref double wattHours, int exit, Visit next, double slewDeg)
    {
        if (Battery is not { } battery)
        {
            return true;
        }

        var (fromSeconds, startSeconds) = (network.GapStartSeconds(exit), network.StartSecondsOf(next.Entry));
        var (endSeconds, loadWatts) = (network.Nodes[next.Exit].EndSeconds, network.LoadWattsOf(network.Nodes[next.Entry]));
        return network.Body is not { } body
            ? battery.TryFly(ref wattHours, fromSeconds, network.Craft.Agility.SecondsFor(slewDeg), startSeconds, endSeconds, loadWatts)
            : battery.TryCross(ref wattHours, fromSeconds, body.GapBetween(exit, next.Entry), startSeconds)
                && battery.TryAdvance(ref wattHours, startSeconds, endSeconds, loadWatts, isAtRest: false);
    }

    /// <summary>Takes the charge from one hold node of a contact to a later one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryHold(ref double wattHours, int hold, int laterHold) => Battery is not { } battery || battery.TryAdvance(
        ref wattHours, network.Nodes[hold].EndSeconds, network.Nodes[laterHold].EndSeconds, battery.Power.DownlinkWatts, isAtRest: false);

    /// <summary>The moment that memory is known for, after a node.</summary>
    public double MemorySecondsAfter(int exit) => exit == 0 ? network.Past.MemorySeconds : network.Nodes[exit].EndSeconds;

    private bool TryContact(ref Resources state, Visit contact, ref double value)
    {
        var window = network.WindowOf(contact.Entry);
        var startSeconds = network.StartSecondsOf(contact.Entry);
        var carried = window.Rate.MegabytesBetween(startSeconds, network.Nodes[contact.Exit].EndSeconds);
        var sent = Math.Min(Math.Min(contact.MostMegabytes, state.Memory.HeldMegabytes), carried);
        value += network.Craft.Objective.ContactValue(sent, window.ScorePerMegabyte, window.Rate, startSeconds);
        return state.Memory.TrySend(sent, window.Rate, startSeconds);
    }
}
