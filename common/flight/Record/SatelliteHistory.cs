using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>A satellite's orbit and hardware at each moment: those it had then, which are not always today's.</summary>
internal sealed class SatelliteHistory : IPropagator
{
    private readonly Era[] eras;

    public SatelliteHistory(Horizon horizon, Satellite present, IReadOnlyList<EarlierSatellite> earlier) => eras =
    [
        .. earlier.Where(each => each.Until > horizon.Start)
            .Select(each => new Era(horizon.SecondsTo(each.Until), each.Satellite, Propagators.For(each.Satellite, horizon.Start))),
        new(double.PositiveInfinity, present, Propagators.For(present, horizon.Start)),
    ];

    public IPropagator Orbit => eras.Length == 1 ? eras[0].Orbit : this;

    public Era At(double seconds)
    {
        var index = 0;
        while (index < eras.Length - 1 && seconds >= eras[index].UntilSeconds)
        {
            index++;
        }

        return eras[index];
    }

    public bool TryStateAt(double seconds, out OrbitState state) => At(seconds).Orbit.TryStateAt(seconds, out state);

    internal sealed record Era(double UntilSeconds, Satellite Satellite, IPropagator Orbit);
}
