using Orbitflow.Contracts;
using Orbitflow.Solver.Model;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// Takes the better of two plans piece by piece (partition crossover; Whitley, Hains and Howe 2009). Where two routes differ
/// they are cut into stretches; stretches that want the same request or antenna form a group; each group that gains is adopted.
/// So a plan that is worse overall still gives up whatever it does better.
/// </summary>
internal sealed class Crossover
{
    /// <summary>Once the time is up, it flies only so many more visits: about a twentieth of a second's work.</summary>
    private const int MostVisitsWhenLate = 100_000;

    private readonly Problem problem;
    private readonly FleetPlan plan;
    private readonly List<Stretch>[] stretches;
    private readonly List<Stretch> differing = [];

    private Crossover(FleetPlan plan, FleetPlan donor, bool cutsOnlyAtEqualMemory)
    {
        problem = plan.Problem;
        this.plan = plan;
        stretches = [.. problem.Networks.Select((network, n) => Cut(network, plan.Routes[n], donor.Routes[n], cutsOnlyAtEqualMemory))];
        LinkByRequests();
        LinkByAntennas(donor);
    }

    /// <summary>
    /// Improves <paramref name="plan"/> in place. Small stretches go first; those that overflow memory get a second chance in longer ones.
    /// </summary>
    public static void Merge(FleetPlan plan, FleetPlan donor, SolveControl control)
    {
        new Crossover(plan, donor, cutsOnlyAtEqualMemory: false).AdoptGains(control);
        if (Array.Exists(plan.Routes, route => route.HeldMegabytes.AsSpan().ContainsAnyExcept(0)))
        {
            new Crossover(plan, donor, cutsOnlyAtEqualMemory: true).AdoptGains(control);
        }
    }

    private List<Stretch> Cut(Network network, Route own, Route other, bool onlyAtEqualMemory)
    {
        var cut = new List<Stretch>();
        var (a, b) = (own.Visits, other.Visits);
        double HeldAfter(Route route, int visits) => visits == 0 ? network.Past.MemoryMegabytes : route.HeldMegabytes[visits - 1];

        for (int i = 0, j = 0, firstI = 0, firstJ = 0; i < a.Length || j < b.Length;)
        {
            var order = (i < a.Length ? a[i].Entry : int.MaxValue).CompareTo(j < b.Length ? b[j].Entry : int.MaxValue);
            (i, j) = (order <= 0 ? i + 1 : i, order >= 0 ? j + 1 : j);
            var canCross = (j == b.Length || network.CanSlew(i == 0 ? 0 : a[i - 1].Exit, b[j].Entry))
                && (i == a.Length || network.CanSlew(j == 0 ? 0 : b[j - 1].Exit, a[i].Entry));
            var heldApart = HeldAfter(own, i) - HeldAfter(other, j);
            if ((i == a.Length && j == b.Length)
                || (canCross && !(onlyAtEqualMemory && Math.Abs(heldApart) > Spacecraft.ToleranceMegabytes)))
            {
                var gain = other.RoughValues[j] - other.RoughValues[firstJ] - (own.RoughValues[i] - own.RoughValues[firstI]);
                cut.Add(new(network, a[firstI..i], b[firstJ..j]) { RoughGain = gain });
                if (!cut[^1].Own.AsSpan().SequenceEqual(cut[^1].Other))
                {
                    differing.Add(cut[^1]);
                }

                (firstI, firstJ) = (i, j);
            }
        }

        return cut;
    }

    private void LinkByRequests()
    {
        var users = new Stretch?[problem.Requests.Count];
        foreach (var stretch in differing)
        {
            foreach (var visit in (Visit[])[.. stretch.Own, .. stretch.Other])
            {
                if (stretch.Network.Nodes[visit.Entry].Request is var request and not Node.None)
                {
                    stretch.Join(users[request] ??= stretch);
                }
            }
        }
    }

    /// <summary>Only rows that could run short, were every stretch to take the more it might, tie stretches together.</summary>
    private void LinkByAntennas(FleetPlan donor)
    {
        var (users, capacity) = (new Dictionary<int, Stretch>(), problem.Antennas.Capacity);
        foreach (var stretch in differing)
        {
            foreach (var (first, end) in FleetPlan.AntennaRowsOf(stretch.Network, [.. stretch.Own, .. stretch.Other]))
            {
                for (var row = first; row < end; row++)
                {
                    if (plan.FreeAntennas[row] + donor.FreeAntennas[row] < capacity[row] && !users.TryAdd(row, stretch))
                    {
                        stretch.Join(users[row]);
                    }
                }
            }
        }
    }

    private void AdoptGains(SolveControl control)
    {
        var lateVisits = 0;

        // Flying whole routes is dear, so groups that plainly lose are passed over.
        foreach (var group in differing.GroupBy(stretch => stretch.Leader).Where(MayGain))
        {
            var networks = group.Select(stretch => stretch.Network).Distinct().ToList();
            lateVisits += control.MustStop ? networks.Sum(network => plan.Routes[network.Satellite].Visits.Length) : 0;
            if (lateVisits > MostVisitsWhenLate)
            {
                return;
            }

            foreach (var stretch in group)
            {
                stretch.IsAdopted = true;
            }

            if (!TryAdopt(networks))
            {
                foreach (var stretch in group)
                {
                    stretch.IsAdopted = false;
                }
            }
        }
    }

    private bool MayGain(IEnumerable<Stretch> group) =>
        group.Sum(stretch => stretch.RoughGain) > 0 || group.Any(stretch => stretch.Own.Concat(stretch.Other).Any(visit =>
            stretch.Network.Nodes[visit.Entry].Form == ImageForm.Sweep
            || (stretch.Network.Nodes[visit.Entry].IsContact && !plan.Routes[stretch.Network.Satellite].Merit.IsOnTime)));

    private bool TryAdopt(IEnumerable<Network> networks)
    {
        var changes = new List<(int Satellite, Route Route)>();
        foreach (var network in networks)
        {
            var visits = new List<Visit>();
            foreach (var stretch in stretches[network.Satellite])
            {
                visits.AddRange(stretch.IsAdopted ? stretch.Other : stretch.Own);
            }

            if (Route.Fly(network, [.. visits]) is not { } route)
            {
                return false;
            }

            changes.Add((network.Satellite, route));
        }

        // A pin that any of several periods could keep may be lost with nothing in the group to show it.
        var earlier = changes.ConvertAll(change => (change.Satellite, plan.Routes[change.Satellite]));
        return plan.TryAssign([.. changes], mustGain: true) && (plan.HoldsEveryPin || !plan.TryAssign([.. earlier]));
    }

    /// <summary>The same span of time in both routes, and a member of a union-find set.</summary>
    private sealed class Stretch(Network network, Visit[] own, Visit[] other)
    {
        private Stretch? parent;

        public Network Network { get; } = network;
        public Visit[] Own { get; } = own;
        public Visit[] Other { get; } = other;
        public double RoughGain { get; init; }
        public bool IsAdopted { get; set; }

        public Stretch Leader
        {
            get
            {
                var member = this;
                for (; member.parent is { } above; member = above)
                {
                    member.parent = above.parent ?? above;
                }

                return member;
            }
        }

        public void Join(Stretch stretch)
        {
            if (Leader is var leader && leader != stretch.Leader)
            {
                leader.parent = stretch.Leader;
            }
        }
    }
}
