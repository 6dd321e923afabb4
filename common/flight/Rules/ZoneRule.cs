using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>No image is of a zone's ground, or is taken above a zone that bans overflight.</summary>
internal sealed class ZoneRule() : Rule("zone")
{
    /// <summary>About 2 km, which covers another sound model of the sky.</summary>
    private const double SlackDeg = 0.02;

    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var map = new ZoneMap(fleet.Mission, SlackDeg);
        return from image in map.IsEmpty ? [] : fleet.Activities
               where image is { Site: Target, IsSettled: false }
               let time = new Horizon(image.Activity.Start, image.Activity.End)
               let zone = map.Banning(image.Satellite, image.Orbit!, (Target)image.Site, time, image.View.RollDeg)
               where zone is not null
               select Broken(image.Activity, $"it is {(zone.Bans == ZoneBan.Ground ? "of" : "taken above")} zone {zone.Id}");
    }
}
