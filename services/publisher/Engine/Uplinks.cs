using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>Finds, for each satellite that must be told of a replan, the contact in which it is.</summary>
internal sealed class Uplinks
{
    public Uplinks(FleetFlight fleet, PlanBasis? basis, DateTimeOffset? frozenUntil)
    {
        foreach (var (flight, own) in fleet.Satellites.Zip(basis?.Satellites ?? []))
        {
            if (flight.Satellite is not { Uplink: { } uplink, RemovedAt: null } satellite
                || own.Settled is not { Uplink: not UplinkNeed.None })
            {
                continue;
            }

            var carrier = flight.Activities.Select(flown => flown.Activity).FirstOrDefault(contact => contact.Start >= frozenUntil
                && contact.CanCarry(uplink, fleet.Mission.Stations.FirstOrDefault(station => station.Id == contact.Station)));
            Contacts.Add(new(satellite.Id, carrier?.Id, carrier?.Start.AddSeconds(uplink.Seconds)));
            if (carrier is null)
            {
                Warnings.Add($"{satellite.Id} has no contact left that could tell it of a change, so it flies only what it has on board.");
            }

            // A steered antenna leaves the body free to act as soon as the change is heard.
            var toldAt = satellite.SteeredAntenna == true ? Contacts[^1].HeardAt : carrier?.End;
            if (flight.Activities.FirstOrDefault(flown => !flown.IsSettled && flown.Activity != carrier)?.Activity is { } first
                && !(first.Start >= toldAt))
            {
                Violations.Add(new("uplink", $"{first.Describe()}: no contact before it can tell the satellite", first.Id));
            }
        }
    }

    public List<UplinkContact> Contacts { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<Violation> Violations { get; } = [];
}
