using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// Cuts a steered antenna's contacts down from all that it could have to what its images need. First the idle time goes. Then each
/// part of a contact goes whose data can as well wait for a better or cheaper one.
/// </summary>
internal sealed class LinkTrimmer
{
    private readonly Network network;
    private readonly Market market;
    private readonly int[] anchors;
    private readonly Drainage drainage;
    private List<Visit> contacts;
    private Link link;
    private double sparedWorthPerMegabyte;

    private LinkTrimmer(Network network, Market market, Visit[] images, int[] anchors, List<Visit> contacts, Route route)
    {
        this.network = network;
        this.market = market;
        this.anchors = anchors;
        this.contacts = contacts;
        link = new(Route.LinkPiecesOf(network, contacts), network.Craft.Objective);
        drainage = new(network, images, route.Owed);
        drainage.GainWith(link, double.NegativeInfinity, double.PositiveInfinity);
        drainage.Keep();
    }

    /// <summary>Cuts the offered contacts down, and gives those that are left. An anchor keeps its opening arc.</summary>
    public static List<Visit> Trim(Network network, Market market, Visit[] images, List<Visit> offered, int[] anchors)
    {
        if (Route.Fly(network, Visit.Merged(images, offered), countsLinkPower: false) is not { } route)
        {
            return offered;
        }

        var trimmer = new LinkTrimmer(network, market, images, anchors, offered, route);
        var scores = offered.Select(trimmer.WorthPerMegabyteOf).DefaultIfEmpty(0).ToList();
        if (scores.Min() < scores.Max())
        {
            // The best stations look idle while the others take their data, so those are cut first.
            trimmer.Cut(sparedWorthPerMegabyte: scores.Max());
        }

        trimmer.Cut(sparedWorthPerMegabyte: double.PositiveInfinity);
        return trimmer.contacts;
    }

    private void Cut(double sparedWorthPerMegabyte)
    {
        this.sparedWorthPerMegabyte = sparedWorthPerMegabyte;
        CutIdleTime();
        DropParts();
        Shorten();
    }

    /// <summary>What a megabyte earns at a contact's station, less what the station charges for the time to send it.</summary>
    private double WorthPerMegabyteOf(Visit contact)
    {
        var window = network.WindowOf(contact.Entry);
        var pricePerMinute = window.Booking is null ? window.Pool.Station.Cost?.PerMinute ?? 0 : 0;
        return window.Rate.PeakMegabytesPerSecond == 0 ? double.NegativeInfinity
            : window.ScorePerMegabyte - (network.Budget.Weight * pricePerMinute / (TimeSpan.SecondsPerMinute * window.Rate.PeakMegabytesPerSecond));
    }

    private bool IsSpared(Visit contact) => WorthPerMegabyteOf(contact) >= sparedWorthPerMegabyte;

    private (int First, int Last) StepsOf(Visit contact) => (network.Nodes[contact.Entry].Step, network.Nodes[contact.Exit].Step);

    /// <summary>A pinned or previously planned contact counts only at its exact length.</summary>
    private bool IsExact(Visit contact) => network.Nodes[contact.Entry] is { WasPlanned: true } or { ServesPin: true };

    private bool IsWorthCutting(Visit contact) => !IsExact(contact) && !IsSpared(contact)
        && (!network.SendsAllItCan(network.WindowOf(contact.Entry)) || market.AntennaCost(network, [contact]) > 0
            || network.PriceOf(contact) > 0);

    private void CutIdleTime()
    {
        var watched = new Link(Route.LinkPiecesOf(network, contacts), network.Craft.Objective) { Busy = [] };
        drainage.GainWith(watched, double.NegativeInfinity, double.PositiveInfinity);
        var cut = CutTo(watched.Busy);
        cut = HealthTimesBeside(cut) is [_, ..] health ? CutTo([.. watched.Busy, .. health]) : cut;
        var narrower = new Link(Route.LinkPiecesOf(network, cut), network.Craft.Objective);
        if (drainage.GainWith(narrower, double.NegativeInfinity, double.PositiveInfinity) is not null)
        {
            drainage.Keep();
            contacts = cut;
            link = narrower;
        }
    }

