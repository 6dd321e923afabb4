using System.Security.Cryptography;
using System.Text;
using Orbitflow.Contracts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>Turns routes into activities: deals contacts out to antennas, and gives each activity its id.</summary>
internal sealed class PlanWriter(Problem problem)
{
    private const int IdBytes = 6;

    private Horizon Horizon => problem.Mission.Horizon;

    public IReadOnlyList<Activity> Write(FleetPlan plan)
    {
        var drafts = problem.Networks.SelectMany(network => Draft(network, plan.Routes[network.Satellite]))
            .OrderBy(draft => draft.Activity.Start).ToList();
        var images = drafts.Where(draft => draft.Pool is null).Select(draft => draft.Activity);
        var contacts = drafts.Where(draft => draft.Pool is not null)
            .GroupBy(draft => draft.Pool!, draft => draft.Activity).SelectMany(pool => DealOut(pool.Key, [.. pool]));
        var ids = problem.Frozen.Concat(problem.Planned.SelectMany(activities => activities)).Select(activity => activity.Id).ToHashSet();
        ids.UnionWith(problem.RecordedIds);
        var named = images.Concat(contacts).Select(activity => activity with { Id = Earlier(activity)?.Id ?? NewId(activity, ids) });
        var shortfalls = Shortfalls(plan).ToDictionary(each => each.Contact.Id, each => each.Megabytes);
        var frozen = problem.Frozen.Select(each => shortfalls.TryGetValue(each.Id, out var sent) ? each with { Megabytes = sent } : each);
        return [.. frozen.Concat(named).OrderBy(activity => activity.Start).ThenBy(activity => activity.End)];
    }

    /// <summary>What the plan takes from the freeze. A contact that is already listed as cut is not listed twice.</summary>
    public IEnumerable<FrozenLoss> Losses(FleetPlan plan) => problem.FrozenLosses
        .Concat(Shortfalls(plan).Select(each => new FrozenLoss(each.Contact, LossOutcome.Cut, StartingPoint.LessOnBoard)))
        .DistinctBy(loss => loss.Activity.Id);

    /// <summary>The frozen contacts of steered antennas that the plan leaves with less to send, and what each then sends.</summary>
    private IEnumerable<(Activity Contact, double Megabytes)> Shortfalls(FleetPlan plan) =>
        from network in problem.Networks
        from link in network.Past.LinkContacts.Zip(plan.Routes[network.Satellite].SentByFrozenLinks)
        let sent = Math.Round(link.First.SentMegabytes + link.Second, 6)
        where sent < link.First.Contact.Megabytes - 1e-3
        select (link.First.Contact, sent);

    private IEnumerable<(Activity Activity, AntennaPool? Pool)> Draft(Network network, Route route) => route.Visits.Select((visit, n) =>
    {
        var entry = network.Nodes[visit.Entry];
        var pool = entry.Kind == NodeKind.Open ? network.ContactWindows[entry.Detail].Pool : null;
        var request = entry.Request == Node.None ? null : problem.Requests[entry.Request];
        var activity = new Activity
        {
            Id = "",
            Type = entry.Activity switch
            {
                ActivityKind.Image => entry.IsTask ? ActivityType.Task : ActivityType.Image,
                ActivityKind.Contact => ActivityType.Downlink,
            },
            Satellite = network.Craft.Spec.Id,
            Target = (request as OrderRequest)?.Order.Id,
            Task = (request as TaskRequest)?.Period.Task.Id,
            Mode = network.Craft.Sensors[entry.Mode].Mode,
            RollDeg = entry.Form == ImageForm.Sweep ? network.Sweeps.Sweeps[entry.Detail].RollDeg : null,
            Station = pool?.Station.Id,
            Start = Horizon.At(network.StartSecondsOf(visit.Entry)),
            End = Horizon.At(network.Nodes[visit.Exit].EndSeconds),
            Megabytes = pool is null ? null : Math.Round(route.SentMegabytes[n], 6),
        };
        return (activity, pool);
    });

    /// <summary>
    /// Gives each contact an antenna. Taken in start order, any free one will do, so a kept contact keeps its antenna and a new one gets
    /// the antenna that is wanted latest.
    /// </summary>
    private IEnumerable<Activity> DealOut(AntennaPool pool, Activity[] contacts)
    {
        var setup = TimeSpan.FromSeconds(pool.Station.SetupSeconds) - TimeSpan.FromMicroseconds(10);
        var lastEnds = pool.Antennas.ToDictionary(
            antenna => antenna,
            antenna => problem.EarlyContacts.Where(frozen => frozen.Station == pool.Station.Id && frozen.Antenna == antenna)
                .Max(frozen => (DateTimeOffset?)frozen.End));
        var wanted = contacts.Select(contact => Earlier(contact)?.Antenna).ToArray();
        foreach (var (n, contact) in contacts.Index())
        {
            var antenna = pool.Antennas.Where(antenna => !(lastEnds[antenna] + setup > contact.Start))
                .MaxBy(antenna => antenna == wanted[n] ? long.MaxValue : (uint)Array.IndexOf(wanted, antenna, n));
            lastEnds[antenna] = contact.End;
            yield return contact with { Antenna = antenna };
        }
    }

    /// <summary>The same activity in the previous schedule; a contact not yet dealt out matches on any antenna.</summary>
    private Activity? Earlier(Activity activity) => problem.Planned[activity.Satellite].FirstOrDefault(earlier =>
        earlier.Start == activity.Start
            && !problem.DroppedIds.Contains(earlier.Id)
            && earlier.End == activity.End
            && earlier.Target == activity.Target
            && earlier.Station == activity.Station
            && (earlier.RollDeg, earlier.Task, earlier.Mode) == (activity.RollDeg, activity.Task, activity.Mode)

            && (activity.Antenna ?? earlier.Antenna) == earlier.Antenna);

    private static string NewId(Activity activity, HashSet<string> taken)
    {
        var text = string.Join(
            '\n', activity.Satellite, activity.Target, activity.Station, activity.Antenna, activity.Start.UtcTicks, activity.End.UtcTicks);
        text += activity.RollDeg is { } roll ? FormattableString.Invariant($"\n{roll}") : "";
        text += (activity.Task ?? activity.Mode) is { } name ? $"\n{name}" : "";
        var prefix = activity.Type switch { ActivityType.Image => "img-", ActivityType.Downlink => "dl-", ActivityType.Task => "task-" };
        for (var digest = SHA256.HashData(Encoding.UTF8.GetBytes(text)); ; digest = SHA256.HashData(digest))
        {
            var id = prefix + Convert.ToHexStringLower(digest, 0, IdBytes);
            if (taken.Add(id))
            {
                return id;
            }
        }
    }
}
