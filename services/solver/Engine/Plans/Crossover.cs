using Orbitflow.Contracts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>
/// Takes the better of two plans piece by piece (partition crossover; Whitley, Hains and Howe 2009). Where two routes differ
/// they are cut into stretches; stretches that want the same request or antenna form a group; each group that gains is adopted.
/// So a plan that is worse overall still gives up whatever it does better.
/// </summary>
internal sealed class Crossover
{
    /// <summary>
    /// Once the time is up, the crossover checks only this many more visits. That is about a twentieth of a second's work.
    /// </summary>
    private const int MostVisitsWhenLate = 100_000;

    private readonly Problem problem;
    private readonly FleetPlan plan;
    private readonly List<Stretch>[] stretches;
    private readonly List<Stretch> differing;

    private Crossover(FleetPlan plan, FleetPlan donor)
    {
        problem = plan.Problem;
        this.plan = plan;
        stretches = [.. problem.Networks.Select((own, n) => Stretch.Cut(own, plan.Routes[n], donor.Routes[n]))];
        differing = [.. stretches.SelectMany(cut => cut).Where(stretch => stretch.Differs)];
        LinkByRequests();
        LinkByAntennas(donor);
    }

    /// <summary>Improves <paramref name="plan"/> in place.</summary>
    public static void Merge(FleetPlan plan, FleetPlan donor, SolveControl control) => new Crossover(plan, donor).AdoptGains(control);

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

    /// <summary>Ties together the stretches that use an antenna row which the two plans together would overfill.</summary>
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

        // Flying whole routes is dear, so groups that plainly lose are skipped.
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
            if (Stretch.Fly(network, stretches[network.Satellite]) is not { } route)
            {
                return false;
            }

            changes.Add((network.Satellite, route));
        }

        // A pin that any of several periods could keep may be lost with nothing in the group to show it.
        var earlier = changes.ConvertAll(change => (change.Satellite, plan.Routes[change.Satellite]));
        return plan.TryAssign([.. changes], mustGain: true) && (plan.HoldsEveryPin || !plan.TryAssign([.. earlier]));
    }
}