    private List<Visit> CutTo(List<(int Piece, Interval Time)> needed)
    {
        var times =
            needed.OrderBy(each => each.Time.StartSeconds).ToLookup(each => each.Piece - network.Past.Links.Count, each => each.Time);
        return [.. contacts.SelectMany((each, n) => IsExact(each) || IsSpared(each) ? [each] : BusyPartsOf(each, times[n]))];
    }

    /// <summary>The times to keep besides these contacts for the health rule, each as late as it allows.</summary>
    private List<(int Piece, Interval Time)> HealthTimesBeside(List<Visit> kept)
    {
        List<(int, Interval)> times = [];
        var (rule, grid) = (network.Craft.Health, network.Grid);
        var heard = kept.FindAll(network.IsHealthContact).ConvertAll(StepsOf);
        var offers = contacts.Index().Where(each => network.IsHealthContact(each.Item) && !IsExact(each.Item)).ToList();
        for (var seconds = network.Past.LastHealthEndSeconds; rule?.OverdueSeconds(seconds, network.Lateness.SilenceEndSeconds) > 0;)
        {
            var dueStep = grid.StepAtOrBefore(Math.Min(seconds + rule.EverySeconds, grid.HorizonSeconds));
            var next = heard.FirstOrDefault(steps => grid.SecondsAt(steps.Last) > seconds, (First: int.MaxValue, Last: int.MaxValue));
            var starts = offers.Select(offer => (offer.Index, Steps: StepsOf(offer.Item)))
                .Select(offer => (offer.Index, Step: Math.Clamp(dueStep, offer.Steps.First, offer.Steps.Last - rule.Steps)))
                .Where(start => grid.SecondsAt(start.Step + rule.Steps) > seconds && start.Step < next.First).ToList();
            if (next.First > dueStep && starts.Count > 0)
            {
                var (index, step) = starts.LastOrDefault(start => start.Step <= dueStep, starts[0]);
                seconds = grid.SecondsAt(step + rule.Steps);
                times.Add((network.Past.Links.Count + index, new(grid.SecondsAt(step), seconds)));
            }
            else
            {
                seconds = next.First == int.MaxValue ? double.PositiveInfinity : grid.SecondsAt(next.Last);
            }
        }

        return times;
    }

    private IEnumerable<Visit> BusyPartsOf(Visit contact, IEnumerable<Interval> busy)
    {
        var (window, (first, last)) = (network.WindowOf(contact.Entry), StepsOf(contact));
        var grid = network.Grid;
        var needed = busy.Select(time => (First: grid.StepAtOrBefore(time.StartSeconds), Last: grid.StepAtOrAfter(time.EndSeconds)));
        var keepsOpening = anchors.Contains(contact.Entry);
        List<(int First, int Last)> parts = keepsOpening ? [(first, first + network.ArcSteps(contact.Entry))] : [];
        foreach (var span in needed)
        {
            var end = Math.Min(last, Math.Max(span.Last, span.First + network.ShortestStepsOf(window)));
            var start = Math.Max(first, Math.Min(span.First, end - network.ShortestStepsOf(window)));
            if (parts.Count > 0 && (start <= parts[^1].Last + window.Pool.SetupSteps || IsCheaperAsOne(window, parts[^1], (start, end))))
            {
                parts[^1] = (parts[^1].First, Math.Max(parts[^1].Last, span.Last));
            }
            else
            {
                parts.Add((start, end));
            }
        }

        return parts.Select(part => PartOf(contact, part.First, part.Last) ?? contact).Distinct();
    }

