using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>A coarse map of which satellite passes over where. It only suggests where a search should look first.</summary>
internal sealed class NadirMap
{
    private const int CellDeg = 3;
    private const int Columns = 360 / CellDeg;
    private const int Rows = (180 / CellDeg) + 1;
    private const int MostSamples = 40_000;

    private static readonly int[] Neighbours = [0, 1, -1, Columns, -Columns];

    private readonly int[] satellites = new int[Rows * Columns];

    public NadirMap(Horizon horizon, IReadOnlyList<SatelliteWindows> windows)
    {
        Array.Fill(satellites, -1);
        var startSpin = Earth.GmstRadians(horizon.Start, 0);
        for (int satellite = 0, samples = 0; satellite < windows.Count && samples < MostSamples; satellite++)
        {
            var track = windows[satellite].Track;
            for (var sample = 0; sample < track.PositionsKm.Length; sample++, samples++)
            {
                var position = track.PositionsKm[sample];
                var spin = startSpin + (Earth.RotationRadiansPerSec * (track.StartSeconds + (sample * track.StepSeconds)));
                var (lat, lon) = (Math.Asin(position.Unit().Z), Math.Atan2(position.Y, position.X) - spin);
                satellites[Cell(double.RadiansToDegrees(lat), double.RadiansToDegrees(lon))] = satellite;
            }
        }
    }

    /// <summary>Indexes into the mission's satellites.</summary>
    public IEnumerable<int> SatellitesNear(Site site)
    {
        var cell = Cell(site.Lat, site.Lon);
        return Neighbours.Select(offset => satellites[Math.Clamp(cell + offset, 0, satellites.Length - 1)]).Where(found => found >= 0);
    }

    private static int Cell(double latDeg, double lonDeg) =>
        ((int)((latDeg + 90) / CellDeg) * Columns) + ((int)((Math.IEEERemainder(lonDeg, 360) + 180) / CellDeg) % Columns);
}
