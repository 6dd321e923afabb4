using Orbitflow.Contracts;

namespace Orbitflow.Flight.Rules;

/// <summary>An antenna serves one satellite at a time, with the station's setup time between contacts.</summary>
internal sealed class AntennaRule() : Rule("antenna")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var holders = new Dictionary<string, FlownActivity>();
        foreach (var contact in fleet.Activities)
        {
            if (contact.Site is not Station station)
            {
                continue;
            }

            var number = contact.Activity.Antenna;
            if (!contact.IsSettled && !(number >= 1 && number <= station.Antennas))
            {
                yield return Broken(contact.Activity, $"it names antenna '{number}', and the station has 1 to {station.Antennas}");
                continue;
            }

            var antenna = $"{number} {station.Id}";
            var holder = holders.GetValueOrDefault(antenna);
            if (holder is not null
                && !(holder.IsSettled && contact.IsSettled)
                && contact.StartSeconds < holder.EndSeconds + station.SetupSeconds - Slack.Seconds)
            {
                var free = fleet.Mission.Horizon.TimeText(holder.EndSeconds + station.SetupSeconds);
                yield return Broken(contact.Activity, $"antenna {number} is not free until {free}, after {holder.Activity.Describe()}");
            }

            if (holder is null || contact.EndSeconds > holder.EndSeconds)
            {
                holders[antenna] = contact;
            }
        }
    }
}
