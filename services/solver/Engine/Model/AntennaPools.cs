using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>
/// Antennas of one station that have the same outages and no bookings, and so can stand in for each other: contacts that never
/// outnumber them in any step can always be dealt out to them. Each pool has one row for each step of the grid.
/// </summary>
internal sealed record AntennaPool(Station Station, int[] Antennas, int FirstRow, int SetupSteps)
{
    /// <summary>The rows that a contact takes, its setup included.</summary>
    public (int First, int End) RowsOf(int startStep, int endStep) => (FirstRow + Math.Max(0, startStep - SetupSteps), FirstRow + endStep);
}

/// <summary>The antenna rule, as a capacity for each pool and step.</summary>
internal sealed class AntennaPools
{
    private readonly AntennaPool[][] byStation;

    public AntennaPools(Mission mission, IEnumerable<Activity> frozenContacts, BookingTable bookings)
    {
        var grid = PlanningGrid.Of(mission);
        var pools = new List<AntennaPool>();
        byStation = new AntennaPool[mission.Stations.Count][];
        foreach (var (index, station) in mission.Stations.Index())
        {
            string KindOf(int antenna) => bookings.Names(station, antenna) ? $"{antenna}" : string.Join(
                ' ', station.Outages.Where(down => down.Antenna == antenna).Select(down => (down.Start.UtcTicks, down.End?.UtcTicks)));

            var (alike, setupSteps) = (Enumerable.Range(1, station.Antennas).GroupBy(KindOf), grid.StepAtOrAfter(station.SetupSeconds));
            byStation[index] =
                [.. alike.Select((group, n) => new AntennaPool(station, [.. group], (pools.Count + n) * grid.LastStep, setupSteps))];
            pools.AddRange(byStation[index]);
        }

        All = pools;
        Capacity = new int[pools.Count * grid.LastStep];
        foreach (var pool in pools)
        {
            Capacity.AsSpan(pool.FirstRow, grid.LastStep).Fill(pool.Antennas.Length);
        }

        // New contacts start after every frozen one, so an antenna is simply taken until its last frozen contact ends.
        foreach (var antenna in frozenContacts.GroupBy(contact => (contact.Station, contact.Antenna)))
        {
            // A flown contact may have used an antenna that the station no longer has.
            var pool = pools.Find(pool => pool.Station.Id == antenna.Key.Station && pool.Antennas.Contains(antenna.Key.Antenna ?? 0));
            var endStep = Math.Min(grid.LastStep, grid.StepAtOrAfter(mission.Horizon.SecondsTo(antenna.Max(contact => contact.End))));
            for (var step = 0; pool is not null && step < endStep; step++)
            {
                Capacity[pool.FirstRow + step]--;
            }
        }
    }

    public IReadOnlyList<AntennaPool> All { get; }

    /// <summary>How many antennas are free in each row, after the frozen past.</summary>
    public int[] Capacity { get; }

    public AntennaPool[] At(int station) => byStation[station];
}
