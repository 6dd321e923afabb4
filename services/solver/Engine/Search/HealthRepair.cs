using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver.Search;

/// <summary>
/// Satellites that take antennas in turn can shut a later one out of its health contact, or of one that a frozen image needs.
/// This is a ruin-and-recreate search (Schrimpf et al. 2000). It clears the routes of a late satellite and of a few in its way, plans them
/// again with the late one first, and goes on from there unless the fleet is then more overdue.
/// </summary>
internal sealed class HealthRepair(FleetPlan pinsOnly, Market market, BestResponse responses, RepairParameters parameters)
{
    private readonly Random random = new(pinsOnly.Problem.Settings.Seed);
    private Dictionary<Network, Merit?> MeritsAlone { get; init; } = [];

    /// <summary>The same repair, with routes chosen on other terms. How late a satellite is alone does not depend on those.</summary>
    public HealthRepair With(Market terms, BestResponse others) => new(pinsOnly, terms, others, parameters) { MeritsAlone = MeritsAlone };

    public bool IsNeededBy(FleetPlan plan) => plan.Problem.Networks.Any(network => IsShutOut(plan, network));

    /// <returns>The best plan that it has seen. Of those that are equally overdue, that is the one worth most.</returns>
    public FleetPlan Improve(FleetPlan plan, int mostIdleTries)
    {
        var best = plan;
        var idleTries = 0;
        for (var tries = 0; tries < parameters.MostTries && idleTries < mostIdleTries && !responses.Control.MustStop; tries++)
        {
            if (plan.Problem.Networks.Where(network => IsShutOut(plan, network)).ToList() is not { Count: > 0 } late)
            {
                break;
            }

            var trial = WithPriority(plan, late[random.Next(late.Count)]) ?? plan;
            idleTries = plan.Merit.IsLaterThan(trial.Merit) ? 0 : idleTries + 1;
            plan = trial.Merit.IsLaterThan(plan.Merit) ? plan : trial;
            best = plan.Merit.Beats(best.Merit) ? plan : best;
        }

        return best;
    }

    /// <summary>Whether a satellite is more overdue than it would be with the antennas to itself.</summary>
    private bool IsShutOut(FleetPlan plan, Network network) =>
        plan.Routes[network.Satellite].Merit is { IsOnTime: false } present
        && (MeritsAlone.GetValueOrDefault(network) ?? (MeritsAlone[network] = RouteIn(pinsOnly, network)?.Merit ?? present)) is { } alone
        && present.IsLaterThan(alone);

    private FleetPlan? WithPriority(FleetPlan plan, Network late)
    {
        Network[] rivals = [.. RivalsOf(plan, late)];
        random.Shuffle(rivals);
        Network[] group = [late, .. rivals.Take(1 + random.Next(Math.Min(parameters.MostRivals, rivals.Length)))];
        var trial = plan.Copy();
        return trial.TryAssign([.. group.Select(network => (network.Satellite, pinsOnly.Routes[network.Satellite]))])
            && Array.TrueForAll(group, network => RouteIn(trial, network) is { } route && trial.TryAssign(network.Satellite, route))
            ? trial
            : null;
    }

    /// <summary>The satellites that hold an antenna while the late one is in view and in too long a silence.</summary>
    private IEnumerable<Network> RivalsOf(FleetPlan plan, Network late)
    {
        var contacts = Array.FindAll(plan.Routes[late.Satellite].Visits, late.IsHealthContact);
        bool IsInLongSilence(ContactWindow pass)
        {
            var next = contacts.Count(contact => late.Nodes[contact.Entry].Step < pass.FirstStep);
            var isOwing = plan.Routes[late.Satellite].Merit.LateImages > 0
                && late.Grid.SecondsAt(pass.FirstStep) < late.Past.Owed[^1].DueSeconds;
            return isOwing || 0 < late.Craft.Health?.OverdueSeconds(
                next == 0 ? late.Past.LastHealthEndSeconds : late.Nodes[contacts[next - 1].Exit].EndSeconds,
                next == contacts.Length ? late.Lateness.SilenceEndSeconds : late.StartSecondsOf(contacts[next].Entry));
        }

        var wanted = late.ContactWindows.Where(IsInLongSilence).Select(pass => pass.Pool.RowsOf(pass.FirstStep, pass.LastStep)).ToList();
        return plan.Problem.Networks.Where(other => other != late && FleetPlan.AntennaRowsOf(other, plan.Routes[other.Satellite].Visits)
            .Any(held => wanted.Exists(pass => pass.First < held.End && held.First < pass.End)));
    }

    private Route? RouteIn(FleetPlan plan, Network network) =>
        responses.Planner.Workers.Use(workspace => responses.Planner.Replan(workspace, network, market with { Against = plan }));
}
