using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>
/// Gives each new contact its list of files, and finishes the lists of the fixed contacts that the plan has given more to send.
/// </summary>
internal static class ContactLists
{
    /// <summary>By id, the fixed contacts whose lists the plan finishes, each with the second from which it does.</summary>
    public static Dictionary<string, double> Relisted(PlanBasis? basis) => (
        from state in (basis?.Satellites ?? []).Select(satellite => satellite.Settled)
        from ongoing in state?.Contacts ?? []
        where ongoing is { KeepsItsFiles: false, Contact.Files: not null }
        select (ongoing.Contact.Id, state.MemorySeconds!.Value)).ToDictionary();

    /// <summary>A steered antenna's settled contact may outlast the freeze, and then sends only what the new plan gives it.</summary>
    public static FlightRecord WithAmounts(FlightRecord record, PlanBasis basis, Plan plan)
    {
        var planned = plan.Activities.Where(activity => activity.Station is not null).ToLookup(contact => contact.Id);
        var lessMegabytes = basis.Settled.Where(contact => contact is { Station: not null, Call: not true })
            .Select(contact => (contact.Id, Less: contact.Megabytes - planned[contact.Id].FirstOrDefault()?.Megabytes))
            .Where(each => each.Less > 0).ToDictionary();
        return WithSettled(record, lessMegabytes.Keys, command => command with
        {
            Megabytes = Math.Max(0, Math.Round((command.AsFlown().Megabytes - lessMegabytes[command.Activity.Id]) ?? 0, 6)),
        });
    }

    /// <param name="draft">With no lists for its new contacts.</param>
    /// <param name="fleet">The draft, replayed.</param>
    /// <param name="relisted">As <see cref="Relisted"/> gives them.</param>
    public static Schedule Filled(Schedule draft, FleetFlight fleet, IReadOnlyDictionary<string, double> relisted)
    {
        var chosen = (
            from flight in fleet.Satellites
            from contact in flight.Activities
            where contact.Site is Station && (!contact.IsFrozen || relisted.ContainsKey(contact.Activity.Id))
            select (contact.Activity.Id, contact.IsFrozen, Files: flight.Deliveries.FilesChosenFor(contact))).DistinctBy(each => each.Id)
            .ToDictionary(each => each.Id);
        Activity Listed(Activity contact) => chosen.TryGetValue(contact.Id, out var own)
            ? contact with { Files = (own.IsFrozen ? contact.Files! : []).FollowedBy(own.Files) }
            : contact;
        return draft with
        {
            Activities = [.. draft.Activities.Select(Listed)],
            Record = draft.Record is { } record
                ? WithSettled(record, relisted.Keys, command => command with { Activity = Listed(command.Activity) })
                : null,
        };
    }

    private static FlightRecord WithSettled(FlightRecord record, IEnumerable<string> ids, Func<CommandedActivity, CommandedActivity> change)
    {
        var chosen = ids.ToHashSet();
        SatelliteRecord Changed(SatelliteRecord own) => own with
        {
            Commands = [.. own.Commands.Select(each =>
                each.Lost is null && each.Activity.Start < own.SettledUntil && chosen.Contains(each.Activity.Id) ? change(each) : each)],
        };
        return chosen.Count == 0 ? record : record with { Satellites = [.. record.Satellites.Select(Changed)] };
    }
}