    /// <summary>A booking holds one contact, and a second contact outside one may cost more than the idle time between the two.</summary>
    private bool IsCheaperAsOne(ContactWindow window, (int First, int Last) one, (int First, int Last) next) => window.Booking is not null
        || window.PriceOf(next.Last - one.First, network.Grid)
            < window.PriceOf(one.Last - one.First, network.Grid) + window.PriceOf(next.Last - next.First, network.Grid);

    /// <summary>Goes through each contact in pieces long enough to be a gap, or a contact, of their own.</summary>
    private void DropParts()
    {
        for (var index = 0; index < contacts.Count; index++)
        {
            var contact = contacts[index];
            if (TryReplace(index, IsWorthCutting(contact) || IsExact(contact) ? [] : null))
            {
                index--;
                continue;
            }

            var (window, (first, last)) = (network.WindowOf(contact.Entry), StepsOf(contact));
            var steps =
                Math.Max(network.ShortestStepsOf(window) + window.Pool.SetupSteps, network.Grid.StepAtOrAfter(TimeSpan.SecondsPerMinute));
            for (var gap = first; IsWorthCutting(contact) && gap + steps + network.ShortestStepsOf(window) <= last; gap += steps)
            {
                var after = PartOf(contact, gap + steps, last);
                Visit?[] left = gap == first ? [after] : [PartOf(contact, first, gap), after];
                if (TryReplace(index, left.Contains(null) ? null : [.. left.OfType<Visit>()]))
                {
                    index -= gap == first ? 1 : 0;
                    break;
                }
            }
        }
    }

    private void Shorten()
    {
        for (var index = 0; index < contacts.Count; index++)
        {
            var (first, last) = StepsOf(contacts[index]);
            var spare = IsWorthCutting(contacts[index])
                ? last - first - network.ShortestStepsOf(network.WindowOf(contacts[index].Entry))
                : 0;
            for (var steps = spare == 0 ? 0 : 1 << BitOperations.Log2((uint)spare); steps > 0; steps /= 2)
            {
                (first, last) = StepsOf(contacts[index]);
                _ = TryPart(index, first, last - steps) || TryPart(index, first + steps, last);
            }
        }
    }

    private bool TryPart(int index, int first, int last) => PartOf(contacts[index], first, last) is { } part && TryReplace(index, [part]);

    private bool TryReplace(int index, Visit[]? parts)
    {
        var entry = contacts[index].Entry;
        var keepsAnchor = !anchors.Contains(entry) || (parts is [var opening, ..] && StepsOf(opening).First == network.Nodes[entry].Step
            && network.ArcSteps(opening.Entry) >= network.ArcSteps(entry));
        if (parts is null || !keepsAnchor || (parts.Length > 1 && network.WindowOf(entry).Booking is not null))
        {
            return false;
        }

        var old = contacts[index];
        var narrower = link.With(network.Past.Links.Count + index, Array.ConvertAll(parts, part => Route.PieceOf(network, part)));
        var gain = drainage.GainWith(narrower, network.StartSecondsOf(old.Entry), network.Nodes[old.Exit].EndSeconds);
        if (!(gain + CostOf([old]) - CostOf(parts) > 0))
        {
            return false;
        }

        List<Visit> tried = [.. contacts[..index], .. parts, .. contacts[(index + 1)..]];
        if (network.IsHealthContact(old) && Route.LatenessOf(network, tried).IsLaterThan(Route.LatenessOf(network, contacts)))
        {
            return false;
        }

        drainage.Keep();
        contacts = tried;
        link = narrower;
        return true;
    }

    private double CostOf(Visit[] some) =>
        market.AntennaCost(network, some) + some.Sum(each =>
        Route.TieBreakOf(network, each) - network.Nodes[each.Entry].StabilityBonus + market.MoneyCost(
            network, each.Entry, network.PriceOf(each)));

    /// <summary>The contact in the same window between two steps, by its longest opening arc. Null if the network has none.</summary>
    private Visit? PartOf(Visit contact, int first, int last) => network.ContactBetween(network.Nodes[contact.Entry].Detail, first, last);
}
