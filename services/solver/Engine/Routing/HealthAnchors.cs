using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Chooses the long contacts that a route must include to keep the health rule: the chain of free contacts that is least
/// overdue and, of those, disturbs the route it would otherwise like least.
/// </summary>
internal sealed class HealthAnchors(NodeValues values, int[] pins, Route wanted)
{
    /// <summary>Past the deadline, this many more predecessors are tried, for chains that cannot be on time.</summary>
    private const int LatePredecessors = 24;

    private const int PartsOfPeriod = 4;

    private readonly Network network = values.Network;

    /// <summary>The pins and the chosen contacts, in order.</summary>
    public int[] Choose(Route current)
    {
        var lateness = network.Lateness;
        var tieBreak = Route.ContactStepTieBreak * network.Requests.TypicalScore;
        int[] chain = [0, .. Candidates(current)];
        var (merits, before) = (new Merit[chain.Length], new int[chain.Length]);
        double EndSeconds(int n) =>
            Math.Max(network.Past.LastHealthEndSeconds, n == 0 ? double.NegativeInfinity : network.Nodes[chain[n]].EndSeconds);

        var (last, best) = (0, lateness.After(EndSeconds(0)));
        for (var n = 1; n < chain.Length; n++)
        {
            var (startSeconds, gain, late) = (network.StartSecondsOf(chain[n]), -CostOf(chain[n]) - tieBreak, 0);
            merits[n] = new(lateness.OverdueSeconds(EndSeconds(0), startSeconds), gain);
            for (var earlier = n - 1; earlier > 0 && late < LatePredecessors; earlier--)
            {
                var link = new Merit(lateness.OverdueSeconds(EndSeconds(earlier), startSeconds), gain);
                late += link.OverdueSeconds > 0 ? 1 : 0;
                if ((merits[earlier] + link).Beats(merits[n]) && CanFollow(chain[earlier], chain[n]))
                {
                    (merits[n], before[n]) = (merits[earlier] + link, earlier);
                }
            }

            var whole = merits[n] + lateness.After(EndSeconds(n));
            (last, best) = whole.Beats(best) ? (n, whole) : (last, best);
        }

        var anchors = new SortedSet<int>(pins);
        for (; last != 0; last = before[last])
        {
            anchors.Add(chain[last]);
        }

        return [.. anchors];
    }

    /// <summary>
    /// Of each window's free long contacts: the first, the last, the cheapest, and those that either route already starts.
    /// </summary>
    private IEnumerable<int> Candidates(Route current)
    {
        var nodes = network.Nodes;
        var started = wanted.Visits.Concat(current.Visits).Where(visit => nodes[visit.Entry].IsContact)
            .Select(visit => (nodes[visit.Entry].Detail, nodes[visit.Entry].Step)).ToHashSet();
        return values.Openings
            .Where(n => nodes[n].IsHealthContact && values.Values[n] != Levels.Impossible && network.CanSlew(0, n))
            .Where(n => Array.TrueForAll(pins, pin => pin == n || (pin < n ? CanFollow(pin, n) : CanFollow(n, pin))))
            .GroupBy(n => (Window: nodes[n].Detail, Part: PartOfWindow(n)))
            .SelectMany(
                window => window.Where(n => started.Contains((window.Key.Window, nodes[n].Step)))
                    .Concat([window.First(), window.Last(), window.MaxBy(n => values.Values[n])]))
            .Distinct().Order();
    }

    /// <summary>A relay may be in view for longer than a satellite can go unheard, so a long window is taken in parts.</summary>
    private int PartOfWindow(int contact) => (int)(network.Grid.SecondsAt(network.Nodes[contact].Step - network.WindowOf(contact).FirstStep)
        / (network.Craft.Health!.EverySeconds / PartsOfPeriod));

    /// <summary>The contact's price, and the value of the wanted activities that it would push out.</summary>
    private double CostOf(int contact)
    {
        var (node, cost) = (network.Nodes[contact], Math.Max(0, -(double)values.Values[contact]));
        var marginSeconds = network.Craft.Agility.LongestSeconds;
        foreach (var visit in wanted.Visits)
        {
            ref readonly var entry = ref network.Nodes[visit.Entry];
            var isSameWindow = entry.IsContact && entry.Detail == node.Detail;
            if (isSameWindow && entry.Step == node.Step)
            {
                return network.IsHealthContact(visit) ? 0 : cost / 2;
            }

            var isNear = network.StartSecondsOf(visit.Entry) < node.EndSeconds + marginSeconds
                && network.Nodes[visit.Exit].EndSeconds > network.StartSecondsOf(contact) - marginSeconds;
            if (isNear && !isSameWindow && !network.CanSlew(visit.Exit, contact) && !network.CanSlew(node.Next, visit.Entry))
            {
                cost += entry.Activity switch
                {
                    ActivityKind.Image => Math.Max(0, values.Values[visit.Entry]),
                    ActivityKind.Contact => network.Requests.TypicalScore / 10,
                };
            }
        }

        return cost;
    }

    private bool CanFollow(int first, int second) =>
        network.CanSlew(network.EarliestExit(first), second) && !network.IsStillSettingUp(network.EarliestExit(first), second);
}
