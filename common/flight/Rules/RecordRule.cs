using Orbitflow.Contracts;

namespace Orbitflow.Flight.Rules;

/// <summary>The schedule's past is its record: all that is settled, and nothing else.</summary>
internal sealed class RecordRule() : Rule("record")
{
    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        var horizon = fleet.Mission.Horizon;
        foreach (var flight in fleet.Satellites)
        {
            if (flight.Record is not { } record || fleet.Record is not { Clock: var clock })
            {
                continue;
            }

            // An activity that is already settling when the horizon moves on counts as begun.
            if (record.SettledUntil > clock && record.SettledUntil > horizon.Start.AddSeconds(flight.Satellite.SettleSeconds)
                && flight.Satellite.Uplink is null
                && !(record.SettledUntil <= flight.Satellite.ReadyAt && flight.Satellite.SteeredAntenna == true))
            {
                yield return Broken($"{record.Satellite} takes commands at any time, and the record holds it to commands after the clock");
            }

            if (record.FrozenUntil > clock.AddSeconds(Slew.MostSecondsCommitted(flight.Satellite) + 1) && flight.Satellite.Uplink is null)
            {
                yield return Broken($"{record.Satellite} takes commands at any time, and the record freezes it for longer than any slew");
            }

            var kept = flight.Activities.Where(flown => flown.IsSettled).Select(flown => flown.Activity.Id).ToHashSet();
            var due = record.Settled().Select(Commands.AsFlown)
                .Where(activity => activity.Start >= horizon.Start && !(activity.End <= flight.Satellite.ReadyAt)
                    && activity.End <= horizon.End);
            foreach (var missing in due.Where(activity => !kept.Contains(activity.Id)))
            {
                yield return Broken(missing, "the record holds it, and the schedule lacks it or has it otherwise");
            }

            foreach (var added in flight.Activities.Where(
                flown => !flown.IsSettled && flown.Activity.Start < (flown.Activity.Call == true ? clock : record.SettledUntil)))
            {
                yield return Broken(
                    added.Activity, $"the record lacks it, and is settled until {OrbitflowJson.FormatTime(record.SettledUntil)}");
            }
        }
    }
}
