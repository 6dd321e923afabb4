using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Graph;

/// <summary>Earth-fixed positions in TEME, with the rotation at each grid step worked out once.</summary>
internal sealed class TurningEarth
{
    private readonly DateTimeOffset origin;
    private readonly (double Sin, double Cos)[] turns;

    public TurningEarth(Mission mission)
    {
        var grid = PlanningGrid.Of(mission);
        origin = mission.Horizon.Start;
        turns = new (double, double)[grid.LastStep + 1];
        for (var step = 0; step < turns.Length; step++)
        {
            turns[step] = Math.SinCos(Earth.GmstRadians(origin, grid.SecondsAt(step)));
        }
    }

    public Vec3 AtStep(Vec3 fixedKm, int step)
    {
        var (sin, cos) = turns[step];
        return new((cos * fixedKm.X) - (sin * fixedKm.Y), (sin * fixedKm.X) + (cos * fixedKm.Y), fixedKm.Z);
    }

    public Vec3 At(Vec3 fixedKm, double seconds) => fixedKm.TurnedAboutZ(Earth.GmstRadians(origin, seconds));
}
