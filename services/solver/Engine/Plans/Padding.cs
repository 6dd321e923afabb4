using System.Numerics;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>
/// Cuts each new or changed contact of a finished plan down to what its data, its health or uplink duty, or its station needs. The
/// searches only prefer short contacts, and will keep an idle step that saves a little on a slew.
/// </summary>
internal sealed class Padding(FleetPlan plan, Network network)
{
    private const double SameMegabytes = 1e-3;

    private Route Route => plan.Routes[network.Satellite];

    public static FleetPlan Removed(FleetPlan padded)
    {
        var plan = padded.Copy();
        foreach (var padding in plan.Problem.Networks.Select(network => new Padding(plan, network)))
        {
            // The last goes first, so that taking a contact out does not move those that are still to be looked at.
            for (var place = padding.Route.Visits.Length - 1; place >= 0; place--)
            {
                padding.Trim(place);
            }
        }

        return plan;
    }

    private void Trim(int place)
    {
        var (contact, sentMegabytes) = (Route.Visits[place], Route.SentMegabytes[place]);
        ref readonly var open = ref network.Nodes[contact.Entry];
        if (!open.IsContact || open.ServesPin || (open.WasPlanned && sentMegabytes >= PlannedMegabytesOf(contact) - SameMegabytes))
        {
            return;
        }

        // A request that has been sent to its provider is withdrawn if it is of no use, but is not changed for a few seconds.
        var window = network.WindowOf(contact.Entry);
        var isAskedFor = open.WasPlanned && window is { Booking: null, Pool.Station.Booking: not null };
        if ((sentMegabytes < SameMegabytes && TryAssign(Flown(place, null))) || isAskedFor)
        {
            return;
        }

        var (first, last) = (open.Step, network.Nodes[contact.Exit].Step);
        var leastSteps = LeastStepsOf(window, last - first);
        for (var steps = last - first > leastSteps ? 1 << BitOperations.Log2((uint)(last - first - leastSteps)) : 0; steps > 0;)
        {
            (first, last) = (network.Nodes[Route.Visits[place].Entry].Step, network.Nodes[Route.Visits[place].Exit].Step);
            var shorter = last - first - steps < leastSteps
                ? []
                : (Route?[])[Cut(place, first, last - steps), Cut(place, first + steps, last)];
            steps = shorter.OrderByDescending(route => route?.Merit.Value).Any(TryAssign) ? steps : steps / 2;
        }
    }

    private double PlannedMegabytesOf(Visit contact) => plan.Problem.Planned[network.Craft.Spec.Id]
        .Where(old => old.Station is not null && plan.Problem.StepOf(old.Start) == network.Nodes[contact.Entry].Step)
        .Max(old => old.Megabytes) ?? 0;

    /// <summary>A contact that is long enough to carry an upload stays so.</summary>
    private int LeastStepsOf(ContactWindow window, int steps)
    {
        var uplinkSteps = window.Pool.Station.Uplink == false ? 0 : network.Grid.StepAtOrAfter(network.Craft.Spec.Uplink?.Seconds ?? 0);
        return Math.Max(network.ShortestStepsOf(window), uplinkSteps <= steps ? uplinkSteps : 0);
    }

    /// <summary>The route with a contact cut to two steps. Null unless it then sends as much as it did.</summary>
    private Route? Cut(int place, int firstStep, int lastStep)
    {
        var (contact, leastMegabytes) = (Route.Visits[place], Route.SentMegabytes[place] - Spacecraft.ToleranceMegabytes);
        var carried =
            network.WindowOf(contact.Entry).Rate.MegabytesBetween(network.Grid.SecondsAt(firstStep), network.Grid.SecondsAt(lastStep));
        if (carried < leastMegabytes || network.ContactBetween(network.Nodes[contact.Entry].Detail, firstStep, lastStep) is not { } part)
        {
            return null;
        }

        part = part with { MostMegabytes = contact.MostMegabytes };
        return Flown(place, part) is { } route && route.SentMegabytes[Array.IndexOf(route.Visits, part)] >= leastMegabytes ? route : null;
    }

    private Route? Flown(int place, Visit? instead)
    {
        Visit[] others = [.. Route.Visits.AsSpan(..place), .. Route.Visits.AsSpan((place + 1)..)];
        return Route.Fly(network, instead is { } part ? Visit.Merged(others, [part]) : others);
    }

    private bool TryAssign(Route? route) =>
        route is not null && !route.Merit.IsLaterThan(Route.Merit) && plan.TryAssign(network.Satellite, route);
}
