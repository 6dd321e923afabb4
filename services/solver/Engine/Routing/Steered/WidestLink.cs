using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Routing;

/// <summary>All the link time that a steered antenna could have, through its anchors and the contacts planned before.</summary>
internal sealed class WidestLink(Network network, int[] anchors)
{
    /// <summary>A contact further back than this has long since freed its antenna.</summary>
    private const int NeighboursChecked = 3;

    private readonly List<Visit> contacts = [];

    /// <summary>Of two contacts with no time to set up between them, the one with less of this gives way.</summary>
    private enum Standing
    {
        Spare,
        Planned,
        Anchor,
    }

    /// <param name="workspace">A workspace that holds the satellite's node values.</param>
    /// <param name="anchors">Entry nodes that it must have, if they are contacts.</param>
    /// <param name="ration">Keeps it to about these steps.</param>
    public static List<Visit> Find(Workspace workspace, int[] anchors, LinkRation? ration = null)
    {
        var network = workspace.Values.Network;
        var nodes = network.Nodes;

        // Free link time outweighs any price here, since the trimming takes back what is not worth it. Paid time must earn its money.
        var perFreeMegabyte = 1e3 * network.Requests.TypicalScore / network.Craft.CapacityMegabytes;
        var perPaidMegabyte = network.MostValuePerMegabyte(0) + (2 * network.Requests.TypicalScorePerMegabyte);
        var perStepOfWindow = Array.ConvertAll(network.ContactWindows, window =>
            (window.CostsMoney ? perPaidMegabyte : perFreeMegabyte) * window.Rate.PeakMegabytesPerSecond * network.Grid.StepSeconds);
        var perStep = perStepOfWindow.DefaultIfEmpty(0).Max();
        var dearestArc = network.Charges.Select(charge => workspace.Values.Market.Prices.CostOf(charge, network.Budget)).Append(0).Max();
        var overAll = (perStep + network.Requests.TypicalScore + dearestArc) * (network.Grid.LastStep + 1);
        var keepsPlanned = workspace.Values.Market.Prices.Budget.All(price => price == 0);
        double StepsOf(in LinkArc arc) => ShareOfPeak(network, arc) * (ration?.NetStepsOf(arc) ?? (arc.EndStep - arc.Step));
        double BonusOf(LinkArc arc) => (perStepOfWindow[arc.Window] * StepsOf(arc)) + (!arc.Opens ? 0
            : anchors.Length > 0 && anchors.Contains(arc.Node) ? overAll * nodes.Length
            : !arc.IsPlain && nodes[arc.Node].WasPlanned && (keepsPlanned || !network.ContactWindows[arc.Window].CostsMoney) ? overAll
            : network.ContactWindows[arc.Window].CostsMoney ? 0
            : -perStep / 4);
        var link = new WidestLink(network, anchors);
        workspace.Link.Find(workspace.Values, BonusOf).Contacts.ForEach(contact => link.Add(link.NoLongerThanAllowed(contact)));
        return link.contacts;
    }

    private static double ShareOfPeak(Network network, in LinkArc arc) =>
        network.ContactWindows[arc.Window].Rate is { IsSteady: false, PeakMegabytesPerSecond: > 0 } rate
        ? network.ArcMegabytes(arc.Node) / (rate.PeakMegabytesPerSecond * network.Grid.SecondsAt(arc.EndStep - arc.Step))
        : 1;

    /// <summary>Starts that share a chain of hold nodes let the path make a contact a little too long.</summary>
    private Visit NoLongerThanAllowed(Visit contact)
    {
        var (mostSteps, hold) = (network.WindowOf(contact.Entry).MostSteps, network.EarliestExit(contact.Entry));
        while (network.StepsOf(contact) > mostSteps && network.StepsOf(contact with { Exit = network.Nodes[hold].Next }) <= mostSteps)
        {
            hold = network.Nodes[hold].Next;
        }

        return network.StepsOf(contact) > mostSteps ? contact with { Exit = hold } : contact;
    }

    private Standing StandingOf(Visit contact) => anchors.Contains(contact.Entry) ? Standing.Anchor
        : network.Nodes[contact.Entry].WasPlanned ? Standing.Planned
        : Standing.Spare;

    /// <summary>The path leaves no time to set up between two contacts at one station, so that is taken from one of them.</summary>
    private void Add(Visit contact)
    {
        for (var place = contacts.Count - 1; place >= Math.Max(0, contacts.Count - NeighboursChecked); place--)
        {
            var earlier = contacts[place];
            if (!network.IsStillSettingUp(earlier.Exit, contact.Entry))
            {
                continue;
            }

            if (StandingOf(contact) == Standing.Spare)
            {
                if (StartedAfter(earlier, contact) is not { } later)
                {
                    return;
                }

                contact = later;
            }
            else if (EndedBefore(earlier, contact) is { } shorter)
            {
                contacts[place] = shorter;
            }
            else if (StandingOf(earlier) < StandingOf(contact))
            {
                contacts.RemoveAt(place);
            }
            else if (StandingOf(contact) != Standing.Anchor)
            {
                return;
            }
        }

        contacts.Add(contact);
    }

    private Visit? StartedAfter(Visit earlier, Visit contact)
    {
        var (window, lastStep) = (network.Nodes[contact.Entry].Detail, network.Nodes[contact.Exit].Step);
        for (var step = network.Nodes[earlier.Exit].Step + network.ContactWindows[window].Pool.SetupSteps; step < lastStep; step++)
        {
            if (network.ContactBetween(window, step, lastStep) is { } later && !network.IsStillSettingUp(earlier.Exit, later.Entry))
            {
                return later;
            }
        }

        return null;
    }

    /// <summary>A contact cut short, to leave time to set up for a later one. Null if even its opening arc is too long.</summary>
    private Visit? EndedBefore(Visit contact, Visit later)
    {
        Visit? shorter = null;
        for (var hold = network.EarliestExit(contact.Entry); !network.IsStillSettingUp(hold, later.Entry); hold = network.Nodes[hold].Next)
        {
            shorter = contact with { Exit = hold };
        }

        return shorter;
    }
}
